package dev.pyrope.cache.internal.slab;

import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/**
 * One class's spans as a ring, with CLOCK's hand on a chunk. A new item takes its victim's place, just behind the hand,
 * and so has a whole round in which to be used. Guarded by the class's lock.
 */
final class Clock {
    /** Bounds one eviction's time when nearly every item has been used. */
    private static final int MOST_CHANCES = 1 << 20;

    /** Victims that are in use by other writers, after which the caller backs off. */
    private static final int MOST_REFUSALS = 64;

    private final Arena arena;
    private final Recency recency;
    private @Nullable Span current;
    private int hand;

    Clock(Arena arena) {
        this.arena = arena;
        recency = arena.recency();
    }

    /** Adds a span as the last that the hand will reach. */
    void add(Span span) {
        Span first = current == null ? span : current;
        Span last = current == null ? span : current.previous;
        span.next = first;
        span.previous = last;
        last.next = span;
        first.previous = span;
        span.visitedAt = arena.time();
        current = first;
    }

    @SuppressWarnings("ReferenceEquality")
    void remove(Span span) {
        if (span == current) {
            current = span.next == span ? null : span.next;
            hand = 0;
        }
        span.previous.next = span.next;
        span.next.previous = span.previous;
    }

    /** The span whose items have had the longest to be used. The hand's own may hold items of a moment ago. */
    @Nullable
    Span oldest() {
        return current == null || current.visitedAt <= current.next.visitedAt ? current : current.next;
    }

    /** Moves the hand to an unused item that the caller could unlink, and returns its chunk, or 0. */
    long tryEvict(LongPredicate tryUnlink) {
        for (int chances = 0, refusals = 0; current != null && refusals < MOST_REFUSALS; ) {
            Span span = current;
            long item = span.chunk(hand);
            if (++hand == span.owner.chunksPerSpan) {
                span.visitedAt = arena.time();
                current = span.next;
                hand = 0;
            }
            boolean isUsed = recency.isUsed(item);
            if (isUsed) {
                recency.markUnused(item);
            }
            if (!isUsed || ++chances > MOST_CHANCES) {
                if (tryUnlink.test(item)) {
                    span.visitedAt = arena.time();
                    Item.markFree(item, 0);
                    return item;
                }
                refusals++;
            }
        }
        return 0;
    }

    void clear() {
        current = null;
        hand = 0;
    }
}
