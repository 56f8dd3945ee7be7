package dev.pyrope.internal.log;

import dev.pyrope.internal.memory.Budget;
import dev.pyrope.internal.memory.PaddedLong;
import dev.pyrope.internal.memory.Priority;
import dev.pyrope.internal.memory.Region;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An address space that grows at its tail and is cut at its beginning, held in pages of one size.
 *
 * <pre>
 *   oldest         begin         readOnly            tail
 *     | cut, not yet |  read-only:  |  mutable:        |
 *     | freed        |  copy to     |  update in place |
 *     |              |  the tail    |                  |
 * </pre>
 *
 * <p>The marks only rise. An operation may act on a value of a mark that it read in its present epoch. So whoever moves
 * {@code readOnly} waits for a drain before relying on it, and whoever moves {@code begin} does so before freeing pages.
 * Address 0 is below every beginning, and stands for no record.
 */
public final class HybridLog {
    private static final long END_OF_ADDRESSES = LogRecord.unpack(LogRecord.PACKED_ADDRESS);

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
    private volatile long readOnly;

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
        oldest = pageSize;
        begin = pageSize;
        readOnly = pageSize;
        endOfPages = pageSize;
    }

    public int pageSize() {
        return pageSize;
    }

    public long begin() {
        return begin;
    }

    public long readOnly() {
        return readOnly;
    }

    public long tail() {
        return tail.getVolatile();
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
        while (at < limit && at >= startOfPage(at) + pageSize - paddings[ringIndex(at)]) {
            at = startOfPage(at) + pageSize;
        }
        return at;
    }

    /** Like {@link #slotFrom}, for the slot that follows this one. */
    public long slotAfter(long address, long limit) {
        return slotFrom(address + Header.slotSize(LogRecord.header(locate(address))), limit);
    }

    /** Makes whole pages read-only, about as many as hold these bytes, and returns their end. */
    public synchronized long sealOldest(long bytes) {
        if (startOfPage(tail()) == readOnly) {
            closePage();
        }
        long end = Math.min(startOfPage(readOnly + bytes), startOfPage(tail()));
        readOnly = end;
        return end;
    }

    /** Cuts off the read-only pages. */
    public void truncate() {
        begin = readOnly;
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
            long address = tail();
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
        long start = endOfPages;
        if (tail() + size <= start) {
            return true;
        }
        Region page = start + pageSize > END_OF_ADDRESSES ? null : budget.tryAllocateRegion(pageSize, priority);
        if (page == null) {
            return false;
        }
        closePage();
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
