package dev.pyrope.internal.keyspace;

import java.util.concurrent.atomic.LongAdder;

/** What the changes of every second version of the store have added to one keyspace. */
final class Tally {
    final LongAdder addedKeys = new LongAdder();
    final LongAdder removedKeys = new LongAdder();
    final LongAdder expiringKeys = new LongAdder();
    final LongAdder bytes = new LongAdder();

    /** Exact only while no change of these versions is under way. */
    Counts read() {
        return new Counts(addedKeys.sum() - removedKeys.sum(), expiringKeys.sum(), bytes.sum());
    }
}
