package dev.pyrope.internal.view;

import dev.pyrope.Keyspace;
import dev.pyrope.Session;
import dev.pyrope.Value;
import dev.pyrope.Visitor;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One set of keys, as arrays, for any number of threads. {@link Keyspace} states the methods' contracts. No session is
 * held while a caller's function runs.
 *
 * <p>Make one for each set of keys, because the maps over it take their turns here.
 *
 * @param <S> the engine's kind of session
 */
public class ByteView<S extends Session> {
    /** Enough keys to overlap their cache misses, and few enough to stay cached until they are read. */
    private static final int PREFETCH_RUN = 64;

    private static final Duration LONGEST = Duration.ofMillis(Long.MAX_VALUE);

    private final SessionPool<S> pool;
    private final Consumer<S> select;
    private final Turns turns = new Turns();

    /** A view of whatever keys a session sees after {@code select} has been applied to it. */
    public ByteView(SessionPool<S> pool, Consumer<S> select) {
        this.pool = pool;
        this.select = select;
    }

    public final byte @Nullable [] read(byte[] key) {
        try (Lease<S> lease = borrow()) {
            return lease.read(key);
        }
    }

    public final List<byte @Nullable []> readAll(List<byte[]> keys) {
        List<byte[]> wanted = List.copyOf(keys);
        List<byte @Nullable []> values = new ArrayList<>(wanted.size());
        try (Lease<S> lease = borrow()) {
            do {
                int from = values.size();
                List<byte[]> run = wanted.subList(from, from + Math.min(PREFETCH_RUN, wanted.size() - from));
                lease.prefetch(run);
                for (byte[] key : run) {
                    values.add(lease.read(key));
                }
            } while (values.size() < wanted.size());
        }
        return values;
    }

    public final void upsert(byte[] key, byte[] value) {
        try (Lease<S> lease = borrow()) {
            lease.upsert(key, value, Value.NO_EXPIRY);
        }
    }

    public final void upsert(byte[] key, byte[] value, Duration timeToLive) {
        try (Lease<S> lease = borrow()) {
            lease.upsert(key, value, lastMillisecond(lease.session().now(), timeToLive));
        }
    }

    public final byte @Nullable [] modify(byte[] key, Function<byte @Nullable [], byte @Nullable []> function) {
        Objects.requireNonNull(function, "function");
        byte[] current = read(key);
        while (true) {
            // The function gets a copy, which it may change and return.
            byte[] next = function.apply(current == null ? null : current.clone());
            byte[] found = exchange(key, Exchange.Mode.IF_EXPECTED, current, next);
            if (Arrays.equals(found, current)) {
                return next;
            }
            current = found;
        }
    }

    public final boolean delete(byte[] key) {
        try (Lease<S> lease = borrow()) {
            return lease.delete(key);
        }
    }

    public final void scan(BiConsumer<byte[], byte[]> action) {
        Objects.requireNonNull(action, "action");
        for (Cursor cursor = Cursor.overEntries(this); cursor.hasNext(); ) {
            Cursor.Item item = cursor.next();
            action.accept(item.key, item.value);
        }
    }

    public final boolean expire(byte[] key, Duration timeToLive) {
        try (Lease<S> lease = borrow()) {
            long expiresAt = lastMillisecond(lease.session().now(), timeToLive);
            return lease.changeExpiry(key, expiresAt) != ExpiryChange.Found.NO_KEY;
        }
    }

    public final boolean persist(byte[] key) {
        try (Lease<S> lease = borrow()) {
            return lease.changeExpiry(key, Value.NO_EXPIRY) == ExpiryChange.Found.EXPIRY;
        }
    }

    public final Optional<Duration> timeToLive(byte[] key) {
        try (Lease<S> lease = borrow()) {
            long expiresAt = lease.expiresAt(key);
            if (expiresAt == Value.NO_EXPIRY) {
                return Optional.empty();
            }
            // The key was there a moment ago, so it has at least the present millisecond.
            long afterThisOne = Math.max(0, expiresAt - lease.session().now());
            return Optional.of(Duration.ofMillis(afterThisOne).plusMillis(1));
        }
    }

    public long size() {
        try (Lease<S> lease = borrow()) {
            return lease.session().size();
        }
    }

    public final void clear() {
        try (Lease<S> lease = borrow()) {
            lease.session().clear();
        }
    }

    final boolean contains(byte[] key) {
        try (Lease<S> lease = borrow()) {
            return lease.contains(key);
        }
    }

    /** Returns the value that was found, whether or not it was replaced. */
    final byte @Nullable [] exchange(
            byte[] key, Exchange.Mode mode, byte @Nullable [] expected, byte @Nullable [] next) {
        try (Lease<S> lease = borrow()) {
            return lease.exchange(key, mode, expected, next);
        }
    }

    final long scanFrom(long cursor, int count, Visitor visitor) {
        try (Lease<S> lease = borrow()) {
            return lease.session().scan(cursor, count, visitor);
        }
    }

    final Turns turns() {
        return turns;
    }

    private Lease<S> borrow() {
        Lease<S> lease = pool.borrow();
        try {
            select.accept(lease.session());
            return lease;
        } catch (RuntimeException | Error e) {
            lease.close();
            throw e;
        }
    }

    /** The key is gone once the clock has advanced by the time to live, rounded up to whole milliseconds. */
    private static long lastMillisecond(long now, Duration timeToLive) {
        if (timeToLive.isNegative() || timeToLive.isZero()) {
            throw new IllegalArgumentException("The time to live must be positive, but is " + timeToLive);
        }
        if (timeToLive.compareTo(LONGEST) >= 0) {
            return Long.MAX_VALUE;
        }
        long last = now + timeToLive.minusNanos(1).toMillis();
        if (last < now) {
            return Long.MAX_VALUE;
        }
        return last == Value.NO_EXPIRY ? last + 1 : last; // a test's clock may start at zero
    }
}
