package dev.pyrope.resp.dispatch;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The counts of one thread at a time, kept with plain stores. Other threads add them up as they are, and so may miss
 * the commands that are still to be answered.
 */
final class Tally {
    // A command's row: these four counts, the System.nanoTime at which it last ended, then a histogram of durations.
    static final int CALLS = 0;
    static final int NANOS = 1;
    static final int REJECTED = 2;
    static final int FAILED = 3;
    static final int LAST_END = 4;
    static final int HISTOGRAM = 5;

    /** Each doubling of the duration is split into 2^3 buckets. */
    private static final int PRECISION = 3;

    /** About 18 minutes. */
    private static final long MAX_NANOS = (1L << 40) - 1;

    static final int ROW_LENGTH = bucket(MAX_NANOS) + 1;

    long hits;
    long misses;

    /** By command id. A row is made at its first use. */
    private volatile long[][] rows = new long[0][];

    /** The place in a row that counts this duration. */
    static int bucket(long nanos) {
        long clamped = Math.min(Math.max(nanos, 0), MAX_NANOS);
        int shift = Math.max(0, Long.SIZE - 1 - PRECISION - Long.numberOfLeadingZeros(clamped));
        return HISTOGRAM + (shift << PRECISION) + (int) (clamped >> shift);
    }

    /** The longest duration that this place in a row counts. */
    static long upperBound(int bucket) {
        int shift = Math.max(0, ((bucket - HISTOGRAM) >> PRECISION) - 1);
        return ((bucket - HISTOGRAM - (shift << PRECISION) + 1L) << shift) - 1;
    }

    /** Counts calls that took this long each. */
    void ran(int command, int calls, long end, long nanos) {
        long[] row = row(command);
        row[LAST_END] = end;
        row[CALLS] += calls;
        row[NANOS] += calls * nanos;
        row[bucket(nanos)] += calls;
    }

    void add(Command command, int column, long amount) {
        row(command.id())[column] += amount;
    }

    /** From any thread: a command's row, if it has one. */
    long @Nullable [] find(int command) {
        long[][] known = rows;
        return command < known.length ? known[command] : null;
    }

    private long[] row(int command) {
        long[] row = find(command);
        return row != null ? row : addRow(command);
    }

    private long[] addRow(int command) {
        long[] row = new long[ROW_LENGTH];
        long[][] grown = Arrays.copyOf(rows, Math.max(rows.length, command + 1));
        grown[command] = row;
        rows = grown;
        return row;
    }
}
