package dev.pyrope.resp.dispatch;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Events since the server started, or the last {@link #reset}. Each thread counts in a {@link Tally} of its own, and
 * reading adds them up. Safe from any thread.
 */
public final class Counters {
    private final long startedAt = System.nanoTime();
    private final CommandTable table;
    private final List<Tally> tallies = new CopyOnWriteArrayList<>();
    private final Queue<Tally> idle = new ConcurrentLinkedQueue<>();
    private final Map<String, LongAdder> errors = new ConcurrentHashMap<>();

    /** The sums at the last reset. A tally is never cleared, because its thread may be writing to it. Guarded by this. */
    private Tally base = new Tally();

    Counters(CommandTable table) {
        this.table = table;
    }

    public synchronized long commands() {
        return sum(tally -> {
            long calls = 0;
            for (int id = 0; id < table.size(); id++) {
                long[] row = tally.find(id);
                calls += row == null ? 0 : row[Tally.CALLS];
            }
            return calls;
        });
    }

    public long errors() {
        return errors.values().stream().mapToLong(LongAdder::sum).sum();
    }

    /** The error replies by their first word. */
    public SortedMap<String, Long> errorsByCode() {
        SortedMap<String, Long> counts = new TreeMap<>();
        errors.forEach((code, count) -> counts.put(code, count.sum()));
        return counts;
    }

    /** Keys that were read and found. */
    public synchronized long hits() {
        return sum(tally -> tally.hits);
    }

    public synchronized long misses() {
        return sum(tally -> tally.misses);
    }

    public synchronized CommandStats of(Command command) {
        long[] row = sinceReset(command);
        SortedMap<Long, Long> durations = new TreeMap<>();
        for (int bucket = Tally.HISTOGRAM; bucket < row.length; bucket++) {
            if (row[bucket] > 0) {
                durations.put(Tally.upperBound(bucket), row[bucket]);
            }
        }
        return new CommandStats(row[Tally.CALLS], row[Tally.NANOS], row[Tally.REJECTED], row[Tally.FAILED], durations);
    }

    /** The time since any such command last ran, or else since the server started. A reset doesn't change it. */
    public long nanosSinceLastRun(Predicate<Command> test) {
        long now = System.nanoTime();
        long least = now - startedAt;
        for (Command command :
                table.commandsAndSubcommands().stream().filter(test).toList()) {
            for (Tally tally : tallies) {
                long[] row = tally.find(command.id());
                if (row != null && row[Tally.CALLS] > 0) {
                    least = Math.min(least, Math.max(0, now - row[Tally.LAST_END]));
                }
            }
        }
        return least;
    }

    /** Starts every count again from zero. */
    public synchronized void reset() {
        base = new Tally();
        Tally sums = new Tally();
        sums.hits = hits();
        sums.misses = misses();
        for (Command command : table.commandsAndSubcommands()) {
            long[] row = sinceReset(command);
            for (int column = 0; column < row.length; column++) {
                if (row[column] != 0) {
                    sums.add(command, column, row[column]);
                }
            }
        }
        base = sums;
        errors.clear();
    }

    void countError(String line) {
        int blank = line.indexOf(' ');
        errors.computeIfAbsent(blank < 0 ? line : line.substring(0, blank), code -> new LongAdder())
                .increment();
    }

    /** A tally for the caller alone, until it is given back. */
    Tally borrow() {
        Tally tally = idle.poll();
        if (tally == null) {
            tally = new Tally();
            tallies.add(tally);
        }
        return tally;
    }

    void giveBack(Tally tally) {
        idle.add(tally);
    }

    private long sum(ToLongFunction<Tally> count) {
        return tallies.stream().mapToLong(count).sum() - count.applyAsLong(base);
    }

    private long[] sinceReset(Command command) {
        long[] total = new long[Tally.ROW_LENGTH];
        tallies.forEach(tally -> add(tally.find(command.id()), 1, total));
        add(base.find(command.id()), -1, total);
        return total;
    }

    private static void add(long @Nullable [] row, int sign, long[] total) {
        if (row != null) {
            Arrays.setAll(total, column -> total[column] + sign * row[column]);
        }
    }
}
