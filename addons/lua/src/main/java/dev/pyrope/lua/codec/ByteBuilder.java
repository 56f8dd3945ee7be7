package dev.pyrope.lua.codec;

import java.util.Arrays;

/** An array of bytes that grows up to a limit. */
public final class ByteBuilder {
    private final int limit;
    private byte[] bytes = new byte[128];
    private int length;

    public ByteBuilder(int limit) {
        this.limit = limit;
    }

    /** Valid until more is added. */
    public byte[] array() {
        return bytes;
    }

    public int length() {
        return length;
    }

    public void clear() {
        length = 0;
    }

    /** The low eight bits. */
    public void put(int value) {
        int at = claim(1);
        bytes[at] = (byte) value;
    }

    public void put(byte[] source, int offset, int count) {
        int at = claim(count);
        System.arraycopy(source, offset, bytes, at, count);
    }

    /** One byte for each character. */
    public void putText(String text) {
        int at = claim(text.length());
        for (int index = 0; index < text.length(); index++) {
            bytes[at + index] = (byte) text.charAt(index);
        }
    }

    /** The low bytes of a number, with zeros beyond its eighth. */
    public void putInteger(long value, int width, boolean bigEndian) {
        int at = claim(width);
        long rest = value;
        for (int place = 0; place < width; place++) {
            bytes[at + (bigEndian ? width - 1 - place : place)] = (byte) rest;
            rest >>>= Byte.SIZE;
        }
    }

    /** Returns the index of this many new bytes. The array may be another afterwards. */
    private int claim(int count) {
        long needed = (long) length + count;
        if (needed > limit) {
            throw new CodecException("not enough memory");
        }
        if (needed > bytes.length) {
            bytes = Arrays.copyOf(bytes, (int) Math.min(limit, Math.max(needed, 2L * length)));
        }
        length += count;
        return length - count;
    }
}
