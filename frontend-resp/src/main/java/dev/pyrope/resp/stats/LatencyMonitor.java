package dev.pyrope.resp.stats;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;

/** The latest delays of each kind of event, with the worst of each second. Safe from any thread. */
public final class LatencyMonitor {
    private static final int MOST_SAMPLES = 160;

    /** {@code time} is in seconds since 1970. */
    public record Sample(long time, long millis) {}

    /** At least one sample, oldest first, and the longest delay, even if its sample has gone. */
    public record History(String event, List<Sample> samples, long worstMillis) {
        public Sample latest() {
            return samples.get(samples.size() - 1);
        }
    }

    private final Map<String, History> histories = new TreeMap<>();

    public synchronized void add(String event, long time, long millis) {
        History old = histories.get(event);
        Deque<Sample> samples = new ArrayDeque<>(old == null ? List.of() : old.samples);
        boolean sharesSecond = old != null && old.latest().time == time;
        samples.addLast(new Sample(time, sharesSecond ? Math.max(millis, samples.removeLast().millis) : millis));
        if (samples.size() > MOST_SAMPLES) {
            samples.removeFirst();
        }
        histories.put(
                event,
                new History(event, List.copyOf(samples), old == null ? millis : Math.max(millis, old.worstMillis)));
    }

    public synchronized List<History> all() {
        return List.copyOf(histories.values());
    }

    public synchronized Optional<History> of(String event) {
        return Optional.ofNullable(histories.get(event));
    }

    /** Forgets the events that match, and counts them. */
    public synchronized int forget(Predicate<String> events) {
        int before = histories.size();
        histories.keySet().removeIf(events);
        return before - histories.size();
    }
}
