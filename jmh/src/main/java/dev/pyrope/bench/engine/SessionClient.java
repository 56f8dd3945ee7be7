package dev.pyrope.bench.engine;

import dev.pyrope.KeyBatch;
import dev.pyrope.Reader;
import dev.pyrope.Session;
import dev.pyrope.Slice;
import dev.pyrope.Value;

/** Pyrope's layer that allocates nothing. */
final class SessionClient implements Client, Reader {
    private final Session session;
    private final KeyBatch batch;
    private final Slice keySlice = new Slice();
    private final Slice valueSlice = new Slice();

    SessionClient(Session session) {
        this.session = session;
        batch = session.newKeyBatch();
    }

    @Override
    public boolean read(byte[] key, byte[] value) {
        valueSlice.wrap(value);
        return session.read(keySlice.wrap(key), this);
    }

    @Override
    public void read(Value stored) {
        stored.getBytes(0, valueSlice.array(), 0, stored.length());
    }

    @Override
    public void upsert(byte[] key, byte[] value) {
        session.upsert(keySlice.wrap(key), valueSlice.wrap(value));
    }

    @Override
    public void expect(byte[][] keys) {
        batch.clear();
        for (byte[] key : keys) {
            batch.add(keySlice.wrap(key));
        }
        session.prefetch(batch);
    }
}
