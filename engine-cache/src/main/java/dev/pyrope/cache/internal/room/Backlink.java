package dev.pyrope.cache.internal.room;

import dev.pyrope.cache.internal.index.Index;
import dev.pyrope.cache.internal.index.Shard;
import dev.pyrope.cache.internal.index.Slot;
import dev.pyrope.cache.internal.slab.Item;
import dev.pyrope.internal.log.Key;
import org.jspecify.annotations.Nullable;

/**
 * Goes from a chunk to its entry in the index. The chunk may be changing or free, so its key is only a guess, which is
 * right if the index leads from it to that very chunk. It never waits. For one thread at a time.
 */
public final class Backlink {
    private final Index index;
    private final Key key;
    private Shard shard;
    private boolean mustUnlock;
    private int print;
    private long cell;

    public Backlink(Engine engine) {
        index = engine.index();
        key = new Key(engine.hasher());
        shard = index.shard(0);
    }

    /**
     * Locks the shard of the chunk's item, unless there is no item or the shard is busy. {@link #unlock} must then follow.
     *
     * @param held a shard that the caller has locked already
     */
    @SuppressWarnings("ReferenceEquality")
    boolean tryLock(long chunk, int chunkSize, @Nullable Shard held) {
        int header = Item.header(chunk);
        int length = Item.keyLength(chunk, header);
        if (!Item.isLive(header) || length < 0 || length > chunkSize) {
            return false;
        }
        key.load(0, Item.key(chunk, header), length);
        shard = index.shard(key.hash());
        mustUnlock = shard != held;
        if (mustUnlock && !shard.tryLock()) {
            return false;
        }
        print = Slot.printOfHash(key.hash());
        cell = shard.table().cellOf(print, chunk);
        if (cell == 0) {
            unlock();
        }
        return cell != 0;
    }

    /** Takes the chunk's item out of the index, if {@link #tryLock} allows. */
    public boolean tryUnlink(long chunk, int chunkSize, @Nullable Shard held) {
        if (!tryLock(chunk, chunkSize, held)) {
            return false;
        }
        remove();
        unlock();
        return true;
    }

    Shard shard() {
        return shard;
    }

    void remove() {
        shard.remove(cell, print);
    }

    void replace(long copy) {
        shard.replace(cell, print, copy);
    }

    void unlock() {
        if (mustUnlock) {
            shard.unlock();
        }
    }
}
