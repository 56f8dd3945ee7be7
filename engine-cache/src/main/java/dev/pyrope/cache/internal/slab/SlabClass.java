package dev.pyrope.cache.internal.slab;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/** The chunks of one size. Its lock may be taken under a shard's, and its holder waits for no lock but the arena's. */
public final class SlabClass {
    public final int chunkSize;
    public final int pagesPerSpan;
    public final int chunksPerSpan;

    private final Arena arena;
    private final Clock clock;
    private final List<Span> vacant = new ArrayList<>();
    private final LongAdder evicted = new LongAdder();

    // Of the attached spans. Written under the lock.
    private int spans;
    private long usedChunks;

    /** The evictions that are left until it is asked again whether the class should have more memory instead. */
    private int credit;

    SlabClass(Arena arena, int chunkSize, int pagesPerSpan) {
        this.arena = arena;
        this.chunkSize = chunkSize;
        this.pagesPerSpan = pagesPerSpan;
        chunksPerSpan = (int) (spanBytes() / chunkSize);
        clock = new Clock(arena);
    }

    public long spanBytes() {
        return (long) pagesPerSpan * arena.pageSize();
    }

    public synchronized int spans() {
        return spans;
    }

    public synchronized long usedChunks() {
        return usedChunks;
    }

    public synchronized long freeChunks() {
        return (long) spans * chunksPerSpan - usedChunks;
    }

    public long evicted() {
        return evicted.sum();
    }

    public void countEviction() {
        evicted.increment();
    }

    /** Whether there is a free chunk, if need be in a new span of free pages. */
    public synchronized boolean tryHaveRoom() {
        if (vacant.isEmpty()) {
            Span span = arena.tryTake(this);
            if (span != null) {
                attach(span);
            }
        }
        return !vacant.isEmpty();
    }

    /** A free chunk, or 0. One that was freed may lie just before the hand, so it starts as used. */
    public synchronized long tryTake() {
        if (!tryHaveRoom()) {
            return 0;
        }
        Span span = vacant.get(vacant.size() - 1);
        boolean wasFreed = span.hasFreedChunk();
        long chunk = span.take();
        if (wasFreed) {
            arena.recency().markUsed(chunk);
        } else {
            span.visitedAt = arena.time();
        }
        usedChunks++;
        if (span.isFull()) {
            removeVacant(span);
        }
        return chunk;
    }

    /**
     * A free chunk or a victim's, or 0.
     *
     * @param tryUnlink takes a victim out of the index, unless that would mean waiting
     * @param needsCredit whether to stop once {@link #grantCredit} is due
     */
    public synchronized long tryTakeOrEvict(LongPredicate tryUnlink, boolean needsCredit) {
        long chunk = tryTake();
        if (chunk != 0 || (needsCredit && credit == 0)) {
            return chunk;
        }
        chunk = clock.tryEvict(tryUnlink);
        if (chunk != 0) {
            credit -= needsCredit ? 1 : 0;
            countEviction();
        }
        return chunk;
    }

    /** Allows a span's worth of evictions. */
    public synchronized void grantCredit() {
        arena.advanceTime(credit == 0 ? pagesPerSpan : 0);
        credit = chunksPerSpan;
    }

    /** Takes back a chunk that no index entry leads to. A span that is left empty goes back to the arena. */
    public synchronized void free(Span span, long chunk) {
        if (span.isAttached && span.isFull()) {
            addVacant(span);
        }
        usedChunks -= span.isAttached ? 1 : 0;
        arena.recency().markUnused(chunk);
        span.giveBack(chunk);
        if (span.used() == 0) {
            detach(span);
            arena.release(span);
        }
    }

    /** How long, by {@link Arena#time}, an unused item stays in this class; -1 if it has none. */
    public synchronized long age() {
        Span oldest = clock.oldest();
        return oldest == null ? -1 : arena.time() - oldest.visitedAt;
    }

    /** The span whose items have had the longest to be used. */
    public synchronized @Nullable Span oldestSpan() {
        return clock.oldest();
    }

    /** Whether so many of a span's items are in use that the class could not keep them without it. */
    public synchronized boolean isHot(Span span) {
        return arena.recency().countUsed(span) > (spans == 1 ? 0 : span.used() / 2);
    }

    /** Whether a span has had a new item, or a second chance, within the last quarter of the cache's turnover. */
    public synchronized boolean isYoung(Span span) {
        return arena.time() - span.visitedAt < arena.slabPages() / 4;
    }

    /** Gives a whole span a second chance, as the hand does an item. */
    public synchronized void passOver(Span span) {
        if (span.isAttached) {
            arena.recency().clear(span);
            clock.remove(span);
            clock.add(span);
        }
    }

    /** Gives out no more of a span's chunks, so that it empties. */
    public synchronized void withdraw(Span span) {
        if (span.isAttached) {
            detach(span);
            if (span.used() == 0) {
                arena.release(span);
            }
        }
    }

    /** Undoes {@link #withdraw}, unless the span has emptied. */
    public synchronized void restore(Span span) {
        if (span.used() > 0) {
            attach(span);
        }
    }

    /** Whether a withdrawn span has gone back to the arena. */
    public synchronized boolean hasReleased(Span span) {
        return span.used() == 0;
    }

    /** Makes a span of the arena's reserved pages, which must be free. */
    public synchronized void takeReserved() {
        attach(arena.takeReserved(this));
    }

    synchronized void clear() {
        clock.clear();
        vacant.clear();
        spans = 0;
        usedChunks = 0;
        credit = 0;
    }

    private void attach(Span span) {
        span.isAttached = true;
        clock.add(span);
        spans++;
        usedChunks += span.used();
        if (!span.isFull()) {
            addVacant(span);
        }
    }

    private void detach(Span span) {
        if (span.isAttached) {
            span.isAttached = false;
            clock.remove(span);
            spans--;
            usedChunks -= span.used();
            if (!span.isFull()) {
                removeVacant(span);
            }
        }
    }

    private void addVacant(Span span) {
        span.vacancy = vacant.size();
        vacant.add(span);
    }

    private void removeVacant(Span span) {
        Span last = vacant.remove(vacant.size() - 1);
        if (span.vacancy < vacant.size()) {
            vacant.set(span.vacancy, last);
            last.vacancy = span.vacancy;
        }
    }
}
