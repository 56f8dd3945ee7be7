package dev.pyrope.memcached.item;

import dev.pyrope.MutableValue;
import dev.pyrope.Value;

/**
 * The layout of an item in a record's value. Its cas token is the record's ETag, and its expiry is the record's.
 *
 * <pre>
 * | prefix: 4 | client flags: 4, unless they are 0 | data |
 *
 * prefix   31            8 | 7 .. 5 | 4          | 3   | 2     | 1       | 0
 *          second last used | zero   | base64 key | won | stale | fetched | has client flags
 * </pre>
 */
public final class Item {
    public static final int MAX_KEY_LENGTH = 250;

    static final int FETCHED = 1 << 1;
    static final int STALE = 1 << 2;

    /** A client has been told that it is the one to fetch a new value. */
    static final int WON = 1 << 3;

    static final int BASE64_KEY = 1 << 4;

    private static final int HAS_FLAGS = 1;
    private static final int STATE_BITS = 8;
    private static final int STATE_MASK = (1 << STATE_BITS) - 1;

    /** The second is counted since 1970, modulo this: 194 days. */
    private static final int SECONDS = 1 << (Integer.SIZE - STATE_BITS);

    /** A use that seems to lie this little ahead was noted by a clock that has been set back, or was read later. */
    private static final int AHEAD_SECONDS = 24 * 3600;

    private Item() {}

    public static int prefix(Value item) {
        return item.getInt(0);
    }

    public static int dataStart(int prefix) {
        return Integer.BYTES + (prefix & HAS_FLAGS) * Integer.BYTES;
    }

    public static int dataLength(Value item, int prefix) {
        return item.length() - dataStart(prefix);
    }

    /** The client flags, unsigned. */
    public static long flags(Value item, int prefix) {
        return (prefix & HAS_FLAGS) == 0 ? 0 : Integer.toUnsignedLong(item.getInt(Integer.BYTES));
    }

    public static boolean wasFetched(int prefix) {
        return (prefix & FETCHED) != 0;
    }

    public static boolean isStale(int prefix) {
        return (prefix & STALE) != 0;
    }

    public static boolean wasWon(int prefix) {
        return (prefix & WON) != 0;
    }

    /** Whether the client that stored it gave the key in base64. */
    public static boolean hasBase64Key(int prefix) {
        return (prefix & BASE64_KEY) != 0;
    }

    public static int idleSeconds(int prefix, long now) {
        int idle = (usedAt(0, now) - (prefix & ~STATE_MASK)) >>> STATE_BITS;
        return idle > SECONDS - AHEAD_SECONDS ? 0 : idle;
    }

    static int newPrefix(int flags, long now) {
        return usedAt(flags == 0 ? 0 : HAS_FLAGS, now);
    }

    static int usedAt(int prefix, long now) {
        return (int) (now / 1000) << STATE_BITS | (prefix & STATE_MASK);
    }

    static void putHead(MutableValue item, int prefix, int flags) {
        item.putInt(0, prefix);
        if ((prefix & HAS_FLAGS) != 0) {
            item.putInt(Integer.BYTES, flags);
        }
    }
}
