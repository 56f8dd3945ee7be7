package dev.pyrope.internal.log;

import dev.pyrope.internal.memory.Budget;
import dev.pyrope.internal.memory.Priority;
import dev.pyrope.internal.memory.RawMemory;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Keys and values too large for a slot, each in an allocation of its own. Records count their references, so moving a
 * record copies none of its blobs.
 *
 * <pre>
 * | references (8) | length (4) | capacity (4) | bytes, padded to a multiple of 8 |
 * </pre>
 */
public final class Blobs {
    public static final int HEADER = 16;

    private static final int LENGTH = 8;
    private static final int CAPACITY = 12;

    private final Budget budget;
    private final AtomicLong bytes = new AtomicLong();

    Blobs(Budget budget) {
        this.budget = budget;
    }

    public static long data(long blob) {
        return blob + HEADER;
    }

    public static int length(long blob) {
        return RawMemory.getInt(blob + LENGTH);
    }

    /** Where the length and the capacity lie. */
    public static long sizes(long blob) {
        return blob + LENGTH;
    }

    static void setLength(long blob, int length) {
        RawMemory.putInt(blob + LENGTH, length);
    }

    public static int capacity(long blob) {
        return RawMemory.getInt(blob + CAPACITY);
    }

    static long footprint(long blob) {
        return footprintFor(capacity(blob));
    }

    static long footprintFor(int capacity) {
        return HEADER + ((capacity + Long.BYTES - 1L) & -Long.BYTES);
    }

    static long retain(long blob) {
        RawMemory.getAndAddLong(blob, 1);
        return blob;
    }

    /** A blob with one reference and undefined bytes, or 0 if there is no room. */
    long tryAllocate(int length, int capacity, Priority priority) {
        long blob = budget.tryAllocate(footprintFor(capacity), priority);
        return blob == 0 ? 0 : start(blob, length, capacity);
    }

    /** Like {@link #tryAllocate}, but see {@link Budget#allocateAnyway}. */
    public long allocateAnyway(int length, int capacity) {
        return start(budget.allocateAnyway(footprintFor(capacity)), length, capacity);
    }

    /** Drops a reference. Does nothing for 0. */
    public void release(long blob) {
        if (blob != 0 && RawMemory.getAndAddLong(blob, -1) == 1) {
            long footprint = footprint(blob);
            bytes.addAndGet(-footprint);
            budget.free(blob, footprint);
        }
    }

    long bytes() {
        return bytes.get();
    }

    private long start(long blob, int length, int capacity) {
        RawMemory.putLong(blob, 1);
        setLength(blob, length);
        RawMemory.putInt(blob + CAPACITY, capacity);
        bytes.addAndGet(footprint(blob));
        return blob;
    }
}
