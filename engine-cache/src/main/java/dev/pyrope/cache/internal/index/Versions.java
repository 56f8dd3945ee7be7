package dev.pyrope.cache.internal.index;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/**
 * One shard's striped version counters. A key's counter is chosen by its tag, so a writer finds it from a slot alone. Only
 * the holder of the shard's lock writes them.
 *
 * <p>A reader takes a {@link #stamp}, looks at the table and the item, and believes what it saw if it can then
 * {@link #validate} the stamp. So a writer raises the counter before it destroys anything that a reader may have found: a
 * slot that an entry has moved from, an item's chunk, a table's blocks. While it changes an item in place, the counter is odd.
 */
public final class Versions {
    private static final int STRIPES = 64;
    private static final VarHandle COUNTER = MethodHandles.arrayElementVarHandle(int[].class);

    private final int[] counters = new int[STRIPES];

    public int stamp(int print) {
        return (int) COUNTER.getAcquire(counters, print & (STRIPES - 1));
    }

    public boolean validate(int print, int stamp) {
        VarHandle.acquireFence();
        return stamp(print) == (stamp & ~1);
    }

    /** Called once before, and once after, an item is changed in place. */
    public void toggle(int print) {
        add(print, 1);
    }

    /** Sends back the readers that are under way. Earlier writes are seen before this, and later ones after. */
    void raise(int print) {
        add(print, 2);
    }

    void raiseAll() {
        for (int stripe = 0; stripe < STRIPES; stripe++) {
            raise(stripe);
        }
    }

    private void add(int print, int step) {
        int stripe = print & (STRIPES - 1);
        COUNTER.setRelease(counters, stripe, counters[stripe] + step);
        VarHandle.storeStoreFence();
    }
}
