package dev.pyrope.server.memcached;

import dev.pyrope.Session;
import dev.pyrope.cache.Cache;
import dev.pyrope.cache.CacheStats;
import dev.pyrope.cache.CacheStats.SlabStats;
import dev.pyrope.memcached.Backend;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Items in the cuckoo engine, with its figures in memcached's terms. */
final class CacheBackend implements Backend {
    /** Tools multiply pages by this, so a class's memory is told in such pages whatever the engine's are. */
    private static final long PAGE = 1 << 20;

    /** What a small item's chunk holds besides its key and value: a header and the ETag. */
    private static final int OVERHEAD = 12;

    private final Cache cache;
    private final long[] chunkSizes;

    CacheBackend(Cache cache) {
        this.cache = cache;
        chunkSizes = cache.stats().slabClasses().stream()
                .mapToLong(SlabStats::chunkSize)
                .toArray();
    }

    @Override
    public Session openSession() {
        return cache.openSession();
    }

    @Override
    public Figures figures() {
        CacheStats stats = cache.stats();
        long bytes = stats.slabClasses().stream()
                .mapToLong(slabs -> slabs.usedChunks() * slabs.chunkSize())
                .sum();
        return new Figures(
                stats.keys(), bytes, stats.memoryLimit(), stats.evictedKeys(), stats.expiredKeys(), stats.indexBytes());
    }

    @Override
    public List<SlabClass> slabClasses() {
        List<SlabClass> classes = new ArrayList<>();
        int id = 0;
        for (SlabStats slabs : cache.stats().slabClasses()) {
            id++;
            if (slabs.bytes() > 0) {
                int perPage = (int) Math.max(1, PAGE / slabs.chunkSize());
                long pages = (slabs.usedChunks() + slabs.freeChunks() + perPage - 1) / perPage;
                int chunkSize = (int) Math.min(slabs.chunkSize(), Integer.MAX_VALUE);
                // The engine counts expired items only for the whole cache.
                classes.add(new SlabClass(id, chunkSize, perPage, pages, slabs.usedChunks(), slabs.evictedKeys(), 0));
            }
        }
        return classes;
    }

    @Override
    public int slabClassOf(int keyLength, int valueLength) {
        int found = Arrays.binarySearch(chunkSizes, (long) OVERHEAD + keyLength + valueLength);
        return Math.min(found >= 0 ? found + 1 : -found, chunkSizes.length);
    }
}
