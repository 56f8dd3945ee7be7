package dev.pyrope.internal.index;

import dev.pyrope.internal.memory.Budget;
import dev.pyrope.internal.memory.Priority;
import dev.pyrope.internal.memory.Region;
import org.jspecify.annotations.Nullable;

/** The index's part of the budget: its tables, two while it grows, and their overflow buckets. */
final class IndexMemory {
    private final Budget budget;
    private final long limit;
    private long used;

    IndexMemory(Budget budget, long limit) {
        this.budget = budget;
        this.limit = limit;
    }

    long limit() {
        return limit;
    }

    synchronized long used() {
        return used;
    }

    synchronized @Nullable Region tryAllocate(long size) {
        Region region = size > limit - used ? null : budget.tryAllocateRegion(size, Priority.ORDINARY);
        if (region != null) {
            used += size;
        }
        return region;
    }

    synchronized void free(Region region) {
        budget.free(region);
        used -= region.size();
    }
}
