package dev.pyrope.cache.internal.cache;

import dev.pyrope.cache.CacheStats;
import dev.pyrope.cache.CacheStats.SlabStats;
import dev.pyrope.cache.internal.room.Engine;
import dev.pyrope.cache.internal.room.Upkeep;
import dev.pyrope.cache.internal.slab.Arena;
import dev.pyrope.cache.internal.slab.SlabClass;
import java.util.List;

/** A cache's figures, collected once. */
record Figures(
        long keys,
        long memoryLimit,
        long memoryUsed,
        long indexBytes,
        long evictedKeys,
        long expiredKeys,
        long slabMoves,
        List<SlabStats> slabClasses)
        implements CacheStats {

    private record Slab(long chunkSize, long bytes, long usedChunks, long freeChunks, long evictedKeys)
            implements SlabStats {}

    static Figures of(Engine engine, Upkeep upkeep) {
        Arena arena = engine.arena();
        List<SlabStats> classes =
                engine.slabs().classes().stream().map(Figures::of).toList();
        return new Figures(
                engine.index().keys(),
                arena.size(),
                arena.size() - (long) arena.freePages() * arena.pageSize(),
                engine.index().bytes(),
                classes.stream().mapToLong(SlabStats::evictedKeys).sum(),
                upkeep.expiry().reclaimed(),
                upkeep.slabMoves(),
                classes);
    }

    private static SlabStats of(SlabClass slab) {
        return new Slab(
                slab.chunkSize, slab.spans() * slab.spanBytes(), slab.usedChunks(), slab.freeChunks(), slab.evicted());
    }
}
