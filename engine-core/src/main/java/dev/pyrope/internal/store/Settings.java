package dev.pyrope.internal.store;

import java.time.Duration;
import java.time.InstantSource;

/** A store's settings, complete and checked. Sizes are in bytes. */
record Settings(
        long memory,
        int pageSize,
        long indexSize,
        long indexMaxSize,
        int indexResizeThreshold,
        Duration indexResizeInterval,
        InstantSource clock) {

    private static final long LARGEST_WINDOW = 4 << 20;

    /** The whole pages that compaction frees at a time: enough to be worth the two drains that each window costs. */
    long compactionWindow() {
        return Math.max(pageSize, Math.min(Long.highestOneBit(memory / 64), LARGEST_WINDOW));
    }

    /** What only compaction and deletion may use. */
    long reserve() {
        return compactionWindow() + pageSize;
    }

    /** What only a transaction under way may use. Its smallest write may have to open a page. */
    long margin() {
        return memory / 32 + pageSize;
    }
}
