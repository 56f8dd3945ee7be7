package dev.pyrope.resp.commands.key;

import java.util.concurrent.atomic.AtomicLongArray;

/**
 * When keys were last used, and how often, in a table of fixed size. A key's hash chooses one slot, which remembers the
 * last key that came to it. A key that was pushed out was used no later than its successor, so the table may make a key
 * look less idle than it is, but not more. Safe from any thread; of two racing uses one may go uncounted.
 *
 * <pre>
 *  63           41   40     39    32 31                 0
 *  | fingerprint | given  |  count  | seconds since 1970 |
 * </pre>
 *
 * A time that was <i>given</i>, and not observed, says nothing about the keys that were pushed out.
 */
final class StampTable {
    static final int MAX_COUNT = 255;

    /** A key starts above zero, so that it can be told from one that has long been left alone. */
    static final int FIRST_COUNT = 5;

    private static final long FINGERPRINT = -1L << 41;
    private static final long GIVEN = 1L << 40;
    private static final int COUNT_SHIFT = 32;
    private static final long SECONDS = (1L << COUNT_SHIFT) - 1;
    private static final long EMPTY = 0;

    private final AtomicLongArray slots;
    private final long unusedSince;

    /**
     * An empty table.
     *
     * @param size a power of two
     * @param unusedSince the second since which no key has been used
     */
    StampTable(int size, long unusedSince) {
        slots = new AtomicLongArray(size);
        this.unusedSince = unusedSince;
    }

    /** Whether the table knows of this very key. */
    boolean holds(long hash) {
        return isOf(slots.getOpaque(slot(hash)), hash);
    }

    /** A second after which the key has not been used. */
    long lastUse(long hash, long now) {
        long stamp = slots.getOpaque(slot(hash));
        if (stamp == EMPTY) {
            return unusedSince;
        }
        return (stamp & GIVEN) == 0 || isOf(stamp, hash) ? stamp & SECONDS : now;
    }

    /** The key's count at its last use. */
    int count(long hash) {
        long stamp = slots.getOpaque(slot(hash));
        return isOf(stamp, hash) ? (int) (stamp >>> COUNT_SHIFT) & MAX_COUNT : FIRST_COUNT;
    }

    void observe(long hash, long now, int count) {
        put(hash, 0, now, count);
    }

    /** Pretends that the key was last used at this second. */
    void backdate(long hash, long second) {
        put(hash, GIVEN, second, FIRST_COUNT);
    }

    private void put(long hash, long given, long second, int count) {
        long stamp = (hash & FINGERPRINT) | given | (long) count << COUNT_SHIFT | (Math.max(1, second) & SECONDS);
        if (slots.getOpaque(slot(hash)) != stamp) { // so that threads can share a hot key's cache line
            slots.setOpaque(slot(hash), stamp);
        }
    }

    private int slot(long hash) {
        return (int) hash & (slots.length() - 1);
    }

    private static boolean isOf(long stamp, long hash) {
        return stamp != EMPTY && ((stamp ^ hash) & FINGERPRINT) == 0;
    }
}
