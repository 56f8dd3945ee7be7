package dev.pyrope.internal.log;

/**
 * The word of a {@link LogRecord} that gives its sizes and state. It is read and written whole, so even a reader that
 * races with a writer gets lengths that fit the slot.
 *
 * <pre>
 * 63     54  53      52      51     50       49     48         47   43 42        29 28          12 11        0
 * | type   | value | key   | ETag | expiry | free | tombstone | unused | slot / 8  | value bytes  | key bytes |
 * |        | blob  | blob  |      |        |      |           |        |           | in the slot  | in slot   |
 * </pre>
 */
public final class Header {
    /** The highest number of a type of object. Bytes have the type 0. */
    public static final int MAX_TYPE = (1 << 10) - 1;

    static final long TOMBSTONE = 1L << 48;
    static final long FREE = 1L << 49;
    static final long EXPIRY = 1L << 50;
    static final long ETAG = 1L << 51;
    static final long KEY_BLOB = 1L << 52;
    static final long VALUE_BLOB = 1L << 53;

    private static final int TYPE_SHIFT = 54;
    private static final long TYPE = -1L << TYPE_SHIFT;
    private static final int VALUE_SHIFT = 12;
    private static final int SLOT_SHIFT = 29;
    private static final long KEY_BYTES = (1L << VALUE_SHIFT) - 1;
    private static final long VALUE_BYTES = (1L << SLOT_SHIFT) - 1 - KEY_BYTES;
    private static final int SLOT_WORDS = (1 << 14) - 1;

    private Header() {}

    /** The header of a slot that holds no record yet. */
    static long free(int slotSize) {
        return FREE | (long) (slotSize / Long.BYTES) << SLOT_SHIFT;
    }

    public static int slotSize(long header) {
        return ((int) (header >>> SLOT_SHIFT) & SLOT_WORDS) * Long.BYTES;
    }

    /** Whether the slot holds a value, as opposed to a tombstone or nothing. */
    public static boolean isLive(long header) {
        return (header & (TOMBSTONE | FREE)) == 0;
    }

    /** Whether the slot holds nothing, and so is in no chain. */
    public static boolean isFree(long header) {
        return (header & FREE) != 0;
    }

    public static boolean hasExpiry(long header) {
        return (header & EXPIRY) != 0;
    }

    public static boolean hasKeyBlob(long header) {
        return (header & KEY_BLOB) != 0;
    }

    public static boolean hasValueBlob(long header) {
        return (header & VALUE_BLOB) != 0;
    }

    public static int type(long header) {
        return (int) (header >>> TYPE_SHIFT);
    }

    public static boolean isObject(long header) {
        return (header & TYPE) != 0;
    }

    /** Whether the value is plain bytes, and in the slot. */
    public static boolean hasInlineBytes(long header) {
        return (header & (TYPE | VALUE_BLOB)) == 0;
    }

    public static int keyBytes(long header) {
        return (int) (header & KEY_BYTES);
    }

    public static int valueBytes(long header) {
        return (int) (header & VALUE_BYTES) >>> VALUE_SHIFT;
    }

    static boolean hasEtag(long header) {
        return (header & ETAG) != 0;
    }

    /** The bits that are the same in all records of one key. */
    static long keyForm(long header) {
        return header & (KEY_BYTES | KEY_BLOB);
    }

    static long withType(long header, int type) {
        return (header & ~TYPE) | (long) type << TYPE_SHIFT;
    }

    static long asTombstone(long header) {
        return (withValue(header, 0, false, false) & ~(VALUE_BLOB | TYPE)) | TOMBSTONE;
    }

    static long withValue(long header, int valueBytes, boolean hasExpiry, boolean hasEtag) {
        return (header & ~(VALUE_BYTES | EXPIRY | ETAG))
                | (long) valueBytes << VALUE_SHIFT
                | (hasExpiry ? EXPIRY : 0)
                | (hasEtag ? ETAG : 0);
    }
}
