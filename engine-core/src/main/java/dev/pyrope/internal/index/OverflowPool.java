package dev.pyrope.internal.index;

import dev.pyrope.internal.memory.Region;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * One table's overflow buckets, numbered from 1. Their memory lasts as long as the table, and a free one's link leads to
 * the next free one. So a reader without a lock that strays into a freed bucket still finds only buckets.
 */
final class OverflowPool {
    private final IndexMemory memory;
    private final int chunkShift;
    private final List<Region> chunks = new ArrayList<>();
    private volatile long[] chunkAddresses = new long[4];

    // Written under this object's lock.
    private volatile int inUse;
    private int made;
    private int firstFree;

    /** Memory is taken in chunks of this size, a power of two. */
    OverflowPool(IndexMemory memory, long chunkSize) {
        this.memory = memory;
        chunkShift = Long.numberOfTrailingZeros(chunkSize / Bucket.SIZE);
    }

    int inUse() {
        return inUse;
    }

    long bucket(int number) {
        int index = number - 1;
        return chunkAddresses[index >>> chunkShift] + (long) (index & ((1 << chunkShift) - 1)) * Bucket.SIZE;
    }

    /** The number of an empty bucket, or 0 if there is no room. */
    @SuppressWarnings("NonAtomicVolatileUpdate") // under the lock
    synchronized int tryTake() {
        int number = firstFree;
        if (number != 0) {
            firstFree = BucketLock.overflow(bucket(number));
        } else if (made < BucketLock.MAX_OVERFLOW && (made >>> chunkShift < chunks.size() || tryAddChunk())) {
            number = ++made;
        } else {
            return 0;
        }
        Bucket.clear(bucket(number));
        inUse++;
        return number;
    }

    @SuppressWarnings("NonAtomicVolatileUpdate") // under the lock
    synchronized void giveBack(int number) {
        BucketLock.setOverflowRelease(bucket(number), firstFree);
        firstFree = number;
        inUse--;
    }

    synchronized void free() {
        chunks.forEach(memory::free);
        chunks.clear();
    }

    private boolean tryAddChunk() {
        Region chunk = memory.tryAllocateOverflow((long) Bucket.SIZE << chunkShift);
        if (chunk == null) {
            return false;
        }
        long[] addresses = chunkAddresses;
        if (chunks.size() == addresses.length) {
            addresses = Arrays.copyOf(addresses, 2 * addresses.length);
        }
        addresses[chunks.size()] = chunk.address();
        chunks.add(chunk);
        chunkAddresses = addresses;
        return true;
    }
}
