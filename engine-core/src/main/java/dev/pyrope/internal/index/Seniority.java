package dev.pyrope.internal.index;

import java.util.concurrent.atomic.AtomicLongArray;

/**
 * Keeps a thread that locks a bucket again and again from starving one that sleeps between its tries.
 *
 * <p>A thread that has waited about two milliseconds is a <em>senior</em>, and marks its bucket here. Others stay away
 * from a marked bucket until they are seniors too. A mark only ever delays, so one that is left behind does no harm.
 */
final class Seniority {
    /** The count of {@link dev.pyrope.internal.epoch.Backoff} waits that makes a senior. Longer than its longest sleep. */
    static final int SENIOR = 80;

    private static final int MARKS = 64;

    private final AtomicLongArray marks = new AtomicLongArray(MARKS);

    boolean isMarked(long bucket) {
        return marks.getOpaque(slot(bucket)) == bucket;
    }

    /** Notes how a senior's try went. */
    void report(long bucket, boolean hasLock) {
        if (!hasLock) {
            marks.setOpaque(slot(bucket), bucket);
        } else if (isMarked(bucket)) {
            marks.setOpaque(slot(bucket), 0);
        }
    }

    private static int slot(long bucket) {
        return (int) (bucket / Bucket.SIZE) & (MARKS - 1);
    }
}
