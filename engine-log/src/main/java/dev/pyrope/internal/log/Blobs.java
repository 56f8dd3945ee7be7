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
final class Blobs {
    private static final int LENGTH = 8;
    private static final int CAPACITY = 12;
    private static final int DATA = 16;

    private final Budget budget;
    private final AtomicLong bytes = new AtomicLong();

    Blobs(Budget budget) {
        this.budget = budget;
    }

    static long data(long blob) {
        return blob + DATA;
    }

    static int length(long blob) {
        return RawMemory.getInt(blob + LENGTH);
    }

    static void setLength(long blob, int length) {
        RawMemory.putInt(blob + LENGTH, length);
    }

    static int capacity(long blob) {
        return RawMemory.getInt(blob + CAPACITY);
    }

    static long footprint(long blob) {
        return footprintFor(capacity(blob));
    }

    static long footprintFor(int capacity) {
        return DATA + ((capacity + Long.BYTES - 1L) & -Long.BYTES);
    }

    static long retain(long blob) {
        RawMemory.getAndAddLong(blob, 1);
        return blob;
    }

    /** A blob with one reference and undefined bytes, or 0 if there is no room. */
    long tryAllocate(int length, int capacity, Priority priority) {
        long blob = budget.tryAllocate(footprintFor(capacity), priority);
        if (blob != 0) {
            RawMemory.putLong(blob, 1);
            setLength(blob, length);
            RawMemory.putInt(blob + CAPACITY, capacity);
            bytes.addAndGet(footprint(blob));
        }
        return blob;
    }

    /** Drops a reference. Does nothing for 0. */
    void release(long blob) {
        if (blob != 0 && RawMemory.getAndAddLong(blob, -1) == 1) {
            long footprint = footprint(blob);
            bytes.addAndGet(-footprint);
            budget.free(blob, footprint);
        }
    }

    long bytes() {
        return bytes.get();
    }
}
