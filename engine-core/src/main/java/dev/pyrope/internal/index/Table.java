package dev.pyrope.internal.index;

import dev.pyrope.internal.memory.Region;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One size of the index: its home buckets and their overflow buckets.
 *
 * <p>A key's bucket is chosen by its <em>position</em>, the top 32 bits of its hash. So a bucket is a range of positions,
 * and splits into two neighbours. That makes the order of hashes an order of locks, and a position a scan's cursor, in
 * tables of every size.
 */
final class Table {
    static final long POSITIONS = 1L << 32;

    private static final int CHUNKS_PER_TABLE = 32;
    private static final long LARGEST_CHUNK = 2 << 20;

    private final IndexMemory memory;
    private final Region region;
    private final long first;
    private final int positionShift;
    private final OverflowPool overflow;
    private volatile @Nullable Table next;

    /** The buckets' contents are undefined. */
    Table(IndexMemory memory, Region region) {
        this.memory = memory;
        this.region = region;
        first = region.address();
        positionShift = Long.numberOfTrailingZeros(POSITIONS / (region.size() / Bucket.SIZE));
        long chunkSize = Math.min(region.size() / CHUNKS_PER_TABLE, LARGEST_CHUNK);
        overflow = new OverflowPool(memory, Math.max(Bucket.SIZE, chunkSize));
    }

    static long position(long hash) {
        return hash >>> Integer.SIZE;
    }

    static long firstHashAt(long position) {
        return position << Integer.SIZE;
    }

    /** The bytes of the home buckets. */
    long size() {
        return region.size();
    }

    long buckets() {
        return size() / Bucket.SIZE;
    }

    long overflowBuckets() {
        return overflow.inUse();
    }

    long home(long position) {
        return first + (position >>> positionShift) * Bucket.SIZE;
    }

    /** The first position of the bucket after this position's. */
    long positionAfterBucket(long position) {
        return ((position >>> positionShift) + 1) << positionShift;
    }

    /** The table that a moved bucket's keys are in. */
    Table next() {
        return Objects.requireNonNull(next);
    }

    boolean hasNext() {
        return next != null;
    }

    void setNext(Table next) {
        this.next = next;
    }

    /** The overflow bucket that follows a bucket, or 0. */
    long after(long bucket) {
        int number = BucketLock.overflow(bucket);
        return number == 0 ? 0 : overflow.bucket(number);
    }

    /** The cell of the chain that holds keys with the wanted entry's tag, or 0. */
    long cellFor(long home, long wanted) {
        long cell = Bucket.cellWithTag(home, wanted);
        return cell != 0 ? cell : cellElsewhere(home, wanted);
    }

    /** A cell with no chain, in a home bucket or its overflow buckets, or 0. */
    long vacantCell(long home, long begin) {
        for (long bucket = home; bucket != 0; bucket = after(bucket)) {
            long cell = Bucket.vacantCell(bucket, begin);
            if (cell != 0) {
                return cell;
            }
        }
        return 0;
    }

    /** Gives a home bucket one more overflow bucket, and returns that, or 0 if there is no room. */
    long tryExtend(long home) {
        int number = overflow.tryTake();
        if (number == 0) {
            return 0;
        }
        long added = overflow.bucket(number);
        BucketLock.setOverflowRelease(added, BucketLock.overflow(home));
        BucketLock.setOverflowRelease(home, number);
        return added;
    }

    /** A vacant cell, in a new overflow bucket if need be, or 0 if there is no room. */
    long tryClaim(long home, long begin) {
        long cell = vacantCell(home, begin);
        long added = cell == 0 ? tryExtend(home) : 0;
        return added == 0 ? cell : Bucket.cell(added, 0);
    }

    /** Gives back a home bucket's empty overflow buckets. */
    void trim(long home, long begin) {
        long kept = home;
        for (int number = BucketLock.overflow(kept); number != 0; number = BucketLock.overflow(kept)) {
            long bucket = overflow.bucket(number);
            if (Bucket.isEmpty(bucket, begin)) {
                BucketLock.setOverflowRelease(kept, BucketLock.overflow(bucket));
                overflow.giveBack(number);
            } else {
                kept = bucket;
            }
        }
    }

    void free() {
        overflow.free();
        memory.free(region);
    }

    private long cellElsewhere(long home, long wanted) {
        for (long bucket = after(home); bucket != 0; bucket = after(bucket)) {
            long cell = Bucket.cellWithTag(bucket, wanted);
            if (cell != 0) {
                return cell;
            }
        }
        long fallback = Bucket.fallbackCell(home, wanted);
        return Entry.isShared(Bucket.entryAt(fallback)) ? fallback : 0;
    }
}
