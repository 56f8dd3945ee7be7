package dev.pyrope.cache;

import java.util.List;

/** A cache's figures at about one moment. Counts of events run from when it was opened. */
public interface CacheStats {
    long keys();

    long memoryLimit();

    /** Bytes that the index and the slab classes have taken. */
    long memoryUsed();

    /** Bytes of the index's tables. */
    long indexBytes();

    /** Keys deleted to make room. */
    long evictedKeys();

    /** Keys reclaimed because they expired. */
    long expiredKeys();

    /** Times that memory was taken from a slab class, for another or for the index. */
    long slabMoves();

    /** Every class, from the smallest chunks to the largest. */
    List<SlabStats> slabClasses();

    /** The memory for items of about one size. Each item takes one chunk. */
    interface SlabStats {
        long chunkSize();

        /** Bytes that the class has taken. */
        long bytes();

        long usedChunks();

        long freeChunks();

        long evictedKeys();
    }
}
