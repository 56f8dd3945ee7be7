package dev.pyrope.internal.index;

import dev.pyrope.internal.memory.RawMemory;
import java.lang.invoke.VarHandle;

/**
 * The first word of a {@link Bucket}. No method waits. A <em>stamp</em> is a value of this word.
 *
 * <pre>
 * | version (24) | exclusive (1) | writer waits (1) | sharers (12) | overflow bucket number (26) |
 * </pre>
 *
 * <p>Each release of the exclusive lock raises the version, so a reader can do without a lock: it takes a stamp, copies
 * what it needs, and validates the stamp. While the exclusive bit is set, only its holder writes the word. Exclusive
 * together with sharers means that the bucket has moved to the next table, for good.
 */
public final class BucketLock {
    static final int MAX_OVERFLOW = (1 << 26) - 1;

    private static final long ONE_SHARER = 1L << 26;
    private static final long WRITER_WAITS = 1L << 38;
    private static final long SHARERS = WRITER_WAITS - ONE_SHARER;
    private static final long EXCLUSIVE = 1L << 39;
    private static final long ONE_VERSION = 1L << 40;
    private static final long VERSION = -ONE_VERSION;
    private static final long MOVED = EXCLUSIVE | SHARERS;

    private BucketLock() {}

    static long stamp(long bucket) {
        return RawMemory.getLongVolatile(bucket);
    }

    public static boolean isExclusive(long stamp) {
        return (stamp & EXCLUSIVE) != 0;
    }

    /** Whether nothing that was read since a stamp was taken, while nobody was writing, can have changed. */
    public static boolean validate(long bucket, long stamp) {
        VarHandle.acquireFence();
        return ((stamp(bucket) ^ stamp) & (VERSION | EXCLUSIVE)) == 0;
    }

    /** Fails if the lock is held in any way, or the word is no longer the stamp. */
    static boolean tryLockExclusive(long bucket, long stamp) {
        return (stamp & (EXCLUSIVE | SHARERS)) == 0
                && RawMemory.compareAndSetLong(bucket, stamp, (stamp | EXCLUSIVE) & ~WRITER_WAITS);
    }

    public static void unlockExclusive(long bucket) {
        RawMemory.putLongRelease(bucket, (RawMemory.getLong(bucket) & ~EXCLUSIVE) + ONE_VERSION);
    }

    /** Fails if a writer holds the lock or waits for it, or the word is no longer the stamp. */
    static boolean tryLockShared(long bucket, long stamp) {
        return (stamp & (EXCLUSIVE | WRITER_WAITS)) == 0
                && (stamp & SHARERS) != SHARERS
                && RawMemory.compareAndSetLong(bucket, stamp, stamp + ONE_SHARER);
    }

    public static void unlockShared(long bucket) {
        RawMemory.getAndAddLong(bucket, -ONE_SHARER);
    }

    /** Keeps new sharers out until a writer has had the lock. The caller must go on trying, or withdraw. */
    static void announceWriter(long bucket, long stamp) {
        if ((stamp & (EXCLUSIVE | WRITER_WAITS)) == 0 && (stamp & SHARERS) != 0) {
            RawMemory.compareAndSetLong(bucket, stamp, stamp | WRITER_WAITS);
        }
    }

    /** Lets sharers in again. Any other writer that waits will announce itself anew. */
    static void withdrawWriter(long bucket) {
        long stamp;
        do {
            stamp = stamp(bucket);
        } while ((stamp & (EXCLUSIVE | WRITER_WAITS)) == WRITER_WAITS
                && !RawMemory.compareAndSetLong(bucket, stamp, stamp & ~WRITER_WAITS));
    }

    static boolean hasMoved(long stamp) {
        return (stamp & MOVED) == MOVED;
    }

    /** Ends the exclusive lock of a bucket whose entries are now in the next table. */
    static void markMoved(long bucket) {
        RawMemory.putLongRelease(bucket, RawMemory.getLong(bucket) | MOVED);
    }

    /** The number of the next overflow bucket, or 0. */
    static int overflow(long bucket) {
        return (int) stamp(bucket) & MAX_OVERFLOW;
    }

    /** For the holder of the home bucket's exclusive lock. */
    static void setOverflowRelease(long bucket, int number) {
        RawMemory.putLongRelease(bucket, (RawMemory.getLong(bucket) & ~MAX_OVERFLOW) | number);
    }
}
