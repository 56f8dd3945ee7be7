package dev.pyrope.internal.index;

import static org.jetbrains.lincheck.datastructures.ManagedStrategyGuaranteeKt.forClasses;

import dev.pyrope.internal.memory.RawMemory;
import org.jetbrains.lincheck.datastructures.ModelCheckingOptions;
import org.jetbrains.lincheck.datastructures.Operation;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Lincheck's model checker tries orders of the accesses to a real lock word, and compares results with serial runs. */
@Tag("lincheck")
class BucketLockLincheckTest {
    /** Every run gets the same buckets, so that it can be replayed. */
    private static final long OLD = RawMemory.tryAllocate(Bucket.SIZE);

    private static final long NEW = RawMemory.tryAllocate(Bucket.SIZE);

    @Test
    void whatTheLockGuardsIsLinearizable() {
        new ModelCheckingOptions()
                .threads(2)
                .actorsPerThread(2)
                .actorsBefore(0)
                .actorsAfter(1)
                .iterations(20)
                .invocationsPerIteration(Integer.getInteger("interleavings", 100))
                .addGuarantee(forClasses(RawMemory.class.getName()).allMethods().treatAsAtomic())
                .check(Counter.class);
    }

    /** A count that is kept twice: in a bucket's first cell, and in the lock word itself, as the overflow link. */
    public static final class Counter {
        public Counter() {
            Bucket.clear(OLD);
            Bucket.clear(NEW);
        }

        @Operation
        public long increment() {
            long bucket = lockExclusive();
            long next = Bucket.entryAt(Bucket.cell(bucket, 0)) + 1;
            writeBoth(bucket, next);
            BucketLock.unlockExclusive(bucket);
            return next;
        }

        /** What the index's growth does to a bucket. */
        @Operation(runOnce = true)
        public void move() {
            while (!BucketLock.tryLockExclusive(OLD, BucketLock.stamp(OLD))) {
                Thread.onSpinWait();
            }
            writeBoth(NEW, Bucket.entryAt(Bucket.cell(OLD, 0)));
            BucketLock.markMoved(OLD);
        }

        @Operation
        public long readShared() {
            while (true) {
                long bucket = locate();
                if (BucketLock.tryLockShared(bucket, BucketLock.stamp(bucket))) {
                    long both = readBoth(bucket);
                    BucketLock.unlockShared(bucket);
                    return both;
                }
            }
        }

        @Operation
        public long readWithoutALock() {
            while (true) {
                long bucket = locate();
                long stamp = BucketLock.stamp(bucket);
                if (!BucketLock.isExclusive(stamp)) {
                    long both = readBoth(bucket);
                    if (BucketLock.validate(bucket, stamp)) {
                        return both;
                    }
                }
            }
        }

        private static long lockExclusive() {
            while (true) {
                long bucket = locate();
                long stamp = BucketLock.stamp(bucket);
                if (BucketLock.tryLockExclusive(bucket, stamp)) {
                    return bucket;
                }
                BucketLock.announceWriter(bucket, stamp);
            }
        }

        private static long locate() {
            return BucketLock.hasMoved(BucketLock.stamp(OLD)) ? NEW : OLD;
        }

        private static void writeBoth(long bucket, long count) {
            Bucket.setEntryRelease(Bucket.cell(bucket, 0), count);
            BucketLock.setOverflowRelease(bucket, (int) count);
        }

        private static long readBoth(long bucket) {
            return 100 * Bucket.entryAt(Bucket.cell(bucket, 0)) + BucketLock.overflow(bucket);
        }
    }
}
