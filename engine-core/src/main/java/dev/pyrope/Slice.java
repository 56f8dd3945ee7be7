package dev.pyrope;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.Objects;

/**
 * A range of a byte array, used to pass keys and values to a {@link Session}. It copies nothing and can be pointed at
 * another range, so one slice serves any number of operations. The store keeps no reference to it.
 *
 * <p>Not thread-safe. Equality is identity, because a slice changes.
 */
public final class Slice {
    private static final byte[] EMPTY = {};

    private byte[] array = EMPTY;
    private int offset;
    private int length;

    /** An empty slice, to be aimed with {@link #wrap}. */
    public Slice() {}

    /** A slice over the whole array. */
    public static Slice of(byte[] array) {
        return new Slice().wrap(array);
    }

    /** A slice over the text's UTF-8 bytes. */
    public static Slice of(String text) {
        return of(text.getBytes(UTF_8));
    }

    /** Points this slice at the whole array. */
    public Slice wrap(byte[] array) {
        return wrap(array, 0, array.length);
    }

    /**
     * Points this slice at a range.
     *
     * @throws IndexOutOfBoundsException if the range is not inside the array
     */
    public Slice wrap(byte[] array, int offset, int length) {
        Objects.checkFromIndexSize(offset, length, array.length);
        if (this.array != array) { // storing a reference costs a collector barrier
            this.array = array;
        }
        this.offset = offset;
        this.length = length;
        return this;
    }

    /** The array behind this slice, not a copy. */
    public byte[] array() {
        return array;
    }

    public int offset() {
        return offset;
    }

    public int length() {
        return length;
    }

    /** A copy of the range. */
    public byte[] toByteArray() {
        return Arrays.copyOfRange(array, offset, offset + length);
    }

    /** The range decoded as UTF-8. */
    @Override
    public String toString() {
        return new String(array, offset, length, UTF_8);
    }
}
