package dev.pyrope.cache.internal.session;

import dev.pyrope.Reader;
import dev.pyrope.cache.internal.index.Index;
import dev.pyrope.cache.internal.index.Prefetcher;
import dev.pyrope.cache.internal.index.Slot;
import dev.pyrope.cache.internal.index.Versions;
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
    private final Versions versions;
    private final Recency recency;
    private final Editor editor;
    private final Key key;
    private final Prefetcher prefetcher;
    private final CopiedValue copy = new CopiedValue(LONGEST_COPIED);
    private final RecordValue view;

    Reads(Engine engine, Editor editor, Key key, Prefetcher prefetcher) {
        this.prefetcher = prefetcher;
        this.editor = editor;
        this.key = key;
        index = engine.index();
        versions = index.versions();
        recency = engine.arena().recency();
        view = new RecordValue(engine.slabs());
    }

    boolean read(int hint, Reader reader) {
        Outcome outcome = key.length() > Item.LONGEST_NARROW_KEY ? Outcome.NEEDS_LOCK : tryHint(hint);
        if (outcome == Outcome.CHANGED) {
            outcome = copyAgain();
        }
        if (outcome != Outcome.COPIED || editor.hasExpired(copy.copiedExpiry())) {
            return outcome != Outcome.ABSENT && readLocked(reader);
        }
        copy.showTo(reader);
        return true;
    }

    private Outcome tryHint(int hint) {
        long item = hint == Prefetcher.NO_HINT ? 0 : prefetcher.item(hint);
        return item != 0 && Item.hasKey(item, key) ? tryCopy(item, prefetcher.stamp(hint)) : tryCopy();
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
        int stamp = versions.stamp(stripe());
        long item = index.shard(key.hash()).table().find(Slot.printOfHash(key.hash()), key);
        if (item == 0) {
            return versions.validate(stripe(), stamp) ? Outcome.ABSENT : Outcome.CHANGED;
        }
        return tryCopy(item, stamp);
    }

    private Outcome tryCopy(long item, int stamp) {
        int header = Item.header(item);
        int length = Item.valueLength(item, header);
        if (length < 0 || length > LONGEST_COPIED) {
            return Outcome.NEEDS_LOCK;
        }
        long value = Item.key(item, header) + key.length();
        copy.copy(value, length, Item.expiresAt(value + length, header), Item.etag(value + length, header));
        if (!versions.validate(stripe(), stamp)) {
            return Outcome.CHANGED;
        }
        recency.markUsed(item);
        return Outcome.COPIED;
    }

    private int stripe() {
        return versions.stripe(key.hash(), Slot.printOfHash(key.hash()));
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
