package dev.pyrope.internal.memory;

import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * The one memory number of a store. Its last bytes are kept for callers of higher {@link Priority}:
 *
 * <pre>
 * | in use | free for all | margin | promised | reserve |
 * </pre>
 */
public final class Budget {
    private static final long CACHE_LINE = 64;

    /** The system can back a region with huge pages only where it is aligned to them. */
    private static final long HUGE_PAGE = 2 << 20;

    private final long limit;
    private final long margin;
    private final long reserve;
    private final AtomicLong used = new AtomicLong();
    private final AtomicLong promised = new AtomicLong();

    public Budget(long limit, long margin, long reserve) {
        this.limit = limit;
        this.margin = margin;
        this.reserve = reserve;
    }

    public long limit() {
        return limit;
    }

    public long used() {
        return used.get();
    }

    /** The bytes that a caller could take now. Negative while others have gone further than it may. */
    public long available(Priority priority) {
        return ceiling(priority) - used.get();
    }

    /** Sets bytes aside for {@link Priority#PROMISED} callers, if an ordinary one could take them. */
    public boolean tryPromise(long bytes) {
        while (true) {
            long before = promised.get();
            if (bytes > limit - reserve - margin - before - used.get()) {
                return false;
            }
            if (promised.compareAndSet(before, before + bytes)) {
                return true;
            }
        }
    }

    public void endPromise(long bytes) {
        promised.addAndGet(-bytes);
    }

    /** Memory with undefined contents, aligned to 8 bytes, or 0 if the budget or the system has none. */
    public long tryAllocate(long size, Priority priority) {
        return tryAllocate(size, 0, priority);
    }

    /** Memory that is charged even if that exceeds the budget, for a short use that must not fail. */
    public long allocateAnyway(long size) {
        long address = RawMemory.tryAllocate(size);
        if (address == 0) {
            throw new OutOfMemoryError("The system has no memory for " + size + " bytes from the device");
        }
        used.addAndGet(size);
        return address;
    }

    /** Charges for memory that is taken elsewhere, even beyond the budget. A negative amount gives it back. */
    public void charge(long bytes) {
        used.addAndGet(bytes);
    }

    /** Like {@link #tryAllocate}, but aligned, and null on failure. */
    public @Nullable Region tryAllocateRegion(long size, Priority priority) {
        long alignment = size >= HUGE_PAGE ? HUGE_PAGE : CACHE_LINE;
        long allocation = tryAllocate(size, alignment + CACHE_LINE, priority);
        if (allocation == 0) {
            return null;
        }
        long address = (allocation + alignment - 1) & -alignment;
        if (alignment == HUGE_PAGE) {
            RawMemory.adviseHugePages(address, size);
        }
        return new Region(address, size, allocation);
    }

    public void free(long address, long size) {
        RawMemory.free(address);
        used.addAndGet(-size);
    }

    public void free(Region region) {
        free(region.allocation(), region.size());
    }

    /** The slack is never written, so the system does not commit it, and it is not charged. */
    private long tryAllocate(long size, long slack, Priority priority) {
        long before;
        do {
            before = used.get();
            if (size > ceiling(priority) - before) {
                return 0;
            }
        } while (!used.compareAndSet(before, before + size));
        long address = RawMemory.tryAllocate(size + slack);
        if (address == 0) {
            used.addAndGet(-size);
        }
        return address;
    }

    /** How much may be in use for a caller to get more. */
    public long ceiling(Priority priority) {
        return switch (priority) {
            case ORDINARY -> limit - reserve - promised.get() - margin;
            case TRANSACTION -> limit - reserve - promised.get();
            case PROMISED -> limit - reserve;
            case RECLAIM -> limit;
            case OVERDRAFT -> Long.MAX_VALUE;
        };
    }
}
