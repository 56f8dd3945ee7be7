package dev.pyrope.resp.rdb;

import dev.pyrope.Slice;
import dev.pyrope.resp.text.Decimal;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Writes what an {@link RdbInput} reads, to an array that grows. */
public final class RdbOutput {
    /** Leaves room in an array for whatever frames the bytes. */
    private static final int MAX_LENGTH = Integer.MAX_VALUE - (1 << 20);

    /** As in Redis, a string is compressed if it is longer than this, and if that saves {@link #MIN_SAVING} bytes. */
    private static final int MAX_PLAIN = 20;

    private static final int MIN_SAVING = 4;

    private final boolean compresses;
    private @Nullable Lzf lzf;
    private byte[] bytes = new byte[64];
    private int length;

    public RdbOutput(boolean compresses) {
        this.compresses = compresses;
    }

    /** All that was written, until more is. */
    public Slice written() {
        return new Slice().wrap(bytes, 0, length);
    }

    /** The low eight bits. */
    public void putByte(int value) {
        int at = claim(1);
        bytes[at] = (byte) value;
    }

    /** Unsigned. */
    public void putLength(long value) {
        if (value >>> 6 == 0) {
            putByte((int) value);
        } else if (value >>> 14 == 0) {
            putBigEndian(RdbInput.LENGTH_14 << 8 | value, 2);
        } else {
            boolean isShort = value >>> 32 == 0;
            putByte(isShort ? RdbInput.LENGTH_32 : RdbInput.LENGTH_64);
            putBigEndian(value, isShort ? 4 : 8);
        }
    }

    public void putString(Slice string) {
        if (!putAsInteger(string) && !putCompressed(string)) {
            putLength(string.length());
            putBytes(string);
        }
    }

    void putLittleEndian(long value, int width) {
        int at = claim(width);
        for (int place = 0; place < width; place++) {
            bytes[at + place] = (byte) (value >>> (8 * place));
        }
    }

    void putBigEndian(long value, int width) {
        putLittleEndian(Long.reverseBytes(value) >>> (Long.SIZE - 8 * width), width);
    }

    void putBytes(Slice range) {
        putBytes(range.array(), range.offset(), range.length());
    }

    void putBytes(byte[] source, int offset, int count) {
        int at = claim(count);
        System.arraycopy(source, offset, bytes, at, count);
    }

    boolean compresses() {
        return compresses;
    }

    int length() {
        return length;
    }

    private boolean putAsInteger(Slice string) {
        if (!Decimal.isValid(string.array(), string.offset(), string.length())) {
            return false;
        }
        long integer = Decimal.parse(string.array(), string.offset(), string.length());
        if (integer != (int) integer) {
            return false;
        }
        int width = integer == (byte) integer ? 1 : integer == (short) integer ? 2 : 4;
        putByte(RdbInput.INTEGER_8 + width / 2);
        putLittleEndian(integer, width);
        return true;
    }

    private boolean putCompressed(Slice string) {
        if (!compresses || string.length() <= MAX_PLAIN) {
            return false;
        }
        if (lzf == null) {
            lzf = new Lzf();
        }
        RdbOutput compressed = new RdbOutput(false);
        lzf.compress(string, compressed);
        if (compressed.length > string.length() - MIN_SAVING) {
            return false;
        }
        putByte(RdbInput.COMPRESSED);
        putLength(compressed.length);
        putLength(string.length());
        putBytes(compressed.written());
        return true;
    }

    /** Returns the index of this many new bytes. The array may be another afterwards. */
    private int claim(int count) {
        if (count > bytes.length - length) {
            long needed = (long) length + count;
            RdbException.check(needed <= MAX_LENGTH, "the value is too large to be dumped");
            bytes = Arrays.copyOf(bytes, (int) Math.min(MAX_LENGTH, Math.max(needed + 64, length * 3L / 2)));
        }
        length += count;
        return length - count;
    }
}
