package dev.pyrope.lua.codec;

/**
 * Writes MessagePack, each value in its shortest form. Numbers and lengths are big-endian. Like cmsgpack, it has neither
 * the binary nor the extension types.
 *
 * <pre>
 * 00-7f, e0-ff  the integer itself       c0, c2, c3  nil, false, true     ca, cb  float of 4, 8 bytes
 * cc-cf         unsigned of 1 to 8 bytes d0-d3       signed of 1 to 8 bytes
 * a0-bf         string of up to 31 bytes d9, da, db  with a length of 1, 2, 4 bytes
 * 90-9f         array of up to 15        dc, dd      with a count of 2, 4 bytes
 * 80-8f         map of up to 15          de, df      with a count of 2, 4 bytes
 * </pre>
 */
public final class MessagePack {
    static final int SHORT_MAP = 0x80;
    static final int SHORT_ARRAY = 0x90;
    static final int SHORT_STRING = 0xa0;
    static final int NIL = 0xc0;
    static final int FALSE = 0xc2;
    static final int TRUE = 0xc3;
    static final int FLOAT = 0xca;
    static final int DOUBLE = 0xcb;
    static final int UNSIGNED = 0xcc;
    static final int SIGNED = 0xd0;
    static final int STRING = 0xd9;
    static final int ARRAY = 0xdc;
    static final int MAP = 0xde;
    static final int SHORT_NEGATIVE = 0xe0;

    private MessagePack() {}

    public static void nil(ByteBuilder out) {
        out.put(NIL);
    }

    public static void bool(boolean value, ByteBuilder out) {
        out.put(value ? TRUE : FALSE);
    }

    public static void number(double value, ByteBuilder out) {
        if (value == Math.rint(value) && value >= -0x1p63 && value < 0x1p63) {
            integer((long) value, out);
        } else if (value == (float) value) {
            tagged(FLOAT, Float.floatToRawIntBits((float) value), Float.BYTES, out);
        } else {
            tagged(DOUBLE, Double.doubleToRawLongBits(value), Double.BYTES, out);
        }
    }

    public static void string(byte[] bytes, int offset, int length, ByteBuilder out) {
        if (length < NIL - SHORT_STRING) {
            out.put(SHORT_STRING + length);
        } else {
            sized(STRING, length, Integer.SIZE - Integer.numberOfLeadingZeros(length), out);
        }
        out.put(bytes, offset, length);
    }

    /** Starts an array of the next {@code count} values. */
    public static void array(int count, ByteBuilder out) {
        container(SHORT_ARRAY, ARRAY, count, out);
    }

    /** Starts a map of the next {@code count} pairs of values. */
    public static void map(int count, ByteBuilder out) {
        container(SHORT_MAP, MAP, count, out);
    }

    private static void integer(long value, ByteBuilder out) {
        if (value >= (byte) SHORT_NEGATIVE && value < SHORT_MAP) {
            out.put((int) value);
        } else if (value > 0) {
            sized(UNSIGNED, value, Long.SIZE - Long.numberOfLeadingZeros(value), out);
        } else {
            sized(SIGNED, value, Long.SIZE - Long.numberOfLeadingZeros(~value) + 1, out);
        }
    }

    private static void container(int shortTag, int tag, int count, ByteBuilder out) {
        if (count < 1 << 4) {
            out.put(shortTag + count);
        } else if (count < 1 << Short.SIZE) {
            tagged(tag, count, Short.BYTES, out);
        } else {
            tagged(tag + 1, count, Integer.BYTES, out);
        }
    }

    /** For a run of tags whose numbers take 1, 2, 4 and 8 bytes. */
    private static void sized(int firstTag, long value, int bits, ByteBuilder out) {
        int step = 0;
        while (bits > Byte.SIZE << step) {
            step++;
        }
        tagged(firstTag + step, value, 1 << step, out);
    }

    private static void tagged(int tag, long value, int width, ByteBuilder out) {
        out.put(tag);
        out.putInteger(value, width, true);
    }
}
