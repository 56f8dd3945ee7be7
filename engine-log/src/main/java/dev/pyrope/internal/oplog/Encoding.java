package dev.pyrope.internal.oplog;

/**
 * The layout of an entry. Every field but a tag, a key and value bytes is a number: 7 bits a byte, lowest first, with the
 * top bit set in all bytes but the last.
 *
 * <pre>
 * entry   | length of the effects | version | effect | effect | ...
 * put     | tag | keyspace | key length | value length | expiry? | ETag? | key | value |
 * patch   | tag | keyspace | key length | new length | at | length | expiry? | ETag? | key | bytes |
 * delete  | tag | keyspace | key length | key |
 * clear   | tag | keyspace |
 * swap    | tag | keyspace | other keyspace |
 * define  | tag | keyspace | length of the name | a number for each of its UTF-16 units |
 * object  | tag | keyspace | key length | value length | expiry? | the type's name, as in define | key | value |
 * operate | tag | keyspace | key length | length of the operations | expiry? | key | operations |
 * move    | tag | keyspace | key length | length of the new key | its keyspace | key | new key |
 * tag     has an ETag (1 bit), has an expiry (1), kind (6)
 * </pre>
 *
 * <p>An entry has at least one effect, so its first byte is never 0.
 */
final class Encoding {
    static final int PUT = 1;
    static final int PATCH = 2;
    static final int DELETE = 3;
    static final int CLEAR = 4;
    static final int SWAP = 5;
    static final int DEFINE = 6;
    static final int OBJECT = 7;
    static final int OPERATE = 8;
    static final int MOVE = 9;

    static final int KIND = 0x3f;
    static final int HAS_EXPIRY = 0x40;
    static final int HAS_ETAG = 0x80;

    static final int LONGEST_NUMBER = 10;

    /** No effect has more bytes before its key. */
    static final int LONGEST_FIELDS = 1 + 7 * LONGEST_NUMBER;

    static final int DIGIT_BITS = 7;
    static final int DIGIT = 0x7f;
    static final int MORE = 0x80;

    private Encoding() {}

    static int sizeOf(long number) {
        return (number >>> DIGIT_BITS) == 0 ? 1 : (Long.SIZE - 1 - Long.numberOfLeadingZeros(number)) / DIGIT_BITS + 1;
    }

    /** Writes a number, and returns the index after it. */
    static int putNumber(byte[] bytes, int index, long number) {
        int at = index;
        long rest = number;
        for (; (rest >>> DIGIT_BITS) != 0; rest >>>= DIGIT_BITS) {
            bytes[at++] = (byte) (rest | MORE);
        }
        bytes[at] = (byte) rest;
        return at + 1;
    }

    /** The bytes of an entry before its effects. */
    static byte[] prefix(long length, long version) {
        byte[] prefix = new byte[sizeOf(length) + sizeOf(version)];
        putNumber(prefix, putNumber(prefix, 0, length), version);
        return prefix;
    }

    /** The index after an entry that is known to be whole. */
    static int endOfEntry(byte[] bytes, int index) {
        int at = index;
        int length = 0;
        int shift = 0;
        do {
            length |= (bytes[at] & DIGIT) << shift;
            shift += DIGIT_BITS;
        } while (bytes[at++] < 0);
        while (bytes[at] < 0) {
            at++;
        }
        return at + 1 + length;
    }
}
