package dev.pyrope.objects.internal.sketch;

import dev.pyrope.MutableValue;
import dev.pyrope.Value;
import dev.pyrope.objects.InvalidSketchException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * The start of a sketch, which its registers follow.
 *
 * <pre>
 *  0       4      5        8                                16
 *  | "HYLL" | form | unused | last estimate, little-endian |
 * </pre>
 *
 * The form is 0 for {@link Dense} and 1 for {@link Sparse}. The estimate's top bit says that it is stale.
 */
final class Header {
    static final int BYTES = 16;
    static final int REGISTERS = 1 << Observation.REGISTER_BITS;

    private static final int MAGIC = 'H' | 'Y' << 8 | 'L' << 16 | 'L' << 24;
    private static final int FORM = 4;
    private static final byte DENSE = 0;
    private static final byte SPARSE = 1;
    private static final int ESTIMATE = 8;

    private Header() {}

    /** The header of a sparse sketch, at the start of a zeroed array of this length. */
    static byte[] startSparse(int length) {
        return ByteBuffer.allocate(length)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(MAGIC)
                .put(SPARSE)
                .array();
    }

    /** A dense sketch with the header of this sparse one, and all its registers zero. */
    static byte[] startDense(byte[] sparse) {
        byte[] dense = new byte[Dense.LENGTH];
        System.arraycopy(sparse, 0, dense, 0, BYTES);
        dense[FORM] = DENSE;
        return dense;
    }

    /** Throws unless the value starts as a sketch does. */
    static void check(Value value) {
        boolean isMarked = value.length() >= BYTES && value.getInt(0) == MAGIC;
        if (!isMarked
                || (value.getByte(FORM) != SPARSE
                        && (value.getByte(FORM) != DENSE || value.length() != Dense.LENGTH))) {
            throw new InvalidSketchException(false);
        }
    }

    /** Tells the two forms apart, or throws if the value has neither. */
    static boolean isDense(Value value) {
        check(value);
        return value.getByte(FORM) == DENSE;
    }

    /** The last estimate, which is negative if it is stale. */
    static long estimate(Value value) {
        return value.getLong(ESTIMATE);
    }

    static void estimate(MutableValue value, long estimate) {
        value.putLong(ESTIMATE, estimate);
    }

    /** Writes only if it must, because the log takes all that lies between the first and the last byte written. */
    static void markStale(MutableValue value) {
        if (estimate(value) >= 0) {
            estimate(value, estimate(value) | Long.MIN_VALUE);
        }
    }
}
