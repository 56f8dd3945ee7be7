package dev.pyrope.cache.internal.index;

import dev.pyrope.cache.internal.slab.Arena;
import dev.pyrope.cache.internal.slab.Recency;
import dev.pyrope.internal.memory.RawMemory;

/**
 * Brings many keys' buckets and items into the processor's cache. Java has no prefetch instruction, so it loads from them,
 * in loops so short that dozens of misses are in flight. For one thread at a time.
 *
 * <p>That is the first half of an optimistic read, so it keeps each key's stamp and likely item. A read that follows in
 * the same order can go straight to that item, and validate that stamp.
 */
public final class Prefetcher {
    public static final int NO_HINT = -1;

    private static final int RUN = 64;
    private static final int MOST_HINTS = 8 * RUN;

    /** The last word of a small item, which may lie in the next cache line. */
    private static final int ITEM_END = 56;

    private final Index index;
    private final long base;
    private final Recency recency;
    private final long[] buckets = new long[2 * RUN];
    private final long[] found = new long[RUN];

    private final long[] hashes = new long[MOST_HINTS];
    private final int[] stamps = new int[MOST_HINTS];
    private final long[] items = new long[MOST_HINTS];
    private int hints;
    private int nextHint;

    /** Keeps the compiler from dropping the loads. */
    @SuppressWarnings("UnusedVariable")
    private long sink;

    public Prefetcher(Index index, Arena arena) {
        this.index = index;
        base = arena.base();
        recency = arena.recency();
    }

    /** A batch that is too long for hints is taken in parts, from its last to its first. */
    public void prefetch(long[] batch, int count) {
        for (int first = (count - 1) / MOST_HINTS * MOST_HINTS; first >= 0; first -= MOST_HINTS) {
            hints = Math.min(MOST_HINTS, count - first);
            nextHint = 0;
            System.arraycopy(batch, first, hashes, 0, hints);
            for (int from = 0; from < hints; from += RUN) {
                int size = Math.min(RUN, hints - from);
                findBuckets(from, size);
                sink += touchBuckets(size);
                sink += touchItems(findItems(from, size));
            }
        }
    }

    /** The number of the next hint, if that is for this hash. */
    public int takeHint(long hash) {
        return nextHint < hints && hashes[nextHint] == hash ? nextHint++ : NO_HINT;
    }

    public int stamp(int hint) {
        return stamps[hint];
    }

    /** An item that a slot with the key's print led to after the stamp was taken, or 0. */
    public long item(int hint) {
        return items[hint];
    }

    private void findBuckets(int from, int size) {
        Versions versions = index.versions();
        for (int i = from; i < from + size; i++) {
            stamps[i] = versions.stamp(versions.stripe(hashes[i], Slot.printOfHash(hashes[i])));
        }
        for (int i = 0; i < size; i++) {
            int print = Slot.printOfHash(hashes[from + i]);
            Table table = index.shard(hashes[from + i]).table();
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

    private int findItems(int from, int size) {
        int count = 0;
        for (int i = 0; i < size; i++) {
            int print = Slot.printOfHash(hashes[from + i]);
            int ways = Table.matches(buckets[2 * i], buckets[2 * i + 1], print);
            long slot = RawMemory.getLong(Table.firstCell(buckets[2 * i], buckets[2 * i + 1], ways));
            int has = Slot.has(slot, print);
            long item = (base + Slot.offset(slot)) & -(long) has;
            items[from + i] = item;
            found[count] = item;
            count += has;
        }
        return count;
    }

    private long touchItems(int count) {
        long sum = 0;
        for (int i = 0; i < count; i++) {
            long item = found[i];
            sum += RawMemory.getLong(item)
                    + RawMemory.getLong(item + ITEM_END)
                    + RawMemory.getByte(recency.byteOf(item));
        }
        return sum;
    }
}
