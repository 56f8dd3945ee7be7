package dev.pyrope.internal.index;

import dev.pyrope.internal.log.HybridLog;
import dev.pyrope.internal.memory.Budget;
import dev.pyrope.internal.memory.Priority;
import dev.pyrope.internal.memory.Region;
import dev.pyrope.internal.memory.Savings;
import org.jspecify.annotations.Nullable;

/** The index's part of the budget: its tables, two while it grows, and their overflow buckets. */
final class IndexMemory {
    private final Budget budget;
    private final HybridLog log;
    private final Savings savings;
    private final long limit;
    private long used;

    IndexMemory(Budget budget, HybridLog log, long limit) {
        this.log = log;
        savings = new Savings(budget);
        this.budget = budget;
        this.limit = limit;
    }

    long limit() {
        return limit;
    }

    synchronized long used() {
        return used;
    }

    /** A log that spills keeps the budget nearly full, so then a table is saved up for, over many calls. */
    synchronized @Nullable Region tryAllocateTable(long size) {
        if (!log.spills()) {
            return tryAllocate(size, Priority.ORDINARY);
        }
        if (size <= limit - used && !savings.tryReach(size)) {
            return null;
        }
        Region region = tryAllocate(size, Priority.PROMISED);
        savings.release();
        return region;
    }

    synchronized void stopSaving() {
        savings.release();
    }

    /** A log that spills will soon make room, so then this may borrow from the margin. */
    synchronized @Nullable Region tryAllocateOverflow(long size) {
        return tryAllocate(size, log.spills() ? Priority.PROMISED : Priority.ORDINARY);
    }

    synchronized void free(Region region) {
        budget.free(region);
        used -= region.size();
    }

    private @Nullable Region tryAllocate(long size, Priority priority) {
        Region region = size > limit - used ? null : budget.tryAllocateRegion(size, priority);
        if (region != null) {
            used += size;
        }
        return region;
    }
}
