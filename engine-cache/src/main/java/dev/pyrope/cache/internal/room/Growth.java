package dev.pyrope.cache.internal.room;

import dev.pyrope.cache.internal.index.Index;
import dev.pyrope.cache.internal.index.Shard;
import dev.pyrope.cache.internal.index.Table;
import dev.pyrope.cache.internal.slab.SlabClass;
import dev.pyrope.cache.internal.slab.Span;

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
    private final Balance balance;

    Growth(Engine engine, Vacating vacating, Balance balance) {
        this.balance = balance;
        this.engine = engine;
        this.vacating = vacating;
        index = engine.index();
    }

    /** Returns false if there is no memory for it, or the table is so empty that a larger would not help. */
    boolean tryGrow(Shard shard) {
        if (shard.keys() < shard.table().slots() / 2) {
            return false;
        }
        int blocks = nextSize(shard);
        while (index.spareBlocks() < blocks) {
            if (!tryTakeLastPage()) {
                return false;
            }
        }
        for (int waits = 0; !shard.tryLock(); ) {
            waits = Patience.pause(waits);
        }
        try {
            return index.tryResize(shard, blocks);
        } finally {
            shard.unlock();
        }
    }

    private boolean tryTakeLastPage() {
        int page = engine.arena().slabPages() - 1;
        Span span = engine.arena().spanAt(page);
        if (span != null && needsAnotherSpan(span.owner) && !balance.tryGiveSpare(span.owner) && engine.evicts()) {
            balance.tryGiveRegardless(span.owner);
        }
        return vacating.tryVacate(page, 1, engine.evicts(), null, index::takeLastPage);
    }

    /** A span's items need somewhere to go: other spans to evict from, or else enough free chunks. */
    private boolean needsAnotherSpan(SlabClass owner) {
        return engine.evicts() ? owner.spans() == 1 : owner.freeChunks() < owner.chunksPerSpan;
    }

    private int nextSize(Shard shard) {
        int blocks = shard.table().slots() / Table.SLOTS_PER_BLOCK;
        double bytesPerKey = (double) engine.slabs().usedBytes() / Math.max(1, shard.keys() * index.shardCount())
                + Long.BYTES / AIMED_LOAD;
        double keysWhenFull = engine.arena().size() / bytesPerKey / index.shardCount();
        int aimed = (int) Math.ceil(keysWhenFull / AIMED_LOAD / Table.SLOTS_PER_BLOCK);
        int least = blocks + Math.max(1, blocks / LEAST_STEP_PART);
        return Math.max(least, aimed <= 3 * blocks ? aimed : 2 * blocks);
    }
}
