package dev.pyrope.cache.internal.slab;

import java.util.concurrent.atomic.AtomicLong;

/** A run of pages that one {@link SlabClass} has cut into chunks. Guarded by that class's lock, but for the expiry. */
public final class Span {
    public static final long NEVER = Long.MAX_VALUE;

    private static final int NONE = -1;

    public final SlabClass owner;
    public final int firstPage;
    public final long start;

    /** No item here expires before this. */
    public final AtomicLong earliestExpiry = new AtomicLong(NEVER);

    /** The neighbours in the class's clock. */
    Span next = this;

    Span previous = this;

    /** The place among the class's spans that have a free chunk. */
    int vacancy;

    boolean isAttached;

    /** When, by {@link Arena#time}, the hand last passed or an item was added without its bit. */
    long visitedAt;

    private volatile int used;
    private int carved;
    private int firstFree = NONE;

    Span(SlabClass owner, int firstPage, long start) {
        this.owner = owner;
        this.firstPage = firstPage;
        this.start = start;
    }

    public int used() {
        return used;
    }

    /** A recent count of the chunks that have ever been used. The others hold rubbish. */
    public int carved() {
        return carved;
    }

    public long chunk(int number) {
        return start + (long) number * owner.chunkSize;
    }

    boolean isFull() {
        return used == owner.chunksPerSpan;
    }

    boolean hasFreedChunk() {
        return firstFree != NONE;
    }

    @SuppressWarnings("NonAtomicVolatileUpdate")
    long take() {
        used++;
        if (firstFree == NONE) {
            Item.markFree(chunk(carved), NONE);
            return chunk(carved++);
        }
        long chunk = chunk(firstFree);
        firstFree = Item.nextFree(chunk);
        return chunk;
    }

    @SuppressWarnings("NonAtomicVolatileUpdate")
    void giveBack(long chunk) {
        used--;
        Item.markFree(chunk, firstFree);
        firstFree = (int) ((chunk - start) / owner.chunkSize);
    }
}
