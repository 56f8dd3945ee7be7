package dev.pyrope.internal.type;

import dev.pyrope.ByteSink;
import dev.pyrope.internal.callback.Lent;
import java.util.Arrays;
import java.util.Objects;

/**
 * Fills an array. It never fails for lack of memory, since its writer may be halfway through a change: it is {@linkplain
 * #isWhole not whole} then. Reusable, by one thread at a time.
 */
public final class ArraySink extends Lent implements ByteSink {
    private static final int USUAL_CAPACITY = 256;
    private static final int MOST_KEPT = 16 << 10;
    private static final int MOST_BYTES = Integer.MAX_VALUE - 16;

    private byte[] array = new byte[USUAL_CAPACITY];
    private int length;
    private boolean isWhole;
    private boolean isWritten;

    /** Starts a callback's use. A sink that keeps nothing only notes whether it was written to. */
    public void lend(boolean keeps) {
        length = 0;
        isWhole = keeps;
        isWritten = false;
        lend();
    }

    public boolean isWritten() {
        return isWritten;
    }

    /** Whether the array has all that was written. */
    public boolean isWhole() {
        return isWhole;
    }

    /** Says that what was written can't be relied on. */
    public void spoil() {
        isWhole = false;
    }

    public byte[] array() {
        return array;
    }

    public int length() {
        return length;
    }

    /** Lets go of a large array. */
    public void trim() {
        if (array.length > MOST_KEPT) {
            array = new byte[USUAL_CAPACITY];
        }
    }

    @Override
    public void putByte(int value) {
        if (hasRoom(Byte.BYTES)) {
            array[length++] = (byte) value;
        }
    }

    @Override
    public void putLong(long value) {
        if (hasRoom(Long.BYTES)) {
            for (int shift = 0; shift < Long.SIZE; shift += Byte.SIZE) {
                array[length++] = (byte) (value >>> shift);
            }
        }
    }

    @Override
    public void putBytes(byte[] source, int offset, int count) {
        Objects.checkFromIndexSize(offset, count, source.length);
        if (hasRoom(count)) {
            System.arraycopy(source, offset, array, length, count);
            length += count;
        }
    }

    private boolean hasRoom(int count) {
        checkLent();
        isWritten = true;
        if (isWhole && count > array.length - length) {
            isWhole = tryGrow((long) length + count);
        }
        return isWhole;
    }

    private boolean tryGrow(long needed) {
        try {
            array = Arrays.copyOf(array, (int) Math.min(Math.max(needed, 2L * array.length), MOST_BYTES));
            return needed <= array.length;
        } catch (OutOfMemoryError e) {
            return false;
        }
    }
}
