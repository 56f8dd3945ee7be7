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

    private final HeapValues heapValues;

    Blobs(Budget budget) {
        this.budget = budget;
        heapValues = new HeapValues(budget, this);
    }

    public HeapValues heapValues() {
        return heapValues;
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

    public static void setLength(long blob, int length) {
        RawMemory.putInt(blob + LENGTH, length);
    }

    public static int capacity(long blob) {
        return RawMemory.getInt(blob + CAPACITY);
    }

    static void setCapacity(long blob, int capacity) {
        RawMemory.putInt(blob + CAPACITY, capacity);
    }

    public static long footprint(long blob) {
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

    /**
     * Like {@link #tryAllocate}, but see {@link Budget#allocateAnyway}. An object's image has the object's size as its
     * capacity, and may be longer than that.
     */
    public long allocateAnyway(int length, int capacity) {
        long size = footprintFor(Math.max(length, capacity));
        long blob = budget.allocateAnyway(size);
        budget.charge(footprintFor(capacity) - size);
        return start(blob, length, capacity);
    }

    /** An empty {@linkplain HeapValues stub}. */
    long allocateStub() {
        long stub = allocateAnyway(0, 0);
        heapValues.enrol(stub);
        return stub;
    }

    /** Drops a reference. Does nothing for 0. */
    public void release(long blob) {
        if (blob != 0 && RawMemory.getAndAddLong(blob, -1) == 1) {
            if (HeapValues.isStub(blob)) {
                heapValues.discharge(blob);
            }
            long footprint = footprint(blob);
            bytes.addAndGet(-footprint);
            budget.free(blob, footprint);
        }
    }

    long bytes() {
        return bytes.get() + heapValues.bytes();
    }

    private long start(long blob, int length, int capacity) {
        RawMemory.putLong(blob, 1);
        setLength(blob, length);
        setCapacity(blob, capacity);
        bytes.addAndGet(footprint(blob));
        return blob;
    }
}
