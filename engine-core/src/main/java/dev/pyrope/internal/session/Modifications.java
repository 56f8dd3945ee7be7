package dev.pyrope.internal.session;

import dev.pyrope.Modifier;
import dev.pyrope.Value;
import dev.pyrope.internal.callback.MutableRecordValue;
import dev.pyrope.internal.callback.RecordShape;
import dev.pyrope.internal.callback.RecordValue;
import dev.pyrope.internal.keyspace.Contents;
import dev.pyrope.internal.log.Key;
import dev.pyrope.internal.write.Editor;

/** Takes a {@link Modifier} through its steps on the loaded key. */
final class Modifications {
    /** A value that has outgrown its record gets this part of its length again, so that appending takes linear time. */
    private static final int SPARE_DIVISOR = 4;

    private final Locks locks;
    private final Room room;
    private final Admission admission;
    private final Key key;
    private final Editor editor;
    private final Reads reads;
    private final RecordShape shape = new RecordShape();
    private final RecordValue view = new RecordValue(LogLayout.INSTANCE);
    private final MutableRecordValue mutableView = new MutableRecordValue(LogLayout.INSTANCE);
    private boolean hasChanged;
    private boolean hasGrown;

    Modifications(Locks locks, Room room, Admission admission, Key key, Editor editor, Reads reads) {
        this.reads = reads;
        this.admission = admission;
        this.locks = locks;
        this.room = room;
        this.key = key;
        this.editor = editor;
    }

    boolean modify(Contents contents, Modifier modifier) {
        room.prepareWrite(0);
        hasChanged = false;
        hasGrown = false;
        takeSteps(contents, modifier);
        if (hasGrown) {
            admission.evictExcess();
        }
        return hasChanged;
    }

    private void takeSteps(Contents contents, Modifier modifier) {
        for (int tries = 0; ; tries = room.makeFor(editor.roomNeeded(shape.length), tries)) {
            locks.lockForWriting(key.hash());
            try {
                if (editor.tryOpen(contents, true)
                        && (editor.isPresent() ? tryUpdate(contents, modifier) : tryCreate(contents, modifier))) {
                    if (hasChanged && editor.isPresent()) {
                        view.lend(editor.record());
                        modifier.after(view);
                    }
                    return;
                }
            } finally {
                takeBackViews();
                locks.unlockAfterWriting();
            }
        }
    }

    /** Returns false if there is no room, as the other steps do. */
    private boolean tryCreate(Contents contents, Modifier modifier) {
        shape.lendEmpty();
        boolean isWanted = modifier.needsInitial(shape);
        takeBackViews();
        return !isWanted || shape.deletes || tryFill(contents, modifier, true);
    }

    private boolean tryUpdate(Contents contents, Modifier modifier) {
        if (editor.canEditInPlace() && updateInPlace(contents, modifier)) {
            return true;
        }
        Value old = reads.lend(editor.record(), view);
        if (editor.isObject()) {
            shape.lendExpiringAt(old.expiresAt());
        } else {
            shape.lendAsShapeOf(old);
        }
        int length = shape.length;
        boolean isWanted = modifier.needsCopy(old, shape);
        takeBackViews();
        if (!isWanted) {
            return true;
        }
        if (shape.deletes) {
            return editor.tryDelete(contents) && noteChange();
        }
        return tryFill(contents, modifier, shape.length > length);
    }

    private boolean updateInPlace(Contents contents, Modifier modifier) {
        mutableView.lend(editor.record());
        try {
            return modifier.inPlace(mutableView);
        } finally {
            mutableView.takeBack();
            if (mutableView.isChanged()) {
                editor.commitInPlace(contents, mutableView.changedFrom(), mutableView.changedTo());
                noteChange();
            }
        }
    }

    private boolean tryFill(Contents contents, Modifier modifier, boolean grows) {
        if (grows) {
            admission.checkLimit();
        }
        int spare = grows && editor.isPresent() ? shape.length / SPARE_DIVISOR : 0;
        long draft = room.tryDraft(editor, key, shape.length, shape.expiresAt, shape.etag, spare);
        if (draft == 0) {
            return false;
        }
        boolean isFilled = false;
        try {
            mutableView.lendZeroed(draft);
            if (editor.isPresent()) {
                modifier.copy(reads.lend(editor.record(), view), mutableView);
            } else {
                modifier.initial(mutableView);
            }
            isFilled = true;
        } finally {
            takeBackViews();
            if (!isFilled) {
                editor.discardDraft();
            }
        }
        if (editor.isPresent() && !editor.isObject()) {
            editor.commitCopy(contents);
        } else {
            editor.commitDraft(contents);
        }
        hasGrown = grows;
        return noteChange();
    }

    private boolean noteChange() {
        hasChanged = true;
        room.noteWrite();
        return true;
    }

    private void takeBackViews() {
        shape.takeBack();
        reads.takeBack(view);
        mutableView.takeBack();
    }
}
