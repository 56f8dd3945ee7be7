package dev.pyrope.memcached.item;

import dev.pyrope.Value;

/** Converts between the protocol's times, in seconds, and a record's expiry, which is its last millisecond. */
public final class Expiry {
    /** A larger time is not a delay, but counts from 1970. */
    private static final long LONGEST_DELAY = 30 * 24 * 3600;

    private static final long LONG_AGO = 1;

    private Expiry() {}

    public static long of(long exptime, long now) {
        if (exptime <= 0) {
            return exptime == 0 ? Value.NO_EXPIRY : LONG_AGO;
        }
        return (exptime > LONGEST_DELAY ? 0 : now) + exptime * 1000 - 1;
    }

    /** Rounded up, or -1 for no expiry. */
    public static long secondsLeft(long expiresAt, long now) {
        return expiresAt == Value.NO_EXPIRY ? -1 : Math.max(0, Math.floorDiv(expiresAt - now, 1000) + 1);
    }

    /** The second since 1970 in which the item is gone, or {@code none}. */
    public static long second(long expiresAt, long none) {
        return expiresAt == Value.NO_EXPIRY ? none : (expiresAt + 1) / 1000;
    }
}
