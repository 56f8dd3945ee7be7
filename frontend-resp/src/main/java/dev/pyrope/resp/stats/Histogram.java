package dev.pyrope.resp.stats;

import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * The durations of some calls.
 *
 * @param counts how many calls took up to each number of nanoseconds, and more than the number before it
 */
public record Histogram(SortedMap<Long, Long> counts) {
    /** Redis's first bound is this and 1/128 more, and each of the others is twice the last. Dashboards know them. */
    private static final long FIRST_BOUND = 1024 + 1024 / 128;

    public long calls() {
        return counts.values().stream().mapToLong(Long::longValue).sum();
    }

    /** The time within which this share of the calls ended. */
    public long nanosAt(double percent) {
        double missing = (double) calls() * percent / 100;
        long nanos = 0;
        for (Map.Entry<Long, Long> bucket : counts.entrySet()) {
            nanos = bucket.getKey();
            missing -= (double) bucket.getValue();
            if (missing <= 0) {
                break;
            }
        }
        return nanos;
    }

    /** How many calls ended within each of the doubling bounds, in microseconds. A bound that adds none is left out. */
    public SortedMap<Long, Long> cumulativeMicros() {
        SortedMap<Long, Long> cumulative = new TreeMap<>();
        long bound = FIRST_BOUND;
        long calls = 0;
        for (Map.Entry<Long, Long> bucket : counts.entrySet()) {
            while (bound < bucket.getKey()) {
                bound *= 2;
            }
            calls += bucket.getValue();
            cumulative.put(bound / 1000, calls);
        }
        return cumulative;
    }
}
