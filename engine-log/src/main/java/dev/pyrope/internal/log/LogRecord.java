package dev.pyrope.internal.log;

import dev.pyrope.internal.memory.RawMemory;

/**
 * The layout of a record. A {@code record} argument is the memory address of its slot.
 *
 * <pre>
 * | link | header | key | value | spare | ETag? | expiry? |
 *    8       8                              8        8
 *
 * link           keyspace id (16 bits), then the log address of the chain's previous record, divided by 8 (48 bits)
 * a large key    the address of its blob (8), then its hash (8)
 * a large value  the address of its blob (8); such a slot always has room for an ETag and an expiry
 * an object      its serialized form, or the {@linkplain HeapValues stub} of a value on the heap. It has no ETag. If
 *                it ends before the expiry that its key was given, the expiry is that end, and the ETag's place has
 *                the given one, or -1 for none.
 * </pre>
 *
 * <p>A slot keeps its size for as long as its page exists, whatever is put in it. So a page can always be walked, and a
 * stale address always leads to the start of a slot.
 */
public final class LogRecord {
    /** The bits of a log address that a link or an index entry keeps. */
    public static final long PACKED_ADDRESS = (1L << 48) - 1;

    public static final int MAX_KEYSPACE = (1 << 16) - 1;

    /** The expiry or ETag of a record that has none. */
    public static final long ABSENT = 0;

    public static final int HEADER = 8;
    public static final int SMALLEST_SLOT = 16;

    static final int KEY = 16;
    static final int OPTIONALS = 2 * Long.BYTES;

    private static final int KEYSPACE_SHIFT = 48;
    private static final long NONE_GIVEN = -1;

    private LogRecord() {}

    public static long pack(long address) {
        return address >>> 3;
    }

    public static long unpack(long word) {
        return (word & PACKED_ADDRESS) << 3;
    }

    public static long header(long record) {
        return RawMemory.getLong(record + HEADER);
    }

    public static int keyspace(long record) {
        return (int) (RawMemory.getLong(record) >>> KEYSPACE_SHIFT);
    }

    /** The log address of the chain's next older record. Always below this record's own. */
    public static long previous(long record) {
        return unpack(RawMemory.getLong(record));
    }

    public static void setPreviousRelease(long record, long address) {
        RawMemory.putLongRelease(record, (RawMemory.getLong(record) & ~PACKED_ADDRESS) | pack(address));
    }

    /** Where the value lies, if it is in the slot. */
    public static long inlineValue(long record, long header) {
        return record + KEY + Header.keyBytes(header);
    }

    public static long valueAddress(long record, long header) {
        return Header.hasValueBlob(header) ? Blobs.data(valueBlob(record, header)) : inlineValue(record, header);
    }

    public static int valueLength(long record, long header) {
        return Header.hasValueBlob(header) ? Blobs.length(valueBlob(record, header)) : Header.valueBytes(header);
    }

    public static long expiresAt(long record, long header) {
        return Header.hasExpiry(header) ? RawMemory.getLong(record + Header.slotSize(header) - Long.BYTES) : ABSENT;
    }

    public static long etag(long record, long header) {
        return Header.hasEtag(header) ? RawMemory.getLong(record + etagOffset(header)) : ABSENT;
    }

    /** The expiry that an object's key was given. */
    public static long givenExpiry(long record, long header) {
        long displaced = etag(record, header);
        return displaced == ABSENT ? expiresAt(record, header) : displaced == NONE_GIVEN ? ABSENT : displaced;
    }

    /** The expiry for the record of an object that has an end, or none. */
    public static long expiryFor(long given, long end) {
        return displaces(end, given) ? end : given;
    }

    /** What goes in the place of the ETag, beside {@link #expiryFor}. */
    public static long etagFor(long given, long end) {
        return !displaces(end, given) ? ABSENT : given == ABSENT ? NONE_GIVEN : given;
    }

    /** The record's {@linkplain HeapValues stub}, or 0 if its value is not on the heap. */
    public static long stub(long record, long header) {
        return Header.hasValueBlob(header) && HeapValues.isStub(valueBlob(record, header))
                ? valueBlob(record, header)
                : 0;
    }

    /** The memory that the value takes, or would take on the heap. */
    public static int valueFootprint(long record, long header) {
        return Header.hasValueBlob(header) ? Blobs.capacity(valueBlob(record, header)) : Header.valueBytes(header);
    }

    public static void setType(long record, int type) {
        setHeader(record, Header.withType(header(record), type));
    }

    /** Forgets the value, whose blob the caller sees to. */
    public static void markTombstone(long record) {
        setHeader(record, Header.asTombstone(header(record)));
    }

    /** The bytes that a value of this shape would leave unused in the slot or blob. Negative if it does not fit. */
    public static int spareFor(long record, long header, int length, long expiresAt, long etag) {
        return Header.hasValueBlob(header)
                ? Blobs.capacity(valueBlob(record, header)) - length
                : Header.slotSize(header) - KEY - Header.keyBytes(header) - optionalBytes(expiresAt, etag) - length;
    }

    /** Gives the record a shape that {@linkplain #spareFor fits}. Bytes added to the value are undefined. */
    public static void reshape(long record, long header, int length, long expiresAt, long etag) {
        int valueBytes = length;
        if (Header.hasValueBlob(header)) {
            Blobs.setLength(valueBlob(record, header), length);
            valueBytes = Long.BYTES;
        }
        long reshaped = Header.withValue(header, valueBytes, expiresAt != ABSENT, etag != ABSENT);
        if (expiresAt != ABSENT) {
            RawMemory.putLong(record + Header.slotSize(header) - Long.BYTES, expiresAt);
        }
        if (etag != ABSENT) {
            RawMemory.putLong(record + etagOffset(reshaped), etag);
        }
        setHeader(record, reshaped);
    }

    /** The bytes that the record needs: the smallest slot that would hold it, and its blobs. */
    public static long footprint(long record, long header) {
        return tightSlotSize(header) + blobFootprint(record, header);
    }

    public static long blobFootprint(long record, long header) {
        long bytes = 0;
        if (Header.hasKeyBlob(header)) {
            bytes += Blobs.footprint(keyBlob(record));
        }
        if (Header.hasValueBlob(header)) {
            bytes += Blobs.footprint(valueBlob(record, header));
        }
        return bytes;
    }

    /** Zeroes what the slot holds besides its record, which may be anything that the process once had in memory. */
    public static void zeroUnused(long record, long header) {
        if (Header.isFree(header)) {
            RawMemory.putLong(record, 0);
        }
        int from = KEY + Header.keyBytes(header) + Header.valueBytes(header);
        int to = Header.slotSize(header) - Long.BYTES * Long.bitCount(header & (Header.EXPIRY | Header.ETAG));
        if (from < to) {
            RawMemory.zero(record + from, to - from);
        }
    }

    static int tightSlotSize(long header) {
        int optionals = Header.hasValueBlob(header)
                ? OPTIONALS
                : Long.BYTES * Long.bitCount(header & (Header.EXPIRY | Header.ETAG));
        return SizeClass.roundUp(KEY + Header.keyBytes(header) + Header.valueBytes(header) + optionals);
    }

    static int optionalBytes(long expiresAt, long etag) {
        return (expiresAt == ABSENT ? 0 : Long.BYTES) + (etag == ABSENT ? 0 : Long.BYTES);
    }

    static void setHeader(long record, long header) {
        RawMemory.putLong(record + HEADER, header);
    }

    /** Starts a link that leads nowhere. */
    static void setKeyspace(long record, int keyspace) {
        RawMemory.putLong(record, (long) keyspace << KEYSPACE_SHIFT);
    }

    public static long keyBlob(long record) {
        return RawMemory.getLong(record + KEY);
    }

    public static void setKeyBlob(long record, long blob) {
        RawMemory.putLong(record + KEY, blob);
    }

    static long largeKeyHash(long record) {
        return RawMemory.getLong(record + KEY + Long.BYTES);
    }

    static void setLargeKey(long record, long blob, long hash) {
        setKeyBlob(record, blob);
        RawMemory.putLong(record + KEY + Long.BYTES, hash);
    }

    public static long valueBlob(long record, long header) {
        return RawMemory.getLong(inlineValue(record, header));
    }

    public static void setValueBlob(long record, long header, long blob) {
        RawMemory.putLong(inlineValue(record, header), blob);
    }

    private static boolean displaces(long end, long given) {
        return end > 0 && (given == ABSENT || end < given);
    }

    private static int etagOffset(long header) {
        return Header.slotSize(header) - (Header.hasExpiry(header) ? OPTIONALS : Long.BYTES);
    }
}
