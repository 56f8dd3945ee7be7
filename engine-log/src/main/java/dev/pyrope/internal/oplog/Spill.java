package dev.pyrope.internal.oplog;

import dev.pyrope.internal.memory.RawMemory;
import java.util.ArrayDeque;

/**
 * The bytes of a large entry. They lie outside the heap, which may be far smaller than a transaction, and go back to the
 * system as soon as they are read. One thread at a time owns a spill, and must read it to its end or {@link #free} it.
 */
final class Spill {
    private final ArrayDeque<Block> blocks = new ArrayDeque<>();
    private long size;
    private int readOfFirst;
    private boolean incomplete;

    private record Block(long address, int length) {}

    /** All that was added, read or not. */
    long size() {
        return size;
    }

    /** Whether the system had no memory for some of the bytes. */
    boolean isIncomplete() {
        return incomplete;
    }

    void add(long address, int length) {
        long block = allocate(length, false);
        if (block != 0) {
            RawMemory.copy(address, block, length);
        }
    }

    void add(byte[] bytes, int length) {
        copy(bytes, length, allocate(length, false));
    }

    void addFirst(byte[] bytes) {
        copy(bytes, bytes.length, allocate(bytes.length, true));
    }

    /** Moves the next bytes into the array, and returns how many: fewer than asked for only at the end. */
    int read(byte[] target, int offset, int length) {
        int done = 0;
        while (done < length && !blocks.isEmpty()) {
            Block first = blocks.getFirst();
            int part = Math.min(length - done, first.length - readOfFirst);
            RawMemory.copyToArray(first.address + readOfFirst, target, offset + done, part);
            done += part;
            readOfFirst += part;
            if (readOfFirst == first.length) {
                freeFirst();
            }
        }
        return done;
    }

    /** Copies everything to the start of the array, and keeps it. */
    void copyTo(byte[] target) {
        int at = 0;
        for (Block block : blocks) {
            RawMemory.copyToArray(block.address, target, at, block.length);
            at += block.length;
        }
    }

    void free() {
        while (!blocks.isEmpty()) {
            freeFirst();
        }
    }

    private void freeFirst() {
        RawMemory.free(blocks.removeFirst().address);
        readOfFirst = 0;
    }

    private static void copy(byte[] bytes, int length, long block) {
        if (block != 0) {
            RawMemory.copyFromArray(bytes, 0, block, length);
        }
    }

    /** A new block's address, or 0 if there is nothing to keep or nowhere to keep it. */
    private long allocate(int length, boolean first) {
        size += length;
        if (length == 0 || incomplete) {
            return 0;
        }
        long address = RawMemory.tryAllocate(length);
        if (address == 0) {
            incomplete = true;
        } else if (first) {
            blocks.addFirst(new Block(address, length));
        } else {
            blocks.addLast(new Block(address, length));
        }
        return address;
    }
}
