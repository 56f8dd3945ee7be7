package dev.pyrope.cache.internal.index;

import dev.pyrope.cache.internal.slab.Arena;
import dev.pyrope.cache.internal.slab.Recency;
import dev.pyrope.internal.memory.RawMemory;

/**
 * Brings many keys' buckets and items into the processor's cache. Java has no prefetch instruction, so it loads from them,
 * in loops so short that dozens of misses are in flight. For one thread at a time.
 */
public final class Prefetcher {
    private static final int RUN = 64;

    /** The last word of a small item, which may lie in the next cache line. */
    private static final int ITEM_END = 56;

    private final Index index;
    private final Arena arena;
    private final long[] buckets = new long[2 * RUN];
    private final long[] items = new long[RUN];

    /** Keeps the compiler from dropping the loads. */
    @SuppressWarnings("UnusedVariable")
    private long sink;

    public Prefetcher(Index index, Arena arena) {
        this.index = index;
        this.arena = arena;
    }

    public void prefetch(long[] hashes, int count) {
        for (int from = 0; from < count; from += RUN) {
            int size = Math.min(RUN, count - from);
            findBuckets(hashes, from, size);
            sink += touchBuckets(size);
            sink += touchItems(findItems(hashes, from, size));
        }
    }

    private void findBuckets(long[] hashes, int from, int size) {
        for (int i = 0; i < size; i++) {
            Table table = index.shard(hashes[from + i]).table();
            int print = Slot.printOfHash(hashes[from + i]);
            int first = table.firstBucket(print);
            buckets[2 * i] = table.bucketAt(first);
            buckets[2 * i + 1] = table.bucketAt(table.otherBucket(first, print));
        }
    }

    private long touchBuckets(int size) {
        long sum = 0;
        for (int i = 0; i < 2 * size; i++) {
            sum += RawMemory.getLong(buckets[i]);
        }
        return sum;
    }

    private int findItems(long[] hashes, int from, int size) {
        int found = 0;
        for (int i = 0; i < size; i++) {
            int ways = Table.matches(buckets[2 * i], buckets[2 * i + 1], Slot.printOfHash(hashes[from + i]));
            long offset = Slot.offset(RawMemory.getLong(Table.firstCell(buckets[2 * i], buckets[2 * i + 1], ways)));
            items[found] = arena.base() + offset;
            found += (-ways >>> 31) & (int) (-offset >>> 63);
        }
        return found;
    }

    private long touchItems(int count) {
        Recency recency = arena.recency();
        long sum = 0;
        for (int i = 0; i < count; i++) {
            long item = items[i];
            sum += RawMemory.getLong(item)
                    + RawMemory.getLong(item + ITEM_END)
                    + RawMemory.getByte(recency.byteOf(item));
        }
        return sum;
    }
}
