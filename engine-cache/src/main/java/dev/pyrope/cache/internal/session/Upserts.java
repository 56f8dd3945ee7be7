package dev.pyrope.cache.internal.session;

import dev.pyrope.Value;
import dev.pyrope.Writer;
import dev.pyrope.cache.internal.room.Engine;
import dev.pyrope.cache.internal.slab.Item;
import dev.pyrope.internal.callback.MutableRecordValue;
import dev.pyrope.internal.callback.RecordShape;
import dev.pyrope.internal.memory.RawMemory;

/** The writes to the loaded key that don't look at its value: upsert and delete. */
final class Upserts {
    private final Editor editor;
    private final RecordShape shape = new RecordShape();
    private final MutableRecordValue view;

    Upserts(Engine engine, Editor editor) {
        this.editor = editor;
        view = new MutableRecordValue(engine.slabs());
    }

    /** The range must lie within the array. */
    void upsert(byte[] array, int offset, int length, long expiresAt) {
        for (int tries = 0; ; tries = editor.makeRoom(tries)) {
            editor.lock();
            try {
                long item = editor.open();
                if (editor.tryBeginOverwrite(length, expiresAt, Value.NO_ETAG)) {
                    RawMemory.copyFromArray(array, offset, Item.value(item, Item.header(item)), length);
                    editor.endInPlace();
                    return;
                }
                long draft = editor.tryDraft(length, expiresAt, Value.NO_ETAG);
                if (draft != 0) {
                    RawMemory.copyFromArray(array, offset, Item.value(draft, Item.header(draft)), length);
                    editor.commit(draft);
                    return;
                }
            } finally {
                editor.unlock();
            }
        }
    }

    void upsert(Writer writer) {
        shape.takeFrom(writer);
        if (shape.deletes) {
            delete();
            return;
        }
        for (int tries = 0; ; tries = editor.makeRoom(tries)) {
            editor.lock();
            try {
                if (tryOverwrite(editor.open(), writer) || tryReplace(writer)) {
                    return;
                }
            } finally {
                view.takeBack();
                editor.unlock();
            }
        }
    }

    boolean delete() {
        editor.lock();
        try {
            boolean isPresent = editor.open() != 0;
            if (isPresent) {
                editor.delete();
            }
            return isPresent;
        } finally {
            editor.unlock();
        }
    }

    private boolean tryOverwrite(long item, Writer writer) {
        if (!editor.tryBeginOverwrite(shape.length, shape.expiresAt, shape.etag)) {
            return false;
        }
        try {
            view.lendZeroed(item);
            writer.inPlace(view);
            return true;
        } finally {
            editor.endInPlace();
        }
    }

    private boolean tryReplace(Writer writer) {
        long draft = editor.tryDraft(shape.length, shape.expiresAt, shape.etag);
        if (draft == 0) {
            return false;
        }
        try {
            view.lendZeroed(draft);
            writer.initial(view);
        } catch (Throwable e) {
            editor.discard(draft);
            throw e;
        }
        editor.commit(draft);
        return true;
    }
}
