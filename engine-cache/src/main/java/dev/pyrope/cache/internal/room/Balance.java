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
    /** The runs that get a second chance before a class with nothing to evict becomes less considerate. */
    private static final int MOST_OFFERS = 64;

    private final Arena arena;
    private final List<SlabClass> classes;
    private final Vacating vacating;
    private int lastResorts;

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
            long bytes = costToMove(first, needy, rich);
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
        if (oldest.age() <= age + age / 2 + needy.pagesPerSpan || !tryGive(needy, oldest, true)) {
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
        for (int offers = 0; offers < 2 * MOST_OFFERS; offers++) {
            SlabClass oldest = oldestBut(needy);
            if (oldest != needy && tryGive(needy, oldest, offers < MOST_OFFERS)) {
                return true;
            }
        }
        int first = Math.floorMod(lastResorts++, arena.slabPages() / pages) * pages;
        Span there = arena.spanAt(first);
        return (there != null && there.owner == needy)
                || vacating.tryVacate(first, pages, true, null, needy::takeReserved);
    }

    /**
     * Empties the run of pages that a class's oldest span starts in, or gives it a second chance. It gets that if it has
     * recent items that could go nowhere else, or, if they are to be spared, many items in use.
     */
    private boolean tryGive(SlabClass needy, SlabClass oldest, boolean sparesHot) {
        Span donor = oldest.oldestSpan();
        if (donor == null) {
            return false;
        }
        int pages = needy.pagesPerSpan;
        int first = donor.firstPage / pages * pages;
        if (first + pages > arena.slabPages()) {
            oldest.passOver(donor);
            return false;
        }
        List<Span> spans = arena.spansIn(first, pages);
        if (spans.stream().noneMatch(span -> isWorthKeeping(span, pages, sparesHot))) {
            return vacating.tryVacate(first, pages, true, donor, needy::takeReserved);
        }
        for (Span span : spans) {
            if (span.equals(donor) || !span.owner.isYoung(span)) {
                span.owner.passOver(span);
            }
        }
        return false;
    }

    private static boolean isWorthKeeping(Span span, int pages, boolean sparesHot) {
        SlabClass owner = span.owner;
        boolean isStranded = owner.spans() <= Math.max(1, pages / owner.pagesPerSpan);
        return (isStranded && owner.isYoung(span)) || ((isStranded || sparesHot) && owner.isHot(span));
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
    private long costToMove(int first, SlabClass needy, Set<SlabClass> rich) {
        long bytes = 0;
        for (int page = first; page < first + needy.pagesPerSpan; page++) {
            Span span = arena.spanAt(page);
            if (span != null) {
                SlabClass owner = span.owner;
                boolean needsFreePages = !rich.contains(owner);
                if (needsFreePages
                        && (arena.freePages() < needy.pagesPerSpan || owner.pagesPerSpan >= needy.pagesPerSpan)) {
                    return Long.MAX_VALUE;
                }
                // A longer span is less likely to find a place, so it is charged in full for each of its pages.
                bytes += (long) span.used() * owner.chunkSize / (needsFreePages ? 1 : owner.pagesPerSpan);
            }
        }
        return bytes;
    }
}
