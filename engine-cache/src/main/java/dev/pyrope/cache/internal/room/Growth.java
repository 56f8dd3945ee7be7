package dev.pyrope.cache.internal.room;

import dev.pyrope.cache.internal.index.Index;
import dev.pyrope.cache.internal.index.Shard;
import dev.pyrope.cache.internal.index.Table;
import dev.pyrope.internal.epoch.Backoff;

/**
 * Gives one shard a larger table, with pages from the slab classes if none is free. Only that shard's writers wait, and no
 * reader does. For one thread at a time, which holds no shard and no chunk.
 */
final class Growth {
    /** Of a table's slots, once the cache is full of items like the present ones. */
    private static final double AIMED_LOAD = 0.92;

    /** A table grows by at least this part, which leaves it 86% full. */
    private static final int LEAST_STEP_PART = 10;

    private final Engine engine;
    private final Index index;
    private final Vacating vacating;

    Growth(Engine engine, Vacating vacating) {
        this.engine = engine;
        this.vacating = vacating;
        index = engine.index();
    }

    /** Returns false if there is no memory for it, or the table is so empty that a larger would not help. */
    boolean tryGrow(Shard shard) {
        if (shard.keys() < shard.table().slots() / 2) {
            return false;
        }
        int blocks = nextSize(shard.table().slots() / Table.SLOTS_PER_BLOCK);
        while (index.spareBlocks() < blocks) {
            if (!vacating.tryVacate(engine.arena().slabPages() - 1, 1, engine.evicts(), null, index::takeLastPage)) {
                return false;
            }
        }
        for (int waits = 0; !shard.tryLock(); ) {
            waits = Backoff.pause(waits);
        }
        try {
            return index.tryResize(shard, blocks);
        } finally {
            shard.unlock();
        }
    }

    private int nextSize(int blocks) {
        double bytesPerKey = (double) engine.slabs().usedBytes() / Math.max(1, index.keys()) + Long.BYTES / AIMED_LOAD;
        double keysWhenFull = engine.arena().size() / bytesPerKey / index.shardCount();
        int aimed = (int) Math.ceil(keysWhenFull / AIMED_LOAD / Table.SLOTS_PER_BLOCK);
        int least = blocks + Math.max(1, blocks / LEAST_STEP_PART);
        return Math.max(least, aimed <= 3 * blocks ? aimed : 2 * blocks);
    }
}
