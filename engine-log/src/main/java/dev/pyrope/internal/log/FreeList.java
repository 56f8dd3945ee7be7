package dev.pyrope.internal.log;

import java.util.Arrays;

/**
 * The log addresses of free slots of one size. The latest comes back first, while it is still in the processor's cache.
 * A slot that the list has no room for is left to compaction.
 */
final class FreeList {
    private static final int FIRST_CAPACITY = 16;
    private static final int MAX_CAPACITY = 16 << 10;

    private long[] addresses = new long[FIRST_CAPACITY];
    private int size;

    synchronized void push(long address) {
        if (size < addresses.length || (size < MAX_CAPACITY && tryGrow())) {
            addresses[size++] = address;
        }
    }

    /** A slot at or above the address, or 0. Slots below it can never be written again, and are forgotten. */
    long pop(long lowest) {
        return size == 0 ? 0 : popLocked(lowest); // a stale size costs one chance of reuse
    }

    /** Must not throw, because the caller is halfway through a change. */
    private boolean tryGrow() {
        try {
            addresses = Arrays.copyOf(addresses, 2 * size);
            return true;
        } catch (OutOfMemoryError e) {
            return false;
        }
    }

    private synchronized long popLocked(long lowest) {
        while (size > 0) {
            long address = addresses[--size];
            if (address >= lowest) {
                return address;
            }
        }
        return 0;
    }
}
