package dev.pyrope.resp.blocking;

import dev.pyrope.Keyspace;
import dev.pyrope.Slice;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Those who wait for one key, oldest first. Safe from any thread.
 *
 * @param <W> the class of the waiters
 */
public final class Line<W extends Waiter> {
    /**
     * One waiter in the line.
     *
     * @param key which of the waiter's keys this is, counted from 0
     */
    public record Place<W>(W waiter, int key) {}

    private final Keyspace keyspace;
    private final byte[] key;
    private final ConcurrentSkipListMap<Long, Place<W>> places = new ConcurrentSkipListMap<>();
    private final AtomicInteger seeingLoss = new AtomicInteger();
    private final AtomicLong changes = new AtomicLong();
    private final AtomicBoolean scheduled = new AtomicBoolean();

    Line(Keyspace keyspace, byte[] key) {
        this.keyspace = keyspace;
        this.key = key;
    }

    public Keyspace keyspace() {
        return keyspace;
    }

    public Slice key() {
        return Slice.of(key);
    }

    /** A live view that leaves out later arrivals, who have looked at the key for themselves. */
    public Collection<Place<W>> places() {
        Map.Entry<Long, Place<W>> last = places.lastEntry();
        return last == null ? List.of() : places.headMap(last.getKey(), true).values();
    }

    /** Whether anybody here wants to know that the key holds no object. */
    public boolean seesLoss() {
        return seeingLoss.get() > 0;
    }

    /** How often the key has become ready. It stands still while the key is locked. */
    public long changes() {
        return changes.get();
    }

    /** Has the executor run a task that serves the line, unless one that has yet to start will. */
    public void schedule(Executor executor, Runnable task) {
        if (!scheduled.getAndSet(true)) {
            executor.execute(() -> {
                scheduled.set(false);
                task.run();
            });
        }
    }

    void changed() {
        changes.incrementAndGet();
    }

    /** A waiter that names a key twice has one place. */
    void add(long ticket, W waiter, int keyNumber) {
        if (places.putIfAbsent(ticket, new Place<>(waiter, keyNumber)) == null && waiter.seesLoss()) {
            seeingLoss.incrementAndGet();
        }
    }

    /** Returns whether anybody is left. */
    boolean remove(long ticket) {
        Place<W> place = places.remove(ticket);
        if (place != null && place.waiter().seesLoss()) {
            seeingLoss.decrementAndGet();
        }
        return !places.isEmpty();
    }
}
