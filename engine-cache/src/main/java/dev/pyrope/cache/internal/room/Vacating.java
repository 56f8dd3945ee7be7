package dev.pyrope.cache.internal.room;

import dev.pyrope.WouldBlockException;
import dev.pyrope.cache.internal.slab.SlabClass;
import dev.pyrope.cache.internal.slab.Span;
import dev.pyrope.internal.memory.RawMemory;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Empties a run of pages. Their items move to other chunks of their classes, so that what is lost is what those classes
 * would have evicted next. For one thread at a time, which holds no shard and no chunk.
 */
final class Vacating {
    private final Engine engine;
    private final Expiry expiry;
    private final Backlink mover;
    private final Backlink victim;
    private volatile long runs;

    Vacating(Engine engine, Expiry expiry) {
        this.engine = engine;
        this.expiry = expiry;
        mover = new Backlink(engine);
        victim = new Backlink(engine);
    }

    /** The runs that were taken from slab classes. */
    long runs() {
        return runs;
    }

    /**
     * Empties the pages and hands them over. Returns false if an item has nowhere to go and may not be evicted.
     *
     * @param donor a span among them whose unused items are the oldest of all, and so not worth moving
     * @param take takes the pages, while they are reserved
     * @throws WouldBlockException if an item stays locked
     */
    @SuppressWarnings({"ReferenceEquality", "NonAtomicVolatileUpdate"})
    boolean tryVacate(int firstPage, int pages, boolean mayEvict, @Nullable Span donor, Runnable take) {
        List<Span> spans = engine.arena().reserve(firstPage, pages);
        spans.forEach(span -> span.owner.withdraw(span));
        try {
            if (!spans.stream().allMatch(span -> tryEmpty(span, mayEvict, span == donor))) {
                return false;
            }
            take.run();
            runs += spans.isEmpty() ? 0 : 1;
            return true;
        } finally {
            spans.forEach(span -> span.owner.restore(span));
            engine.arena().endReservation();
        }
    }

    /** Goes round until the chunks that other writers are using have been let go. */
    private boolean tryEmpty(Span span, boolean mayEvict, boolean isDonor) {
        long now = engine.clock().millis();
        for (int waits = 0; !span.owner.hasReleased(span); waits = Patience.pause(waits)) {
            for (int number = 0; number < span.carved() && span.used() > 0; number++) {
                long chunk = span.chunk(number);
                if (mover.tryLock(chunk, span.owner.chunkSize, null)) {
                    try {
                        if (span.used() > 0 && !tryRemove(span, chunk, now, mayEvict, isDonor)) {
                            return false;
                        }
                    } finally {
                        mover.unlock();
                    }
                }
            }
        }
        return true;
    }

    private boolean tryRemove(Span span, long item, long now, boolean mayEvict, boolean isDonor) {
        SlabClass owner = span.owner;
        boolean isUsed = engine.arena().recency().isUsed(item);
        boolean hasExpired = Expiry.hasExpired(item, now);
        long copy = hasExpired ? 0 : tryFindChunk(owner, mayEvict && (isUsed || !isDonor));
        if (copy != 0) {
            RawMemory.copy(item, copy, owner.chunkSize);
            mover.replace(copy);
            expiry.note(copy);
            if (isUsed) {
                engine.arena().recency().markUsed(copy);
            }
        } else if (hasExpired) {
            mover.remove();
            expiry.countReclaimed();
        } else if (mayEvict) {
            mover.remove();
            owner.countEviction();
        } else {
            return false;
        }
        owner.free(span, item);
        return true;
    }

    private long tryFindChunk(SlabClass owner, boolean mayEvict) {
        return mayEvict
                ? owner.tryTakeOrEvict(chunk -> victim.tryUnlink(chunk, owner.chunkSize, mover.shard()), false)
                : owner.tryTake();
    }
}
