package dev.pyrope.resp.push;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;

/**
 * Changes that clients hear of whether or not they have read the keys: one message for each prefix, and one if whole
 * databases have changed. Used by one thread at a time, for the changes of one client's request.
 */
final class Broadcast {
    /** One prefix's keys, and those of them that changed without the client's asking. */
    private record Changed(Set<String> all, Set<String> unasked) {}

    private final Tracking tracking;
    private final Map<String, Changed> byPrefix = new LinkedHashMap<>();
    private long writer = Tracking.NO_CLIENT;
    private boolean everything;

    Broadcast(Tracking tracking) {
        this.tracking = tracking;
    }

    boolean isEmpty() {
        return !everything && byPrefix.isEmpty();
    }

    void add(String prefix, String key, long client) {
        Changed changed =
                byPrefix.computeIfAbsent(prefix, unused -> new Changed(new LinkedHashSet<>(), new LinkedHashSet<>()));
        changed.all().add(key);
        if (client == Tracking.NO_CLIENT) {
            changed.unasked().add(key);
        } else {
            writer = client;
        }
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
            writer = Tracking.NO_CLIENT;
            everything = false;
        }
    }

    private void send(String prefix, Changed changed) {
        Invalidation all = Invalidation.of(changed.all());
        for (Tracker tracker : tracking.trackersOf(prefix)) {
            if (!tracker.ignores(writer)) {
                tracker.send(all);
            } else if (!changed.unasked().isEmpty()) {
                tracker.send(Invalidation.of(changed.unasked()));
            }
        }
    }
}
