package dev.pyrope.memcached.stats;

import java.util.concurrent.atomic.AtomicLongArray;

/** Counts that one thread at a time adds to, with no atomic instruction, and any thread may read. */
@SuppressWarnings("EnumOrdinal") // The index never leaves this class.
public final class Tally {
    /** A cache line of unused counts at each end keeps other threads' data away. */
    private static final int PADDING = 8;

    private final AtomicLongArray counts = new AtomicLongArray(Event.values().length + 2 * PADDING);

    Tally() {}

    public void count(Event event) {
        int index = PADDING + event.ordinal();
        counts.setOpaque(index, counts.getPlain(index) + 1);
    }

    long get(Event event) {
        return counts.get(PADDING + event.ordinal());
    }
}
