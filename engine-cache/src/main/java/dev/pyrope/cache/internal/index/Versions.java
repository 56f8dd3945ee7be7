package dev.pyrope.cache.internal.index;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/**
 * The striped version counters, some for each shard. A key's counter is chosen by its tag, so a writer finds it from a slot
 * alone. Only the holder of a shard's lock writes its counters.
 *
 * <p>A reader takes a {@link #stamp}, looks at the table and the item, and believes what it saw if it can then
 * {@link #validate} the stamp. So a writer raises the counter before it destroys anything that a reader may have found: a
 * slot that an entry has moved from, an item's chunk, a table's blocks. While it changes an item in place, the counter is odd.
 */
public final class Versions {
    private static final int STRIPES = 64;
    private static final VarHandle COUNTER = MethodHandles.arrayElementVarHandle(int[].class);

    private final int[] counters;

    Versions(int shards) {
        counters = new int[shards * STRIPES];
    }

    /** The counter of a print in the shard with a number, or of a hash: only the number's low bits count. */
    public int stripe(long shard, int print) {
        return ((int) shard * STRIPES + (print & (STRIPES - 1))) & (counters.length - 1);
    }

    public int stamp(int stripe) {
        return (int) COUNTER.getAcquire(counters, stripe);
    }

    public boolean validate(int stripe, int stamp) {
        VarHandle.acquireFence();
        return stamp(stripe) == (stamp & ~1);
    }

    /** Called once before, and once after, an item is changed in place. */
    void toggle(int shard, int print) {
        add(stripe(shard, print), 1);
    }

    /** Sends back the readers that are under way. Earlier writes are seen before this, and later ones after. */
    void raise(int shard, int print) {
        add(stripe(shard, print), 2);
    }

    void raiseAll(int shard) {
        for (int print = 0; print < STRIPES; print++) {
            raise(shard, print);
        }
    }

    private void add(int stripe, int step) {
        COUNTER.setRelease(counters, stripe, counters[stripe] + step);
        VarHandle.storeStoreFence();
    }
}
