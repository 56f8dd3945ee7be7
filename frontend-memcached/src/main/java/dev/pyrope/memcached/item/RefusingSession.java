package dev.pyrope.memcached.item;

import dev.pyrope.KeyBatch;
import dev.pyrope.Modifier;
import dev.pyrope.Reader;
import dev.pyrope.Session;
import dev.pyrope.Slice;
import dev.pyrope.StorageException;
import dev.pyrope.Visitor;
import dev.pyrope.Writer;
import java.io.IOException;

/**
 * Stands in for a session while a flush is due and can't be carried out. No item may be seen or stored then, so each
 * command that tries fails in its own protocol's way, and the others work. It never waits.
 */
public final class RefusingSession implements Session {
    private final Session real;
    private RuntimeException cause;

    /** The real session stays the caller's. */
    public RefusingSession(Session real, RuntimeException cause) {
        this.real = real;
        this.cause = cause;
    }

    public void setCause(RuntimeException cause) {
        this.cause = cause;
    }

    StorageException refusal() {
        return new StorageException("A flush is due and has failed: " + cause.getMessage(), new IOException(cause));
    }

    @Override
    public boolean read(Slice key, Reader reader) {
        throw refusal();
    }

    @Override
    public void upsert(Slice key, Slice value, long expiresAt) {
        throw refusal();
    }

    @Override
    public void upsert(Slice key, Writer writer) {
        throw refusal();
    }

    @Override
    public boolean modify(Slice key, Modifier modifier) {
        throw refusal();
    }

    @Override
    public boolean delete(Slice key) {
        throw refusal();
    }

    @Override
    public long scan(long cursor, int count, Visitor visitor) {
        throw refusal();
    }

    @Override
    public long size() {
        throw refusal();
    }

    @Override
    public void clear() {
        throw refusal();
    }

    @Override
    public KeyBatch newKeyBatch() {
        return real.newKeyBatch();
    }

    @Override
    public void prefetch(KeyBatch keys) {}

    @Override
    public boolean tryPrefetch(KeyBatch keys, Runnable whenArrived) {
        return true;
    }

    @Override
    public boolean tryBatch(Runnable body, Runnable whenAvailable) {
        body.run();
        return true;
    }

    @Override
    public long now() {
        return real.now();
    }

    @Override
    public void close() {}
}
