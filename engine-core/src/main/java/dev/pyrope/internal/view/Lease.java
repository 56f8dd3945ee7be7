package dev.pyrope.internal.view;

import dev.pyrope.KeyBatch;
import dev.pyrope.Reader;
import dev.pyrope.Session;
import dev.pyrope.Slice;
import dev.pyrope.Value;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A borrowed session, with the slices and callbacks that turn its operations into ones on arrays. */
final class Lease<S extends Session> implements AutoCloseable {
    private static final byte[] NOTHING = {};
    private static final Reader IGNORE = value -> {};

    private final SessionPool<S> pool;
    private final int slot;
    private final S session;
    private final Slice keySlice = new Slice();
    private final Slice valueSlice = new Slice();
    private final Exchange exchange = new Exchange();
    private final ExpiryChange expiryChange = new ExpiryChange();
    private @Nullable KeyBatch batch;

    private byte @Nullable [] copy;
    private long seenExpiresAt;
    private final Reader copyValue = value -> copy = value.toByteArray();
    private final Reader noteExpiry = value -> seenExpiresAt = value.expiresAt();

    Lease(SessionPool<S> pool, int slot, S session) {
        this.pool = pool;
        this.slot = slot;
        this.session = session;
    }

    S session() {
        return session;
    }

    byte @Nullable [] read(byte[] key) {
        return session.read(keySlice.wrap(key), copyValue) ? copy : null;
    }

    boolean contains(byte[] key) {
        return session.read(keySlice.wrap(key), IGNORE);
    }

    /** {@link Value#NO_EXPIRY} for an absent key too. */
    long expiresAt(byte[] key) {
        return session.read(keySlice.wrap(key), noteExpiry) ? seenExpiresAt : Value.NO_EXPIRY;
    }

    void prefetch(List<byte[]> keys) {
        if (batch == null) {
            batch = session.newKeyBatch();
        }
        batch.clear();
        for (byte[] key : keys) {
            batch.add(keySlice.wrap(key));
        }
        session.prefetch(batch);
    }

    void upsert(byte[] key, byte[] value, long expiresAt) {
        session.upsert(keySlice.wrap(key), valueSlice.wrap(value), expiresAt);
    }

    boolean delete(byte[] key) {
        return session.delete(keySlice.wrap(key));
    }

    byte @Nullable [] exchange(byte[] key, Exchange.Mode mode, byte @Nullable [] expected, byte @Nullable [] next) {
        return exchange.run(session, keySlice.wrap(key), mode, expected, next);
    }

    ExpiryChange.Found changeExpiry(byte[] key, long expiresAt) {
        return expiryChange.run(session, keySlice.wrap(key), expiresAt);
    }

    /** Gives the session back. An idle lease holds none of a caller's arrays, which may be huge. */
    @Override
    public void close() {
        keySlice.wrap(NOTHING);
        valueSlice.wrap(NOTHING);
        copy = null;
        pool.giveBack(slot, session);
    }
}
