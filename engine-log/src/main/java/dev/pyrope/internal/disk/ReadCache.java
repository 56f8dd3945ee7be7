package dev.pyrope.internal.disk;

import dev.pyrope.internal.memory.Budget;
import dev.pyrope.internal.memory.Priority;
import dev.pyrope.internal.memory.Region;
import dev.pyrope.internal.memory.Savings;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the parts of cold records that were read lately, by log address. What lies at an address on the device never
 * changes, and only the index leads there. So nothing is ever invalidated, and the cache can't hide a newer value.
 *
 * <p>It has no memory until records are cold, and then takes an eighth of the budget, a shard at a time.
 */
public final class ReadCache {
    private static final int BUDGET_PART = 8;
    private static final long LEAST_SHARD = 8 << 20;
    private static final int MOST_SHARDS = 256;
    private static final long SPREAD = 0x9e3779b97f4a7c15L;

    private final Budget budget;
    private final Savings savings;
    private final long shardSize;
    private final AtomicReferenceArray<@Nullable CacheShard> shards;
    private final LongAdder hits = new LongAdder();
    private final LongAdder misses = new LongAdder();
    private volatile int shardsMade;

    public ReadCache(Budget budget) {
        this.budget = budget;
        savings = new Savings(budget);
        long size = budget.limit() / BUDGET_PART;
        int count = (int) Long.highestOneBit(Math.max(1, Math.min(size / LEAST_SHARD, MOST_SHARDS)));
        shardSize = size / count;
        shards = new AtomicReferenceArray<>(count);
    }

    public long bytes() {
        return shardsMade * shardSize;
    }

    /** Records that were found here. */
    public long hits() {
        return hits.sum();
    }

    /** Records that were read from the device. */
    public long misses() {
        return misses.sum();
    }

    /** The length of the longest item that is kept. */
    public long largestItem() {
        return shardSize / 4;
    }

    /** Saves up to so many bytes for the next shard, and returns whether it was made. For one thread at a time. */
    @SuppressWarnings("NonAtomicVolatileUpdate")
    public boolean tryGrow(long most) {
        if (shardsMade == shards.length() || !savings.tryReach(shardSize, most)) {
            return false;
        }
        Region region = budget.tryAllocateRegion(shardSize, Priority.PROMISED);
        savings.release();
        if (region != null) {
            shards.set(shardsMade, new CacheShard(region));
            shardsMade++;
        }
        return region != null;
    }

    /** Nobody may be using the cache. */
    public void close() {
        for (int i = 0; i < shards.length(); i++) {
            CacheShard shard = shards.getAndSet(i, null);
            if (shard != null) {
                budget.free(shard.region());
            }
        }
        shardsMade = 0;
    }

    void count(boolean isHit) {
        (isHit ? hits : misses).increment();
    }

    int lengthOf(long key) {
        CacheShard shard = shardOf(key);
        return shard == null ? CacheShard.ABSENT : shard.lengthOf(key, hash(key));
    }

    /** The caller knows the item's length. */
    boolean get(long key, long target) {
        CacheShard shard = shardOf(key);
        return shard != null && shard.get(key, hash(key), target);
    }

    void put(long key, long source, int length) {
        CacheShard shard = shardOf(key);
        if (shard != null && length <= largestItem()) {
            shard.put(key, hash(key), source, length);
        }
    }

    private @Nullable CacheShard shardOf(long key) {
        return shards.get(hash(key) & (shards.length() - 1));
    }

    private static int hash(long key) {
        long mixed = key * SPREAD;
        return (int) (((mixed ^ (mixed >>> Integer.SIZE)) * SPREAD) >>> Integer.SIZE);
    }
}
