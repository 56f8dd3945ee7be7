package dev.pyrope.resp.rdb;

import static dev.pyrope.resp.rdb.RdbException.check;

import dev.pyrope.ObjectType;
import dev.pyrope.Slice;
import dev.pyrope.resp.text.Decimal;
import java.util.function.LongConsumer;

/**
 * Reads the format's numbers and strings from a range of bytes. Any fault is an {@link RdbException}.
 *
 * <pre>
 * length  00LLLLLL | 01LLLLLL LLLLLLLL | 0x80, 4 bytes | 0x81, 8 bytes      big-endian
 * string  length, bytes
 *         0xc0, 0xc1 or 0xc2, then an integer of 1, 2 or 4 bytes            little-endian
 *         0xc3, compressed length, length, {@link Lzf}
 * </pre>
 */
public final class RdbInput {
    static final int LENGTH_14 = 0x40;
    static final int LENGTH_32 = 0x80;
    static final int LENGTH_64 = 0x81;
    static final int INTEGER_8 = 0xc0;
    static final int INTEGER_16 = 0xc1;
    static final int INTEGER_32 = 0xc2;
    static final int COMPRESSED = 0xc3;

    private final byte[] bytes;
    private final int start;
    private final int end;
    private final LongConsumer beforeExpanding;
    private int at;

    /** The bytes that the present value has been expanded to. */
    private long expanded;

    /** The strings that are read may lie in the same array. */
    public RdbInput(Slice range) {
        this(range, total -> {});
    }

    /** Before a value is expanded any further, the callback is told the bytes that it will have come to, and may throw. */
    public RdbInput(Slice range, LongConsumer beforeExpanding) {
        this.beforeExpanding = beforeExpanding;
        bytes = range.array();
        start = range.offset();
        end = start + range.length();
        at = start;
    }

    public int getByte() {
        return bytes[skip(1)] & 0xff;
    }

    /** Unsigned. */
    public long getLength() {
        return length(getByte());
    }

    public Slice getString() {
        int first = getByte();
        return switch (first) {
            case INTEGER_8 -> digits(getSigned(1));
            case INTEGER_16 -> digits(getSigned(2));
            case INTEGER_32 -> digits(getSigned(4));
            case COMPRESSED -> expand(getLength(), getLength());
            default -> getBytes(length(first));
        };
    }

    /** A length that counts items of at least this many bytes, for which there must be room. */
    int getCount(int itemBytes) {
        long count = getLength();
        check(count >= 0 && count <= remaining() / itemBytes, "a count is more than the data can hold");
        return (int) count;
    }

    Slice getBytes(long length) {
        return new Slice().wrap(bytes, skip(length), (int) length);
    }

    /** Little-endian. */
    long getSigned(int width) {
        int unused = Long.SIZE - 8 * width;
        return getUnsigned(width) << unused >> unused;
    }

    /** Little-endian. */
    long getUnsigned(int width) {
        return Long.reverseBytes(getBigEndian(width)) >>> (Long.SIZE - 8 * width);
    }

    long getBigEndian(int width) {
        long number = 0;
        for (int index = skip(width); index < at; index++) {
            number = number << 8 | (bytes[index] & 0xff);
        }
        return number;
    }

    int peek() {
        int next = getByte();
        at--;
        return next;
    }

    /** Returns the index in the array of the first byte that was skipped. */
    int skip(long length) {
        check(length >= 0 && length <= remaining(), "the data ends too soon");
        at += (int) length;
        return at - (int) length;
    }

    int position() {
        return at - start;
    }

    int remaining() {
        return end - at;
    }

    void startValue() {
        expanded = 0;
    }

    /** Counts bytes that the input stands for, and doesn't hold. */
    void willExpand(long length) {
        check(length <= ObjectType.MAX_SIZE - expanded, "a value is too large");
        expanded += length;
        beforeExpanding.accept(expanded);
    }

    static Slice digits(long integer) {
        byte[] text = new byte[Decimal.MAX_LENGTH];
        return new Slice().wrap(text, 0, Decimal.write(integer, text, 0));
    }

    private long length(int first) {
        if (first < LENGTH_14) {
            return first;
        }
        if (first < LENGTH_32) {
            return (long) (first - LENGTH_14) << 8 | getByte();
        }
        check(first <= LENGTH_64, "a length has an unknown encoding");
        return getBigEndian(first == LENGTH_32 ? 4 : 8);
    }

    /** Allocates only once a dry run has shown that the claimed length is true. */
    private Slice expand(long compressedLength, long length) {
        Slice compressed = getBytes(compressedLength);
        check(Lzf.expandedLength(compressed) == length, "a compressed string has another length than it claims");
        willExpand(length);
        return Slice.of(Lzf.expand(compressed, (int) length));
    }
}
