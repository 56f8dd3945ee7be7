package dev.pyrope.cache.internal.slab;

import dev.pyrope.internal.memory.Budget;
import dev.pyrope.internal.memory.Priority;
import dev.pyrope.internal.memory.Region;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * All of a cache's memory, as one allocation. Nothing in it goes back to the system before the cache closes, so a reader
 * that follows an outdated address finds rubbish but never a fault.
 *
 * <pre>
 * | recency bits | pages of slab classes, and free ones ... | &lt;-- pages of the index |
 * </pre>
 *
 * <p>A span of n pages starts at a multiple of n, so one class's spans can fill all pages without gaps. This object's
 * lock is taken last.
 */
public final class Arena {
    public static final int SMALLEST_PAGE = 16 << 10;

    private static final int LARGEST_PAGE = 1 << 20;
    private static final int USUAL_PAGES = 4096;

    private final Budget budget;
    private final Region region;
    private final long firstPage;
    private final int pageShift;
    private final Recency recency;
    private final @Nullable Span[] owners;
    private final BitSet taken = new BitSet();
    private final AtomicLong time = new AtomicLong();

    // Written under the lock.
    private volatile int slabPages;
    private volatile int freePages;
    private int reservedFrom;
    private int reservedTo;

    public Arena(long bytes) {
        budget = new Budget(bytes, 0, 0);
        Region whole = budget.tryAllocateRegion(bytes, Priority.ORDINARY);
        if (whole == null) {
            throw new OutOfMemoryError("The system can't reserve " + bytes + " bytes for the cache");
        }
        region = whole;
        long pageSize = Math.max(SMALLEST_PAGE, Math.min(Long.highestOneBit(bytes / USUAL_PAGES), LARGEST_PAGE));
        pageShift = Long.numberOfTrailingZeros(pageSize);
        long bitBytes = (bytes / Recency.BYTES_PER_BYTE + pageSize - 1) & -pageSize;
        firstPage = region.address() + bitBytes;
        recency = new Recency(region.address(), firstPage);
        owners = new Span[(int) ((bytes - bitBytes) >>> pageShift)];
        clear();
    }

    /** Every item lies above this address, and less than {@link #size} from it. */
    public long base() {
        return region.address();
    }

    public long size() {
        return region.size();
    }

    public Recency recency() {
        return recency;
    }

    public int pageSize() {
        return 1 << pageShift;
    }

    /** The pages below the index's. */
    public int slabPages() {
        return slabPages;
    }

    public int freePages() {
        return freePages;
    }

    /** The clock by which classes are compared: about how many pages of items have been written. */
    public long time() {
        return time.get();
    }

    /** The span of an item that can't go meanwhile. */
    public Span spanOf(long item) {
        return Objects.requireNonNull(owners[(int) ((item - firstPage) >>> pageShift)]);
    }

    /** A recent owner of the page. */
    public @Nullable Span spanAt(int page) {
        return owners[page];
    }

    /** Keeps a run of pages from being given out, and returns the spans in it. One run at a time is reserved. */
    public synchronized List<Span> reserve(int from, int pages) {
        reservedFrom = from;
        reservedTo = from + pages;
        return spansIn(from, pages);
    }

    /** The spans that have a page in a run. */
    public synchronized List<Span> spansIn(int from, int pages) {
        return Arrays.stream(owners, from, from + pages)
                .filter(Objects::nonNull)
                .distinct()
                .toList();
    }

    public synchronized void endReservation() {
        reservedFrom = 0;
        reservedTo = 0;
    }

    /** Gives the index the last slab page, which must be free, and returns its address. */
    @SuppressWarnings("NonAtomicVolatileUpdate")
    public synchronized long takeLastPage() {
        freePages--;
        slabPages--;
        return addressOf(slabPages);
    }

    /** Frees every page. Nobody may be inside the cache. */
    public synchronized void clear() {
        Arrays.fill(owners, null);
        taken.clear();
        slabPages = owners.length;
        freePages = owners.length;
    }

    /** Nobody may be inside the cache. */
    public void close() {
        budget.free(region);
    }

    void advanceTime(int pages) {
        time.addAndGet(pages);
    }

    @Nullable
    Span tryTake(SlabClass owner) {
        return freePages < owner.pagesPerSpan ? null : tryFindRun(owner);
    }

    /** The reserved pages must be free. */
    synchronized Span takeReserved(SlabClass owner) {
        return take(owner, reservedFrom);
    }

    @SuppressWarnings("NonAtomicVolatileUpdate")
    synchronized void release(Span span) {
        int end = span.firstPage + span.owner.pagesPerSpan;
        Arrays.fill(owners, span.firstPage, end, null);
        taken.clear(span.firstPage, end);
        freePages += span.owner.pagesPerSpan;
    }

    private synchronized @Nullable Span tryFindRun(SlabClass owner) {
        int pages = owner.pagesPerSpan;
        for (int from = 0; ; ) {
            int start = Math.floorDiv(taken.nextClearBit(from) + pages - 1, pages) * pages;
            from = start + pages;
            if (from > slabPages) {
                return null;
            }
            int obstacle = pages == 1 ? -1 : taken.nextSetBit(start);
            if ((obstacle < 0 || obstacle >= from) && (from <= reservedFrom || start >= reservedTo)) {
                return take(owner, start);
            }
        }
    }

    @SuppressWarnings("NonAtomicVolatileUpdate")
    private Span take(SlabClass owner, int page) {
        Span span = new Span(owner, page, addressOf(page));
        Arrays.fill(owners, page, page + owner.pagesPerSpan, span);
        taken.set(page, page + owner.pagesPerSpan);
        freePages -= owner.pagesPerSpan;
        recency.clear(span);
        advanceTime(owner.pagesPerSpan);
        return span;
    }

    private long addressOf(int page) {
        return firstPage + ((long) page << pageShift);
    }
}
