package dev.pyrope.cache.internal.index;

import dev.pyrope.cache.internal.slab.Arena;
import dev.pyrope.cache.internal.slab.Item;
import dev.pyrope.internal.log.Key;
import dev.pyrope.internal.memory.RawMemory;
import java.util.SplittableRandom;

/**
 * A cuckoo hash table of any number of blocks, with four {@link Slot}s in a bucket. A <em>cell</em> is a slot's address.
 *
 * <p>A key's two buckets add up, modulo their number, to a value that depends on its tag alone. That serves as the paper's
 * XOR does, and needs no power of two, so a table can be sized to stay nearly full.
 */
public final class Table {
    public static final int BLOCK_SIZE = Arena.SMALLEST_PAGE;
    public static final int SLOTS_PER_BLOCK = BLOCK_SIZE / Long.BYTES;

    static final int WAYS = 4;

    private static final int BUCKET_SIZE = WAYS * Long.BYTES;
    private static final int BUCKETS_PER_BLOCK = BLOCK_SIZE / BUCKET_SIZE;
    private static final int BLOCK_SHIFT = Integer.numberOfTrailingZeros(BUCKETS_PER_BLOCK);

    /** For each tag, the sum of the two buckets as a fraction of 2^31. Evenly spaced ones would reach few buckets. */
    private static final int[] SUMS =
            new SplittableRandom(0).ints(256, 0, Integer.MAX_VALUE).toArray();

    private final long[] blocks;
    private final int buckets;
    private final long base;

    /** Empties the blocks. The base is what slots' offsets count from. */
    public Table(long[] blocks, long base) {
        this.blocks = blocks;
        this.base = base;
        buckets = blocks.length * BUCKETS_PER_BLOCK;
        for (long block : blocks) {
            RawMemory.zero(block, BLOCK_SIZE);
        }
    }

    public int slots() {
        return buckets * WAYS;
    }

    /** The cell with this number, from zero to {@link #slots}. */
    public long cell(int number) {
        return bucketAt(number / WAYS) + (long) (number % WAYS) * Long.BYTES;
    }

    /** The item that a cell leads to, or 0. */
    public long itemAt(long cell) {
        long slot = RawMemory.getLong(cell);
        return slot == 0 ? 0 : base + Slot.offset(slot);
    }

    /** The key's item, or 0. It may be wrong, but is safe, in a table that is changing. */
    public long find(int print, Key key) {
        int first = firstBucket(print);
        long one = bucketAt(first);
        long other = bucketAt(otherBucket(first, print));
        for (int ways = matches(one, other, print); ways != 0; ways &= ways - 1) {
            long slot = RawMemory.getLong(firstCell(one, other, ways));
            long item = base + Slot.offset(slot);
            if (Slot.print(slot) == print && Item.hasKey(item, key)) { // another print has another version counter
                return item;
            }
        }
        return 0;
    }

    /** The cell that leads to this very item, or 0. */
    public long cellOf(int print, long item) {
        int first = firstBucket(print);
        long one = bucketAt(first);
        long other = bucketAt(otherBucket(first, print));
        for (int ways = matches(one, other, print); ways != 0; ways &= ways - 1) {
            long cell = firstCell(one, other, ways);
            if (itemAt(cell) == item) {
                return cell;
            }
        }
        return 0;
    }

    /** Points a cell at an item, which is complete. */
    public void put(long cell, int print, long item) {
        RawMemory.putLongRelease(cell, Slot.of(print, item - base));
    }

    long[] blocks() {
        return blocks;
    }

    int firstBucket(int print) {
        return (int) (((long) Slot.position(print) * buckets) >>> Slot.POSITION_BITS);
    }

    int otherBucket(int bucket, int print) {
        int difference = (int) (((long) SUMS[Slot.tag(print)] * buckets) >>> 31) - bucket;
        return difference + (buckets & (difference >> 31));
    }

    long bucketAt(int bucket) {
        return blocks[bucket >>> BLOCK_SHIFT] + (long) (bucket & (BUCKETS_PER_BLOCK - 1)) * BUCKET_SIZE;
    }

    /** A bit for each of two buckets' slots that has the print. An empty slot has the print 0. */
    static int matches(long one, long other, int print) {
        return matches(one, print) | matches(other, print) << WAYS;
    }

    static int matches(long bucket, int print) {
        return Slot.has(RawMemory.getLong(bucket), print)
                | Slot.has(RawMemory.getLong(bucket + 8), print) << 1
                | Slot.has(RawMemory.getLong(bucket + 16), print) << 2
                | Slot.has(RawMemory.getLong(bucket + 24), print) << 3;
    }

    /** The cell of the lowest of those bits, or the first of all if there is none. */
    static long firstCell(long one, long other, int ways) {
        int way = Integer.numberOfTrailingZeros(ways);
        return one + ((other - one) & -((way >>> 2) & 1)) + (long) (way & (WAYS - 1)) * Long.BYTES;
    }
}
