package dev.pyrope.internal.log;

import dev.pyrope.internal.memory.Budget;
import dev.pyrope.internal.memory.PaddedLong;
import dev.pyrope.internal.memory.Priority;
import dev.pyrope.internal.memory.Region;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An address space that grows at its tail and is cut at its beginning. Its newest part is held in pages of one size.
 *
 * <pre>
 *   begin          head           readOnly            tail
 *     | cold: on     |  read-only:  |  mutable:        |
 *     | the device   |  copy to     |  update in place |
 *     | alone        |  the tail    |                  |
 * </pre>
 *
 * <p>The marks only rise, and one thread at a time moves them. An operation may act on a value of a mark that it read in
 * its present epoch. So whoever moves {@code readOnly} waits for a drain before relying on it, and whoever moves
 * {@code head} does so before freeing pages. Address 0 is below every beginning, and stands for no record.
 */
public final class HybridLog {
    private static final long END_OF_ADDRESSES = LogRecord.unpack(LogRecord.PACKED_ADDRESS);

    /** Set in the tail while a cut is made. It sends every allocation to this object's lock. */
    private static final long FROZEN = 1L << 62;

    private final Budget budget;
    private final int pageShift;
    private final int pageSize;

    /** For each page, what to add to a log address to get a memory address. All three arrays are rings. */
    private final long[] offsets;

    private final @Nullable Region[] pages;

    /** For each page, the bytes at its end that hold no slot. */
    private final int[] paddings;

    private final PaddedLong tail;
    private volatile long begin;
    private volatile long head;
    private volatile long readOnly;
    private volatile long endOfWindow;
    private volatile Cut cut = new Cut(0, 0);
    private volatile long endedVersion;
    private volatile long storedSinceCut;
    private volatile boolean spills;
    private long firstLoaded;

    // Written under this object's lock.
    private volatile long oldest;
    private volatile long endOfPages;
    private long padding;

    public HybridLog(Budget budget, int pageSize) {
        this.budget = budget;
        this.pageSize = pageSize;
        pageShift = Integer.numberOfTrailingZeros(pageSize);
        int ring = Math.toIntExact(2 * Long.highestOneBit(budget.limit() / pageSize));
        offsets = new long[ring];
        pages = new Region[ring];
        paddings = new int[ring];
        tail = new PaddedLong(pageSize);
        restoreMarks(pageSize, pageSize);
    }

    public int pageSize() {
        return pageSize;
    }

    public long begin() {
        return begin;
    }

    public long head() {
        return head;
    }

    /** Whether some records are on the device alone. */
    public boolean hasCold() {
        return head > begin;
    }

    /** Whether records may go to the device to make room. Once true, it stays so. */
    public boolean spills() {
        return spills;
    }

    public void allowSpilling() {
        spills = true;
    }

    /** The latest cut. */
    public Cut cut() {
        return cut;
    }

    public long readOnly() {
        return readOnly;
    }

    public long tail() {
        return tail.getVolatile() & ~FROZEN;
    }

    /** The memory address of a log address. */
    public long locate(long address) {
        return offsets[ringIndex(address)] + address;
    }

    /** The length of an array that has an element for each page. */
    public int ringSize() {
        return offsets.length;
    }

    /** The element of such an array that belongs to an address's page. */
    public int ringIndex(long address) {
        return (int) (address >>> pageShift) & (offsets.length - 1);
    }

    public long startOfPage(long address) {
        return address & -(long) pageSize;
    }

    /** The bytes of all pages. */
    public synchronized long size() {
        return endOfPages - oldest;
    }

    /** The bytes of all slots, used or not. */
    public synchronized long slotBytes() {
        return tail() - oldest - padding;
    }

    /**
     * The first slot at or after an address that starts a slot or follows one. An epoch must have drained since the tail
     * reached the limit. The result is at or above the limit if there is no such slot below it.
     */
    public long slotFrom(long address, long limit) {
        long at = address;
        while (at < limit && at >= endOfSlots(at)) {
            at = startOfPage(at) + pageSize;
        }
        return at;
    }

    /** Where the slots of an address's page end, or, while the page is open, where the page does. */
    public long endOfSlots(long address) {
        return startOfPage(address) + pageSize - paddings[ringIndex(address)];
    }

    /** Like {@link #slotFrom}, for the slot that follows this one. */
    public long slotAfter(long address, long limit) {
        return slotFrom(address + Header.slotSize(LogRecord.header(locate(address))), limit);
    }

    /** Makes the oldest whole pages read-only for compaction, about as many as hold these bytes, and returns their end. */
    public synchronized long sealWindow(long bytes) {
        if (startOfPage(tail()) == startOfPage(begin)) {
            closePage();
        }
        endOfWindow = Math.min(startOfPage(begin + bytes), startOfPage(tail()));
        readOnly = Math.max(readOnly, endOfWindow);
        return endOfWindow;
    }

    /** Whether compaction has taken on the record at an address. */
    public boolean isInWindow(long address) {
        return address < endOfWindow;
    }

    /** Makes the pages below an address read-only, or, if that lies beyond the tail's page, everything. */
    public synchronized void sealBelow(long address) {
        readOnly = Math.max(readOnly, Math.min(startOfPage(address), tail()));
    }

    /**
     * Makes everything read-only, and starts the next version. Whoever gets a slot at or above the cut sees the cut, and
     * whoever sees the cut writes nothing below it in a later operation.
     */
    public synchronized Cut startVersion() {
        while (true) {
            Cut next = new Cut(tail(), cut.version() + 1);
            if (tail.compareAndSet(next.address(), next.address() | FROZEN)) {
                storedSinceCut = 0;
                readOnly = next.address();
                cut = next;
                tail.setVolatile(next.address());
                return next;
            }
        }
    }

    /** Says that nobody needs the records below the latest cut as they were at that moment any more. */
    public void endCut() {
        endedVersion = cut.version();
    }

    /** Says that the records below an address have been written, to the store's device or to a backup's. */
    public void noteStored(long address) {
        storedSinceCut = address;
    }

    /** Whether a record lies below a cut that has not {@linkplain #endCut ended}, and has not been stored since. */
    public boolean awaitsStoring(long address) {
        Cut latest = cut;
        return address < latest.address() && endedVersion < latest.version() && address >= storedSinceCut;
    }

    /** Makes the records below a slot cold. They must be on the device. */
    public void evictBelow(long address) {
        head = Math.max(head, address);
    }

    /** Cuts off the read-only records below a slot. Whoever sees the new head sees the new beginning. */
    public void truncate(long address) {
        begin = Math.max(begin, address);
        evictBelow(address);
    }

    /** Starts a log that has no pages yet with all its records cold. This and what follows is for recovery. */
    public synchronized void restoreMarks(long first, long end) {
        begin = first;
        head = end;
        firstLoaded = end;
        oldest = startOfPage(end);
        endOfPages = oldest;
        restoreTail(end);
    }

    /** Sees to it that the tail's page is in memory. */
    public synchronized void restorePageAtTail() {
        if (tail() >= endOfPages && !tryAddPage(Priority.RECLAIM)) {
            throw new OutOfMemoryError("The system has no memory for a page of " + pageSize + " bytes");
        }
    }

    /** Passes over the padding between the tail and an address. */
    public synchronized void restoreGapUntil(long address) {
        while (tail() < startOfPage(address)) {
            restorePageAtTail();
            closePage();
        }
        readOnly = tail();
    }

    /** Adds the read-only slots that have been put at the tail. */
    public void restoreTail(long address) {
        tail.setVolatile(address);
        readOnly = address;
    }

    public void restoreVersion(long version) {
        cut = new Cut(readOnly, version);
        endCut();
    }

    /** The first slot that was ever in memory. */
    long firstLoaded() {
        return firstLoaded;
    }

    long oldest() {
        return oldest;
    }

    /** The address of a new slot, or 0 if there is no room. The caller writes its header before it leaves its epoch. */
    long tryAllocate(int size, Priority priority) {
        if (budget.available(priority) < 0) {
            return 0; // the open page was paid for by a caller of higher priority
        }
        while (true) {
            long address = tail.getVolatile();
            if (address + size > endOfPages) {
                if (!tryTurnPage(size, priority)) {
                    return 0;
                }
            } else if (tail.compareAndSet(address, address + size)) {
                return address;
            }
        }
    }

    /** Frees the pages that start below an address. */
    void freePagesBelow(long address) {
        while (oldest < address) {
            budget.free(removeOldestPage());
        }
    }

    private synchronized Region removeOldestPage() {
        long start = oldest;
        int index = ringIndex(start);
        Region page = Objects.requireNonNull(pages[index]);
        pages[index] = null;
        padding -= paddings[index];
        oldest = start + pageSize;
        return page;
    }

    private synchronized boolean tryTurnPage(int size, Priority priority) {
        return tail() + size <= endOfPages || tryAddPage(priority);
    }

    /** A restored tail may lie in the new page already. */
    private boolean tryAddPage(Priority priority) {
        long start = endOfPages;
        boolean isFull = start + pageSize > END_OF_ADDRESSES || pages[ringIndex(start)] != null;
        Region page = isFull ? null : budget.tryAllocateRegion(pageSize, priority);
        if (page == null) {
            return false;
        }
        if (tail() < start) {
            closePage();
        }
        int index = ringIndex(start);
        pages[index] = page;
        offsets[index] = page.address() - start;
        paddings[index] = 0;
        endOfPages = start + pageSize;
        return true;
    }

    private void closePage() {
        int unused = (int) (endOfPages - tail.getAndSet(endOfPages));
        paddings[ringIndex(endOfPages - 1)] += unused;
        padding += unused;
    }
}
