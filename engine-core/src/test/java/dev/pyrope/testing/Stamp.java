package dev.pyrope.testing;

import dev.pyrope.Slice;
import dev.pyrope.Value;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * A value whose every byte follows from its owner, its version and its length. So a reader can tell one that is torn,
 * cut short or another key's.
 */
public record Stamp(int owner, int version, int length) {
    public static final int MIN_LENGTH = 3 * Integer.BYTES;

    /** Checks the whole value, and returns its stamp. */
    public static Stamp verify(int owner, Value value) {
        byte[] found = value.toByteArray();
        Stamp stamp = new Stamp(owner, ByteBuffer.wrap(found).getInt(Integer.BYTES), found.length);
        int offset = Arrays.mismatch(found, stamp.toBytes());
        if (offset >= 0) {
            throw new AssertionError("The value differs from " + stamp + " at offset " + offset);
        }
        return stamp;
    }

    public byte[] toBytes() {
        byte[] bytes = new byte[length];
        Arrays.fill(bytes, (byte) (31 * owner + version));
        ByteBuffer.wrap(bytes).putInt(owner).putInt(version).putInt(length);
        return bytes;
    }

    public Slice toSlice() {
        return Slice.of(toBytes());
    }
}
