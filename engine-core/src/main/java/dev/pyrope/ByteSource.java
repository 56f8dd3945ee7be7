package dev.pyrope;

import java.util.Objects;

/**
 * What was written to a {@link ByteSink}. Valid only during its callback. To read past the end throws {@link
 * IndexOutOfBoundsException}.
 */
public interface ByteSource {
    /** The bytes that have not been read. */
    int remaining();

    /** From 0 to 255. */
    int getByte();

    long getLong();

    /** See {@link ByteSink#putNumber}. */
    default long getNumber() {
        long value = 0;
        for (int shift = 0; ; shift += 7) {
            int next = getByte();
            value |= (long) (next & 0x7f) << shift;
            if (next < 0x80) {
                return value;
            }
        }
    }

    void getBytes(byte[] target, int offset, int length);

    /** What {@link ByteSink#putSlice} wrote, in an array of its own. */
    default Slice getSlice() {
        byte[] bytes = new byte[(int) Objects.checkIndex(getNumber(), remaining() + 1L)];
        getBytes(bytes, 0, bytes.length);
        return Slice.of(bytes);
    }
}
