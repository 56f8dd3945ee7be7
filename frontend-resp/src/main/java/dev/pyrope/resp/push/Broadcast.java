package dev.pyrope.resp.push;

import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * Changes that clients hear of whether or not they have read the keys: one message for each prefix, and one if whole
 * databases have changed. Prefixes and keys are sorted, as Redis has them. Used by one thread at a time, for the changes
 * of one client's request.
 */
final class Broadcast {
    private final Tracking tracking;
    private final Map<String, Set<String>> byPrefix = new TreeMap<>();
    private long writer = Tracking.NO_CLIENT;
    private boolean everything;

    Broadcast(Tracking tracking) {
        this.tracking = tracking;
    }

    boolean isEmpty() {
        return !everything && byPrefix.isEmpty();
    }

    void add(String prefix, String key, long client) {
        byPrefix.computeIfAbsent(prefix, unused -> new TreeSet<>()).add(key);
        writer = client;
    }

    void addEverything() {
        everything = true;
    }

    /** Sends all that was added, and forgets it. */
    void send() {
        try {
            if (everything) {
                Invalidation all = Invalidation.ofEverything();
                tracking.trackers().forEach(tracker -> tracker.send(all));
            }
            byPrefix.forEach(this::send);
        } finally {
            byPrefix.clear();
            everything = false;
        }
    }

    private void send(String prefix, Set<String> keys) {
        Invalidation invalidation = Invalidation.of(keys);
        for (Tracker tracker : tracking.trackersOf(prefix)) {
            if (!tracker.ignores(writer)) {
                tracker.send(invalidation);
            }
        }
    }
}
