package dev.pyrope.net;

import java.util.Arrays;
import java.util.Objects;

/**
 * Bytes on their way to a client, written with plain array stores. Used by one thread at a time.
 *
 * <pre>{@code
 * byte[] array = output.ensure(2);
 * int at = output.position();
 * array[at] = 'o';
 * array[at + 1] = 'k';
 * output.position(at + 2);
 * }</pre>
 *
 * <p>Nothing is sent while a handler or task runs, so until it returns it may go back to an earlier position, to patch
 * a length or to drop half a reply.
 */
public final class Output {
    /** The longest array that every JVM can make. */
    private static final int MAX_CAPACITY = Integer.MAX_VALUE - 8;

    /** Room left after a large value for what ends its reply, which would otherwise cost a second copy. */
    private static final int SLACK = 1024;

    /** Past this capacity the array grows by a quarter, because doubling would waste too much. */
    private static final int DOUBLING_LIMIT = 16 << 20;

    private final byte[] home;
    private byte[] array;
    private int position;
    private int fullAt = Integer.MAX_VALUE;

    /** An empty buffer that is never {@linkplain #isFull() full}, such as a worker needs to build a reply in. */
    public Output() {
        this(256);
    }

    /** An empty buffer that returns to this capacity at each {@link #reset}. */
    public Output(int capacity) {
        home = new byte[capacity];
        array = home;
    }

    /**
     * Makes room for this many bytes after the position, and returns the array, which may be a new one.
     *
     * @throws OutOfMemoryError if the heap, or an array, can't hold them; the buffer is then unchanged
     */
    public byte[] ensure(int bytes) {
        byte[] current = array;
        return bytes <= current.length - position ? current : grow(bytes);
    }

    /** The array that holds the bytes from index 0 to the position. Valid until room is next made. */
    public byte[] array() {
        return array;
    }

    /** The index of the next byte to write, which is also the number written. */
    public int position() {
        return position;
    }

    /** Moves the position, forward over bytes stored in the array or back to drop some. */
    public void position(int position) {
        this.position = position;
    }

    /** Whether the handler should return after the present request, so that the client can catch up. */
    public boolean isFull() {
        return position >= fullAt;
    }

    public void write(byte value) {
        ensure(1)[position++] = value;
    }

    public void write(byte[] bytes) {
        write(bytes, 0, bytes.length);
    }

    public void write(byte[] bytes, int offset, int length) {
        Objects.checkFromIndexSize(offset, length, bytes.length);
        System.arraycopy(bytes, offset, ensure(length), position, length);
        position += length;
    }

    /** Appends the bytes of another buffer and empties it. A large reply moves to an empty buffer without a copy. */
    public void takeFrom(Output other) {
        if (position == 0 && other.hasGrown() && other.position > array.length) {
            array = other.array;
            position = other.position;
        } else {
            write(other.array, 0, other.position);
        }
        other.reset(other.fullAt);
    }

    /** For transports: whether the array is one that {@link #reset} lets go of, so that it can be kept uncopied. */
    @SuppressWarnings("ReferenceEquality")
    public boolean hasGrown() {
        return array != home;
    }

    /** For transports: empties the buffer, returns to the first array, and sets the position at which it is full. */
    public void reset(int fullAt) {
        if (hasGrown()) {
            array = home;
        }
        this.position = 0;
        this.fullAt = fullAt;
    }

    private byte[] grow(int bytes) {
        long needed = (long) position + bytes;
        if (needed > MAX_CAPACITY) {
            throw new OutOfMemoryError("a reply can't be longer than 2 GB");
        }
        long stepped = (long) array.length + (array.length < DOUBLING_LIMIT ? array.length : array.length / 4);
        array = Arrays.copyOf(array, (int) Math.min(MAX_CAPACITY, Math.max(needed + SLACK, stepped)));
        return array;
    }
}
