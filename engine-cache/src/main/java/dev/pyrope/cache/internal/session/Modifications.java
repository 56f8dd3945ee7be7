package dev.pyrope.cache.internal.session;

import dev.pyrope.Modifier;
import dev.pyrope.cache.internal.room.Engine;
import dev.pyrope.internal.callback.MutableRecordValue;
import dev.pyrope.internal.callback.RecordShape;
import dev.pyrope.internal.callback.RecordValue;

/** Takes a {@link Modifier} through its steps on the loaded key. */
final class Modifications {
    private final Editor editor;
    private final RecordShape shape = new RecordShape();
    private final RecordValue view;
    private final MutableRecordValue mutableView;
    private boolean hasChanged;

    /** The key's item, or 0. */
    private long item;

    Modifications(Engine engine, Editor editor) {
        this.editor = editor;
        view = new RecordValue(engine.slabs());
        mutableView = new MutableRecordValue(engine.slabs());
    }

    boolean modify(Modifier modifier) {
        hasChanged = false;
        for (int tries = 0; ; tries = editor.makeRoom(tries)) {
            editor.lock();
            try {
                item = editor.open();
                if (item == 0 ? tryCreate(modifier) : (updateInPlace(modifier) || tryCopy(modifier))) {
                    if (hasChanged && item != 0) {
                        view.lend(item);
                        modifier.after(view);
                    }
                    return hasChanged;
                }
            } finally {
                takeBackViews();
                editor.unlock();
            }
        }
    }

    /** Returns false if there is no room, as the other steps do. */
    private boolean tryCreate(Modifier modifier) {
        shape.lendEmpty();
        boolean isWanted = modifier.needsInitial(shape);
        takeBackViews();
        return !isWanted || shape.deletes || tryFill(modifier);
    }

    private boolean updateInPlace(Modifier modifier) {
        editor.beginInPlace();
        try {
            mutableView.lend(item);
            return modifier.inPlace(mutableView);
        } finally {
            mutableView.takeBack();
            hasChanged |= mutableView.isChanged();
            editor.endInPlace();
        }
    }

    private boolean tryCopy(Modifier modifier) {
        view.lend(item);
        shape.lendAsShapeOf(view);
        boolean isWanted = modifier.needsCopy(view, shape);
        takeBackViews();
        if (isWanted && shape.deletes) {
            editor.delete();
            item = 0;
            hasChanged = true;
            return true;
        }
        return !isWanted || tryFill(modifier);
    }

    private boolean tryFill(Modifier modifier) {
        long draft = editor.tryDraft(shape.length, shape.expiresAt, shape.etag);
        if (draft == 0) {
            return false;
        }
        try {
            mutableView.lendZeroed(draft);
            if (item == 0) {
                modifier.initial(mutableView);
            } else {
                view.lend(item);
                modifier.copy(view, mutableView);
            }
        } catch (Throwable e) {
            editor.discard(draft);
            throw e;
        }
        takeBackViews();
        editor.commit(draft);
        item = draft;
        hasChanged = true;
        return true;
    }

    private void takeBackViews() {
        shape.takeBack();
        view.takeBack();
        mutableView.takeBack();
    }
}
