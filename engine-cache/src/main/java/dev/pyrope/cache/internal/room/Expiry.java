package dev.pyrope.cache.internal.room;

import dev.pyrope.cache.internal.slab.Item;
import dev.pyrope.cache.internal.slab.Span;
import dev.pyrope.internal.epoch.Housekeeper;
import java.lang.invoke.VarHandle;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/**
 * Reclaims expired items that nobody asks for. Each span knows when its first item expires, and a round sweeps the spans
 * whose time has come. One thread at a time sweeps; the other methods are for any.
 */
public final class Expiry {
    /** Sweeping in vain takes at most this part of the time, in spells of a few milliseconds. */
    private static final int REST_FACTOR = 10;

    /** A sweep is in vain unless this part of its span had expired. */
    private static final int WORTHWHILE_PART = 16;

    private final Engine engine;
    private final Backlink backlink;
    private final LongAdder reclaimed = new LongAdder();

    /** No span that the round has passed has an item that expires before this. */
    private final AtomicLong earliest = new AtomicLong(Span.NEVER);

    /** Where the round goes on, or 0 between rounds. */
    private volatile int nextPage;

    private volatile long restUntilNanos = System.nanoTime();

    Expiry(Engine engine) {
        this.engine = engine;
        backlink = new Backlink(engine);
    }

    public long reclaimed() {
        return reclaimed.sum();
    }

    public void countReclaimed() {
        reclaimed.increment();
    }

    /** Called, with its key locked, once an item that may have an expiry is complete. */
    public void note(long item) {
        if (Item.hasExpiry(Item.header(item))) {
            VarHandle.fullFence(); // a sweep that resets a time before this reads it will see the item
            note(engine.arena().spanOf(item), Item.expiresAt(item));
        }
    }

    /** Whether a sweep may find something, and is not resting. */
    public boolean isDue() {
        return isPending() && System.nanoTime() - restUntilNanos >= 0;
    }

    /** Whether a sweep may find something. */
    boolean isPending() {
        long time = earliest.get();
        return nextPage != 0 || (time != Span.NEVER && engine.clock().millis() > time);
    }

    /** Sweeps the round's next span that is due, if it has one. */
    @SuppressWarnings("NonAtomicVolatileUpdate") // one thread at a time
    void sweepSome() {
        long started = System.nanoTime();
        long now = engine.clock().millis();
        int page = nextPage;
        if (page == 0) {
            reset(earliest);
        }
        nextPage = Math.max(1, page); // so that writers join this round, and evict nothing meanwhile
        Span due = nextDue(page, now);
        int found = due == null ? 0 : sweep(due, now);
        nextPage = due == null ? 0 : due.firstPage + due.owner.pagesPerSpan;
        if (due == null || found < due.carved() / WORTHWHILE_PART) {
            long ended = System.nanoTime();
            long rested = Math.min(ended - restUntilNanos, Housekeeper.TICK_NANOS);
            restUntilNanos = ended - rested + (ended - started) * REST_FACTOR;
        }
    }

    private @Nullable Span nextDue(int from, long now) {
        for (int page = from; page < engine.arena().slabPages(); page++) {
            Span span = engine.arena().spanAt(page);
            if (span != null) {
                long time = span.earliestExpiry.get();
                if (now > time) {
                    return span;
                }
                lower(earliest, time);
            }
        }
        return null;
    }

    /** The span may be freed and its pages reused meanwhile, so it trusts nothing until the index confirms it. */
    private int sweep(Span span, long now) {
        reset(span.earliestExpiry);
        long soonest = Span.NEVER;
        int found = 0;
        for (int number = 0; number < span.carved(); number++) {
            long chunk = span.chunk(number);
            long expiresAt = guessExpiry(chunk, span.owner.chunkSize);
            if (now > expiresAt && tryReclaim(chunk, span.owner.chunkSize, now)) {
                found++;
            } else {
                soonest = Math.min(soonest, expiresAt);
            }
        }
        note(span, soonest);
        return found;
    }

    private boolean tryReclaim(long chunk, int chunkSize, long now) {
        if (!backlink.tryLock(chunk, chunkSize, null)) {
            return false;
        }
        try {
            boolean hasExpired = hasExpired(chunk, now);
            if (hasExpired) {
                backlink.remove();
                engine.slabs().free(chunk);
                countReclaimed();
            }
            return hasExpired;
        } finally {
            backlink.unlock();
        }
    }

    static boolean hasExpired(long item, long now) {
        return Item.hasExpiry(Item.header(item)) && now > Item.expiresAt(item);
    }

    private static long guessExpiry(long chunk, int chunkSize) {
        int header = Item.header(chunk);
        if (!Item.isLive(header) || !Item.hasExpiry(header)) {
            return Span.NEVER;
        }
        long trailer = Item.trailer(chunk, header);
        return trailer > chunk && trailer < chunk + chunkSize ? Item.expiresAt(trailer, header) : Span.NEVER;
    }

    private void note(Span span, long expiresAt) {
        lower(span.earliestExpiry, expiresAt);
        lower(earliest, expiresAt);
    }

    private static void reset(AtomicLong time) {
        time.set(Span.NEVER);
        VarHandle.fullFence(); // pairs with the one in note
    }

    private static void lower(AtomicLong time, long to) {
        if (to < time.get()) {
            time.accumulateAndGet(to, Math::min);
        }
    }
}
