package dev.pyrope.memcached.stats;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** Events since the server started, over all threads. Safe from any thread. */
public final class Counters {
    private final List<Tally> tallies = new CopyOnWriteArrayList<>();
    private final Prefixes prefixes = new Prefixes();

    /** A tally that counts towards the sums for good. */
    public Tally newTally() {
        Tally tally = new Tally();
        tallies.add(tally);
        return tally;
    }

    public Prefixes prefixes() {
        return prefixes;
    }

    long sum(Event event) {
        return tallies.stream().mapToLong(tally -> tally.get(event)).sum();
    }
}
