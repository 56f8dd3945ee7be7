package dev.pyrope.cache.internal.session;

import dev.pyrope.Reader;
import dev.pyrope.cache.internal.index.Index;
import dev.pyrope.cache.internal.index.Shard;
import dev.pyrope.cache.internal.index.Slot;
import dev.pyrope.cache.internal.room.Engine;
import dev.pyrope.cache.internal.slab.Item;
import dev.pyrope.cache.internal.slab.Recency;
import dev.pyrope.internal.callback.CopiedValue;
import dev.pyrope.internal.callback.RecordValue;
import dev.pyrope.internal.log.Key;

/**
 * Reads the loaded key. The value is copied without a lock, and shown once its version counter says that nothing moved,
 * changed or evicted it meanwhile. Only large items, and a read that keeps meeting writers, take the shard's lock.
 */
final class Reads {
    /** Beyond this, the second copy costs more than taking the lock does. The arena goes on at least this far past any item. */
    private static final int LONGEST_COPIED = 8 << 10;

    private static final int MOST_TRIES = 32;

    private enum Outcome {
        ABSENT,
        COPIED,
        NEEDS_LOCK,
        CHANGED
    }

    private final Index index;
    private final Recency recency;
    private final Editor editor;
    private final Key key;
    private final CopiedValue copy = new CopiedValue(LONGEST_COPIED);
    private final RecordValue view;

    Reads(Engine engine, Editor editor, Key key) {
        this.editor = editor;
        this.key = key;
        index = engine.index();
        recency = engine.arena().recency();
        view = new RecordValue(engine.slabs());
    }

    boolean read(Reader reader) {
        Outcome outcome = key.length() > Item.LONGEST_NARROW_KEY ? Outcome.NEEDS_LOCK : tryCopy();
        if (outcome == Outcome.CHANGED) {
            outcome = copyAgain();
        }
        if (outcome != Outcome.COPIED || editor.hasExpired(copy.copiedExpiry())) {
            return outcome != Outcome.ABSENT && readLocked(reader);
        }
        copy.lend();
        try {
            reader.read(copy);
            return true;
        } finally {
            copy.takeBack();
        }
    }

    private Outcome copyAgain() {
        Outcome outcome = Outcome.CHANGED;
        for (int tries = 0; tries < MOST_TRIES && outcome == Outcome.CHANGED; tries++) {
            Thread.onSpinWait();
            outcome = tryCopy();
        }
        return outcome;
    }

    private Outcome tryCopy() {
        Shard shard = index.shard(key.hash());
        int print = Slot.printOfHash(key.hash());
        int stamp = shard.versions().stamp(print);
        long item = shard.table().find(print, key);
        if (item == 0) {
            return shard.versions().validate(print, stamp) ? Outcome.ABSENT : Outcome.CHANGED;
        }
        int header = Item.header(item);
        int length = Item.valueLength(item, header);
        if (length < 0 || length > LONGEST_COPIED) {
            return Outcome.NEEDS_LOCK;
        }
        long value = Item.key(item, header) + key.length();
        copy.copy(value, length, Item.expiresAt(value + length, header), Item.etag(value + length, header));
        if (!shard.versions().validate(print, stamp)) {
            return Outcome.CHANGED;
        }
        recency.markUsed(item);
        return Outcome.COPIED;
    }

    private boolean readLocked(Reader reader) {
        editor.lock();
        try {
            long item = editor.open();
            if (item != 0) {
                editor.markUsed();
                view.lend(item);
                reader.read(view);
            }
            return item != 0;
        } finally {
            view.takeBack();
            editor.unlock();
        }
    }
}
