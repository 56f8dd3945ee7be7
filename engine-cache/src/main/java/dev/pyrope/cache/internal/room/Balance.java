package dev.pyrope.cache.internal.room;

import dev.pyrope.cache.internal.slab.Arena;
import dev.pyrope.cache.internal.slab.SlabClass;
import dev.pyrope.cache.internal.slab.Span;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Decides whether a full slab class evicts its own items or takes another's memory. It takes what is spare, and then from
 * a class whose unused items stay much longer than its own. So ages even out, as they would under one LRU list. For one
 * thread at a time, which holds no shard and no chunk.
 */
final class Balance {
    /** The spans that get a second chance before a class with nothing to evict takes one regardless. */
    private static final int MOST_OFFERS = 64;

    private final Arena arena;
    private final List<SlabClass> classes;
    private final Vacating vacating;

    Balance(Engine engine, Vacating vacating) {
        arena = engine.arena();
        classes = engine.slabs().classes();
        this.vacating = vacating;
    }

    /** Gives the class a span, if that takes no eviction. */
    boolean tryGiveSpare(SlabClass needy) {
        Set<SlabClass> rich = new HashSet<>();
        for (SlabClass each : classes) {
            if (each.freeChunks() > each.chunksPerSpan) {
                rich.add(each);
            }
        }
        int pages = needy.pagesPerSpan;
        if (rich.isEmpty() && arena.freePages() < pages) {
            return false;
        }
        int best = -1;
        long least = Long.MAX_VALUE;
        for (int first = 0; first + pages <= arena.slabPages(); first += pages) {
            long bytes = bytesToMove(first, pages, rich);
            if (bytes < least) {
                least = bytes;
                best = first;
            }
        }
        return best >= 0 && vacating.tryVacate(best, pages, false, null, needy::takeReserved);
    }

    /** Gives the class a span at another's cost, or leave to evict its own items. */
    void giveOrGrant(SlabClass needy) {
        long age = needy.age();
        SlabClass oldest = oldestBut(needy);
        if (oldest.age() <= age + age / 2 + needy.pagesPerSpan || !tryGive(needy, oldest)) {
            needy.grantCredit();
        }
    }

    /** Finds a span for a class that has nothing to evict. Returns false if no other would fit in the arena. */
    @SuppressWarnings("ReferenceEquality")
    boolean tryGiveRegardless(SlabClass needy) {
        int pages = needy.pagesPerSpan;
        if (needy.spans() >= arena.slabPages() / pages) {
            return false;
        }
        for (int offers = 0; offers < MOST_OFFERS; offers++) {
            SlabClass oldest = oldestBut(needy);
            if (oldest != needy && tryGive(needy, oldest)) {
                return true;
            }
        }
        return vacating.tryVacate(firstRunNotOf(needy), pages, true, null, needy::takeReserved);
    }

    @SuppressWarnings("ReferenceEquality")
    private int firstRunNotOf(SlabClass needy) {
        Span first = arena.spanAt(0);
        return first != null && first.owner == needy && 2 * needy.pagesPerSpan <= arena.slabPages()
                ? needy.pagesPerSpan
                : 0;
    }

    /** Empties the run of pages that a class's oldest span starts in, unless that would cost items that are in use. */
    private boolean tryGive(SlabClass needy, SlabClass oldest) {
        Span donor = oldest.oldestSpan();
        if (donor == null) {
            return false;
        }
        int pages = needy.pagesPerSpan;
        int first = donor.firstPage / pages * pages;
        if (first + pages > arena.slabPages() || hasHotSpan(first, pages)) {
            oldest.passOver(donor);
            return false;
        }
        return vacating.tryVacate(first, pages, true, donor, needy::takeReserved);
    }

    private boolean hasHotSpan(int first, int pages) {
        for (int page = first; page < first + pages; ) {
            Span span = arena.spanAt(page);
            if (span != null && span.owner.isHot(span)) {
                return true;
            }
            page = span == null ? page + 1 : span.firstPage + span.owner.pagesPerSpan;
        }
        return false;
    }

    @SuppressWarnings("ReferenceEquality")
    private SlabClass oldestBut(SlabClass needy) {
        SlabClass oldest = needy;
        long greatest = -1;
        for (SlabClass each : classes) {
            long age = each == needy ? -1 : each.age();
            if (age > greatest) {
                greatest = age;
                oldest = each;
            }
        }
        return oldest;
    }

    /** About the bytes of a run's items, or the largest number if some have nowhere to go. */
    private long bytesToMove(int first, int pages, Set<SlabClass> rich) {
        long bytes = 0;
        for (int page = first; page < first + pages; page++) {
            Span span = arena.spanAt(page);
            if (span != null) {
                SlabClass owner = span.owner;
                if (!rich.contains(owner) && (owner.pagesPerSpan > 1 || arena.freePages() < pages)) {
                    return Long.MAX_VALUE;
                }
                bytes += (long) span.used() * owner.chunkSize / owner.pagesPerSpan;
            }
        }
        return bytes;
    }
}
