package dev.pyrope;

/** Where an {@link ObjectType} writes bytes, for a {@link ByteSource} to read. Valid only during its callback. */
public interface ByteSink {
    /** The low eight bits. */
    void putByte(int value);

    /** Eight bytes, little-endian. */
    void putLong(long value);

    /** An unsigned number in one to ten bytes: seven bits in each, lowest first, with the top bit set in all but the last. */
    default void putNumber(long value) {
        long rest = value;
        for (; (rest >>> 7) != 0; rest >>>= 7) {
            putByte((int) rest | 0x80);
        }
        putByte((int) rest);
    }

    /** The bytes alone. */
    void putBytes(byte[] source, int offset, int length);

    /** The length as a number, then the bytes. */
    default void putSlice(Slice slice) {
        putNumber(slice.length());
        putBytes(slice.array(), slice.offset(), slice.length());
    }
}
