package dev.pyrope.internal.eviction;

import dev.pyrope.EvictionPolicy;
import dev.pyrope.internal.log.LogRecord;
import java.util.Arrays;

/** What each policy asks of a victim. For one thread at a time. */
final class Criteria {
    /** A key expires soon if none of this many keys before it, in the order of hashes, expires sooner. */
    static final int SAMPLE = 16;

    private final long[] lastExpiries = new long[SAMPLE];
    private int next;

    /**
     * How many rounds of the hand a much-used key survives. A new key has one use, so recency needs a second bit to tell
     * it from one that has been used since.
     */
    static int mostUses(EvictionPolicy policy) {
        return switch (policy) {
            case LRU, EXPIRING_LRU -> 2;
            case LFU, EXPIRING_LFU -> 3;
            case NONE, RANDOM, EXPIRING_RANDOM, EXPIRING_SOONEST -> 0;
        };
    }

    static boolean needsExpiry(EvictionPolicy policy) {
        return switch (policy) {
            case EXPIRING_LRU, EXPIRING_LFU, EXPIRING_RANDOM, EXPIRING_SOONEST -> true;
            case NONE, LRU, LFU, RANDOM -> false;
        };
    }

    /** Judges a key that has no uses left, or whose uses don't count. */
    boolean accepts(EvictionPolicy policy, long expiresAt) {
        if (expiresAt == LogRecord.ABSENT) {
            return !needsExpiry(policy);
        }
        if (policy != EvictionPolicy.EXPIRING_SOONEST) {
            return true;
        }
        boolean isSoonest = Arrays.stream(lastExpiries).allMatch(other -> expiresAt <= other);
        lastExpiries[next] = expiresAt;
        next = (next + 1) % SAMPLE;
        return isSoonest;
    }
}
