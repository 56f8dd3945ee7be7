package dev.pyrope.resp.push;

import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;

/**
 * Timers for keys whose values will change with no word from the store, as a hash does when a field expires. A key has
 * one, the earliest. Safe from any thread.
 */
final class Alarms {
    /** The heap that a timer takes besides its key. */
    private static final int OVERHEAD = 320;

    private static final long MAX_FOOTPRINT = Runtime.getRuntime().maxMemory() / 8;

    /** The future ends with true at the time, or with false if the alarm is cancelled. */
    private record Alarm(long time, CompletableFuture<Boolean> rung) {}

    private final Map<String, Alarm> byKey = new ConcurrentHashMap<>();
    private final LongAdder footprint = new LongAdder();
    private final Consumer<String> listener;

    Alarms(Consumer<String> listener) {
        this.listener = listener;
    }

    /** Tells the listener of the key at a time, or earlier: at once if there is no room. Times are in milliseconds. */
    @SuppressWarnings("FutureReturnValueIgnored") // Nobody waits for the listener.
    void set(String key, long time, long now) {
        Alarm known = byKey.get(key);
        if (known != null && known.time() <= time) {
            return;
        }
        if (footprint.sum() > MAX_FOOTPRINT) {
            listener.accept(key);
            return;
        }
        Alarm alarm = new Alarm(time, new CompletableFuture<>());
        footprint.add(OVERHEAD + (long) key.length());
        alarm.rung().thenAccept(isDue -> ended(key, alarm, isDue));
        byKey.merge(key, alarm, Alarms::keepEarlier);
        alarm.rung().completeOnTimeout(true, time - now, TimeUnit.MILLISECONDS);
    }

    void cancel(String key) {
        Alarm alarm = byKey.remove(key);
        if (alarm != null) {
            alarm.rung().complete(false);
        }
    }

    void cancelAll() {
        byKey.keySet().forEach(this::cancel);
    }

    private void ended(String key, Alarm alarm, boolean isDue) {
        footprint.add(-OVERHEAD - (long) key.length());
        if (isDue) {
            byKey.remove(key, alarm); // first, so that whoever reads the key after the news sets another
            listener.accept(key);
        }
    }

    private static Alarm keepEarlier(Alarm one, Alarm other) {
        boolean isFirst = one.time() <= other.time();
        (isFirst ? other : one).rung().complete(false);
        return isFirst ? one : other;
    }
}
