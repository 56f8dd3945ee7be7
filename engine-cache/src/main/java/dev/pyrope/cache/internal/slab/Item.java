package dev.pyrope.cache.internal.slab;

import dev.pyrope.Value;
import dev.pyrope.internal.log.Key;
import dev.pyrope.internal.memory.RawMemory;

/**
 * The layout of a chunk, which is addressed by its first byte.
 *
 * <pre>
 * narrow   | flags (1) | key length (1) | value length (2) | key | value | expiry? (8) | ETag? (8) |
 * wide     | flags (1) | unused (3) | key length (4) | value length (4) | key | ...
 * free     | zero (4) | the number of the next free chunk (4) |
 * </pre>
 *
 * <p>The first four bytes are the <em>header</em>. Each method that takes one also works on a chunk that is changing: its
 * result may then be wrong, and it reads no further than the lengths that it is given say.
 */
public final class Item {
    public static final int LONGEST_NARROW_KEY = 0xff;

    private static final int LONGEST_NARROW_VALUE = 0xffff;
    private static final int NARROW_START = 4;
    private static final int WIDE_START = 12;
    private static final int WIDE_KEY_LENGTH = 4;
    private static final int WIDE_VALUE_LENGTH = 8;
    private static final int NEXT_FREE = 4;

    /** The index leads here, or is about to. Only a hint, to those who come from the chunk's side. */
    private static final int LIVE = 1;

    private static final int WIDE = 2;
    private static final int HAS_EXPIRY = 4;
    private static final int HAS_ETAG = 8;

    private Item() {}

    public static long size(int keyLength, int valueLength, long expiresAt, long etag) {
        return (long) (needsWide(keyLength, valueLength) ? WIDE_START : NARROW_START)
                + keyLength
                + valueLength
                + trailerSize(expiresAt, etag);
    }

    public static int header(long item) {
        return RawMemory.getInt(item);
    }

    public static boolean isLive(int header) {
        return (header & LIVE) != 0;
    }

    public static boolean hasExpiry(int header) {
        return (header & HAS_EXPIRY) != 0;
    }

    public static long key(long item, int header) {
        return item + (isWide(header) ? WIDE_START : NARROW_START);
    }

    public static int keyLength(long item, int header) {
        return isWide(header) ? RawMemory.getInt(item + WIDE_KEY_LENGTH) : (header >>> 8) & LONGEST_NARROW_KEY;
    }

    public static int valueLength(long item, int header) {
        return isWide(header) ? RawMemory.getInt(item + WIDE_VALUE_LENGTH) : header >>> 16;
    }

    public static long value(long item, int header) {
        return key(item, header) + keyLength(item, header);
    }

    /** The address after the value. */
    public static long trailer(long item, int header) {
        return value(item, header) + valueLength(item, header);
    }

    public static long expiresAt(long trailer, int header) {
        return hasExpiry(header) ? RawMemory.getLong(trailer) : Value.NO_EXPIRY;
    }

    /** For an item that stands still. */
    public static long expiresAt(long item) {
        int header = header(item);
        return expiresAt(trailer(item, header), header);
    }

    public static long etag(long trailer, int header) {
        return (header & HAS_ETAG) == 0
                ? Value.NO_ETAG
                : RawMemory.getLong(trailer + (hasExpiry(header) ? Long.BYTES : 0));
    }

    public static boolean hasKey(long item, Key key) {
        int header = header(item);
        return keyLength(item, header) == key.length() && key.isAt(key(item, header));
    }

    /** Writes all but the value's bytes. */
    public static void start(long item, Key key, int length, long expiresAt, long etag) {
        int header = needsWide(key.length(), length) ? WIDE : key.length() << 8;
        if (isWide(header)) {
            RawMemory.putInt(item + WIDE_KEY_LENGTH, key.length());
        }
        key.writeTo(key(item, header));
        shape(item, header, length, expiresAt, etag);
    }

    public static void markLive(long item) {
        RawMemory.putInt(item, header(item) | LIVE);
    }

    /** Changes what follows the key, if the chunk has room, and leaves the value's bytes where they are. */
    public static boolean tryReshape(long item, int chunkSize, int length, long expiresAt, long etag) {
        int header = header(item);
        boolean fits = (isWide(header) || length <= LONGEST_NARROW_VALUE)
                && value(item, header) + length + trailerSize(expiresAt, etag) <= item + chunkSize;
        if (fits) {
            shape(item, header, length, expiresAt, etag);
        }
        return fits;
    }

    static void markFree(long chunk, int next) {
        RawMemory.putInt(chunk, 0);
        RawMemory.putInt(chunk + NEXT_FREE, next);
    }

    static int nextFree(long chunk) {
        return RawMemory.getInt(chunk + NEXT_FREE);
    }

    private static void shape(long item, int old, int length, long expiresAt, long etag) {
        int header = old & LONGEST_NARROW_VALUE & ~(HAS_EXPIRY | HAS_ETAG);
        if (isWide(header)) {
            RawMemory.putInt(item + WIDE_VALUE_LENGTH, length);
        } else {
            header |= length << 16;
        }
        long next = value(item, header) + length;
        if (expiresAt != Value.NO_EXPIRY) {
            header |= HAS_EXPIRY;
            RawMemory.putLong(next, expiresAt);
            next += Long.BYTES;
        }
        if (etag != Value.NO_ETAG) {
            header |= HAS_ETAG;
            RawMemory.putLong(next, etag);
        }
        RawMemory.putInt(item, header);
    }

    private static boolean isWide(int header) {
        return (header & WIDE) != 0;
    }

    private static boolean needsWide(int keyLength, int valueLength) {
        return keyLength > LONGEST_NARROW_KEY || valueLength > LONGEST_NARROW_VALUE;
    }

    private static int trailerSize(long expiresAt, long etag) {
        return (expiresAt != Value.NO_EXPIRY ? Long.BYTES : 0) + (etag != Value.NO_ETAG ? Long.BYTES : 0);
    }
}
