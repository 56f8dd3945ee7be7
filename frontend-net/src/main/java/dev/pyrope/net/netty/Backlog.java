package dev.pyrope.net.netty;

import io.netty.buffer.ByteBuf;

/**
 * A connection's unconsumed input, in one piece so that it can be parsed in place. Its array is small, or within a
 * constant factor of its bytes. Each byte is moved a constant number of times on average.
 */
final class Backlog {
    /** The longest array that every JVM can make. */
    static final int MAX_SIZE = Integer.MAX_VALUE - 8;

    /** An array up to this size is kept when it empties, because reads often end inside a short request. */
    static final int KEPT = 2048;

    private static final byte[] NONE = {};

    private byte[] array = NONE;
    private int from;
    private int to;

    byte[] array() {
        return array;
    }

    int from() {
        return from;
    }

    int size() {
        return to - from;
    }

    /** Replaces the contents with a copy of this range. */
    void set(byte[] bytes, int start, int end) {
        int length = end - start;
        if (length > array.length || array.length > KEPT) {
            array = length == 0 ? NONE : new byte[length];
        }
        System.arraycopy(bytes, start, array, 0, length);
        from = 0;
        to = length;
    }

    void clear() {
        set(NONE, 0, 0);
    }

    /** Adds the buffer's bytes. {@code expected} is a size that the backlog is likely to reach and not go far past. */
    void append(ByteBuf bytes, long expected) {
        int length = bytes.readableBytes();
        if (length > array.length - to) {
            makeRoom((long) size() + length, expected);
        }
        bytes.getBytes(bytes.readerIndex(), array, to, length);
        to += length;
    }

    /** Drops bytes from the front. */
    void consume(int length) {
        from += length;
        if (size() <= array.length / 8) {
            set(array, from, to);
        }
    }

    private void makeRoom(long needed, long expected) {
        if (needed > MAX_SIZE) {
            throw new OutOfMemoryError("a request can't be longer than 2 GB");
        }
        int size = size();
        // Growing by a quarter at least keeps the time linear when each of many arguments raises what is expected.
        long least = Math.max(needed, size + size / 4L);
        long wanted = expected > size ? Math.min(2L * size, expected + Driver.READ_SIZE) : 2L * size;
        byte[] target = least <= array.length ? array : new byte[(int) Math.min(MAX_SIZE, Math.max(least, wanted))];
        System.arraycopy(array, from, target, 0, size);
        array = target;
        from = 0;
        to = size;
    }
}
