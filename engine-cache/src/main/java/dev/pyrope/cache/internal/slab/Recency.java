package dev.pyrope.cache.internal.slab;

import dev.pyrope.internal.memory.RawMemory;

/**
 * CLOCK's one bit for each item. It is found from the item's address alone, so a reader may set it for an item that has
 * just gone. Updates are not atomic either: a wrong bit only moves one eviction by a round.
 */
public final class Recency {
    /** No two items start within this many bytes, which is what makes a bit one item's own. */
    static final int SMALLEST_CHUNK = 32;

    static final int BYTES_PER_BYTE = SMALLEST_CHUNK * Byte.SIZE;

    private final long bits;
    private final long firstItem;

    Recency(long bits, long firstItem) {
        this.bits = bits;
        this.firstItem = firstItem;
    }

    public boolean isUsed(long item) {
        return (RawMemory.getByte(byteOf(item)) & bitOf(item)) != 0;
    }

    /** Writes only if it must, so that the readers of a hot item share its cache line. */
    public void markUsed(long item) {
        byte old = RawMemory.getByte(byteOf(item));
        if ((old & bitOf(item)) == 0) {
            RawMemory.putByte(byteOf(item), (byte) (old | bitOf(item)));
        }
    }

    public void markUnused(long item) {
        RawMemory.putByte(byteOf(item), (byte) (RawMemory.getByte(byteOf(item)) & ~bitOf(item)));
    }

    /** The address of the byte that holds an item's bit. */
    public long byteOf(long item) {
        return bits + ((item - firstItem) >>> 8);
    }

    void clear(Span span) {
        RawMemory.zero(byteOf(span.start), span.owner.spanBytes() / BYTES_PER_BYTE);
    }

    int countUsed(Span span) {
        int used = 0;
        for (long word = byteOf(span.start); word < byteOf(span.start + span.owner.spanBytes()); word += Long.BYTES) {
            used += Long.bitCount(RawMemory.getLong(word));
        }
        return used;
    }

    private static int bitOf(long item) {
        return 1 << ((item >>> 5) & 7);
    }
}
