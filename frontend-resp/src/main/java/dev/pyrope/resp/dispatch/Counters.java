package dev.pyrope.resp.dispatch;

import java.util.concurrent.atomic.LongAdder;

/** Events since the server started. Each thread counts in a {@link Tally} of its own, and adds that now and then. */
public final class Counters {
    private final LongAdder commands = new LongAdder();
    private final LongAdder errors = new LongAdder();
    private final LongAdder hits = new LongAdder();
    private final LongAdder misses = new LongAdder();

    public long commands() {
        return commands.sum();
    }

    public long errors() {
        return errors.sum();
    }

    /** Keys that were read and found. */
    public long hits() {
        return hits.sum();
    }

    public long misses() {
        return misses.sum();
    }

    /** Adds the tally and empties it. */
    void drain(Tally tally) {
        add(commands, tally.commands);
        add(errors, tally.errors);
        add(hits, tally.hits);
        add(misses, tally.misses);
        tally.commands = 0;
        tally.errors = 0;
        tally.hits = 0;
        tally.misses = 0;
    }

    private static void add(LongAdder total, long count) {
        if (count != 0) {
            total.add(count);
        }
    }

    static final class Tally {
        long commands;
        long errors;
        long hits;
        long misses;
    }
}
