package dev.pyrope.resp.wire;

import dev.pyrope.Slice;
import java.util.Arrays;

/** Where the arguments of one or more requests lie in an array. Reusable. */
public final class Arguments {
    private static final byte[] NO_BYTES = {};

    private final int[] home;
    private byte[] bytes = NO_BYTES;

    /** The offset, then the length, of each argument. */
    private int[] bounds;

    private int size;

    /** A list that holds this many arguments without allocating. */
    public Arguments(int capacity) {
        home = new int[2 * capacity];
        bounds = home;
    }

    /** Empties the list, and takes later arguments to lie in this array. */
    public void reset(byte[] bytes) {
        this.bytes = bytes;
        bounds = home;
        size = 0;
    }

    /** Empties the list and lets go of its arrays, which may be large. */
    public void release() {
        reset(NO_BYTES);
    }

    public int size() {
        return size;
    }

    /** Points the slice at an argument, and returns it. */
    public Slice slice(int index, Slice slice) {
        return slice.wrap(bytes, bounds[2 * index], bounds[2 * index + 1]);
    }

    /** About how much of the heap this list and its bytes take. */
    public long footprint() {
        return 96L + bytes.length + (long) Integer.BYTES * bounds.length;
    }

    /** Keeps the list, whose bytes have been copied to this array. */
    void moveTo(byte[] bytes) {
        this.bytes = bytes;
    }

    void add(int offset, int length) {
        int at = 2 * size;
        if (at == bounds.length) {
            bounds = Arrays.copyOf(bounds, Math.max(16, 2 * at));
        }
        bounds[at] = offset;
        bounds[at + 1] = length;
        size++;
    }

    byte[] bytes() {
        return bytes;
    }

    int[] bounds() {
        return bounds;
    }
}
