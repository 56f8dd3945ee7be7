package dev.pyrope.internal.session;

import dev.pyrope.Value;
import dev.pyrope.Writer;
import dev.pyrope.internal.callback.MutableRecordValue;
import dev.pyrope.internal.callback.RecordShape;
import dev.pyrope.internal.keyspace.Contents;
import dev.pyrope.internal.log.Key;
import dev.pyrope.internal.log.LogRecord;
import dev.pyrope.internal.memory.RawMemory;
import dev.pyrope.internal.write.Editor;

/** The writes to the loaded key that don't look at its value: upsert and delete. */
final class Upserts {
    /** A record may be left with this much spare room however short its value is. */
    private static final int HARMLESS_SPARE = 64;

    private final Locks locks;
    private final Room room;
    private final Admission admission;
    private final Key key;
    private final Editor editor;
    private final RecordShape shape = new RecordShape();
    private final MutableRecordValue view = new MutableRecordValue(LogLayout.INSTANCE);

    /** Whether the record that {@link #tryPlace} found is a draft, and not the key's present record. */
    private boolean isDraft;

    Upserts(Locks locks, Room room, Admission admission, Key key, Editor editor) {
        this.admission = admission;
        this.locks = locks;
        this.room = room;
        this.key = key;
        this.editor = editor;
    }

    /** The range must lie within the array. */
    void upsert(Contents contents, byte[] array, int offset, int length, long expiresAt) {
        prepare(length);
        for (int tries = 0; ; tries = room.makeFor(editor.roomNeeded(length), tries)) {
            locks.lockForWriting(key.hash());
            try {
                long record = tryPlace(contents, length, expiresAt, Value.NO_ETAG);
                if (record != 0) {
                    long target = LogRecord.valueAddress(record, LogRecord.header(record));
                    RawMemory.copyFromArray(array, offset, target, length);
                    commit(contents);
                    return;
                }
            } finally {
                locks.unlockAfterWriting();
            }
        }
    }

    void upsert(Contents contents, Writer writer) {
        shape.takeFrom(writer);
        if (shape.deletes) {
            delete(contents);
            return;
        }
        prepare(shape.length);
        for (int tries = 0; ; tries = room.makeFor(editor.roomNeeded(shape.length), tries)) {
            locks.lockForWriting(key.hash());
            try {
                long record = tryPlace(contents, shape.length, shape.expiresAt, shape.etag);
                if (record != 0) {
                    fill(contents, record, writer);
                    return;
                }
            } finally {
                locks.unlockAfterWriting();
            }
        }
    }

    boolean delete(Contents contents) {
        admission.admitDelete();
        for (int tries = 0; ; tries = room.makeFor(editor.roomNeeded(0), tries)) {
            locks.lockForWriting(key.hash());
            try {
                if (!editor.tryOpen(contents, false)) {
                    continue;
                }
                if (!editor.isPresent()) {
                    return false;
                }
                if (editor.tryDelete(contents)) {
                    room.noteWrite();
                    return true;
                }
            } finally {
                locks.unlockAfterWriting();
            }
        }
    }

    void reclaimIfExpired(Contents contents) {
        locks.lockForWriting(key.hash());
        try {
            editor.tryOpen(contents, false); // a record that has just gone cold is left to the sweep
        } finally {
            locks.unlockAfterWriting();
        }
    }

    /** Whether a value fits a record, and would leave no more of it empty than it fills. */
    static boolean suits(int spare, int length) {
        return spare >= 0 && spare <= Math.max(length, HARMLESS_SPARE);
    }

    private void prepare(int length) {
        room.prepareWrite((long) key.length() + length);
        admission.checkLimit();
    }

    /**
     * Returns a record of this shape to be filled and committed, or 0 if room or a cold record is lacking. That is the key's own if the
     * value fits, unless it would be more than half empty and a smaller one can be had.
     */
    private long tryPlace(Contents contents, int length, long expiresAt, long etag) {
        if (!editor.tryOpen(contents, false)) {
            return 0;
        }
        long record = editor.record();
        int spare = editor.canEditInPlace()
                ? LogRecord.spareFor(record, LogRecord.header(record), length, expiresAt, etag)
                : -1;
        if (!suits(spare, length)) {
            long draft = room.tryDraft(editor, key, length, expiresAt, etag, 0);
            if (draft != 0) {
                isDraft = true;
                return draft;
            }
            if (spare < 0) {
                return 0;
            }
        }
        isDraft = false;
        LogRecord.reshape(record, LogRecord.header(record), length, expiresAt, etag);
        return record;
    }

    private void fill(Contents contents, long record, Writer writer) {
        boolean keeps = !isDraft;
        view.lendZeroed(record);
        try {
            if (isDraft) {
                writer.initial(view);
            } else {
                writer.inPlace(view);
            }
            keeps = true;
        } finally {
            view.takeBack();
            if (keeps) {
                commit(contents);
            } else {
                editor.discardDraft();
            }
        }
    }

    private void commit(Contents contents) {
        if (isDraft) {
            editor.commitDraft(contents);
        } else {
            editor.commitInPlace(contents);
        }
        room.noteWrite();
    }
}
