package dev.pyrope.internal.recovery;

import dev.pyrope.Modifier;
import dev.pyrope.MutableValue;
import dev.pyrope.Shape;
import dev.pyrope.Slice;
import dev.pyrope.Value;
import dev.pyrope.Writer;
import dev.pyrope.internal.epoch.Progress;
import dev.pyrope.internal.keyspace.Keyspaces;
import dev.pyrope.internal.oplog.EffectSink;
import dev.pyrope.internal.session.LogSession;
import dev.pyrope.internal.session.Services;
import dev.pyrope.internal.type.BufferSource;
import dev.pyrope.internal.write.Engine;
import java.nio.ByteBuffer;

/** Makes recorded changes again, through a session, in a store whose background work has not begun. */
final class Replay implements EffectSink, AutoCloseable {
    private static final int CHANGES_PER_UPKEEP = 64;

    private final Engine engine;
    private final Keyspaces keyspaces;
    private final Services services;
    private final LogSession session;
    private final Slice key = new Slice();
    private final Slice bytes = new Slice();
    private final Writer put = new Put();
    private final Modifier patch = new Patch();
    private int untilUpkeep;

    // The value being made: its shape, and where the bytes go.
    private int valueLength;
    private int at;
    private long expiresAt;
    private long etag;

    Replay(Engine engine, Services services) {
        this.engine = engine;
        this.services = services;
        keyspaces = engine.keyspaces();
        session = new LogSession(engine, services, keyspaces.withNumber(0));
    }

    @Override
    public void put(
            int keyspace,
            byte[] key,
            int keyOffset,
            int keyLength,
            byte[] value,
            int valueOffset,
            int valueLength,
            long expiresAt,
            long etag) {
        Slice target = select(keyspace, key, keyOffset, keyLength);
        bytes.wrap(value, valueOffset, valueLength);
        if (etag == Value.NO_ETAG) {
            session.upsert(target, bytes, expiresAt);
        } else {
            describe(valueLength, 0, expiresAt, etag);
            session.upsert(target, put);
        }
    }

    @Override
    public void patch(
            int keyspace,
            byte[] key,
            int keyOffset,
            int keyLength,
            int newLength,
            int at,
            byte[] changed,
            int offset,
            int length,
            long expiresAt,
            long etag) {
        bytes.wrap(changed, offset, length);
        describe(newLength, at, expiresAt, etag);
        session.modify(select(keyspace, key, keyOffset, keyLength), patch);
    }

    @Override
    public void delete(int keyspace, byte[] key, int keyOffset, int keyLength) {
        session.delete(select(keyspace, key, keyOffset, keyLength));
    }

    @Override
    public void putObject(int keyspace, ByteBuffer key, String type, ByteBuffer value, long expiresAt) {
        session.restore(select(keyspace, key), engine.types().named(type), new BufferSource(value), expiresAt);
    }

    @Override
    public void operate(int keyspace, ByteBuffer key, ByteBuffer operations, long expiresAt) {
        session.repeat(select(keyspace, key), new BufferSource(operations), expiresAt);
    }

    @Override
    public void move(int keyspace, ByteBuffer key, int newKeyspace, ByteBuffer newKey) {
        bytes.wrap(newKey.array(), newKey.arrayOffset() + newKey.position(), newKey.remaining());
        session.transfer(select(keyspace, key), keyspaces.withNumber(newKeyspace), bytes, true);
    }

    @Override
    public void clear(int keyspace) {
        while (!keyspaces.canClear() && services.coldUpkeep().doWork(false) != Progress.IDLE) {}
        session.select(keyspaces.withNumber(keyspace));
        session.clear();
    }

    @Override
    public void swap(int one, int other) {
        session.select(keyspaces.withNumber(one));
        session.swap(keyspaces.withNumber(other));
    }

    @Override
    public void define(int keyspace, String name) {
        if (keyspace == keyspaces.count()) { // or the checkpoint has it
            engine.addKeyspace(name);
        }
    }

    @Override
    public void close() {
        session.close();
    }

    private Slice select(int keyspace, ByteBuffer key) {
        return select(keyspace, key.array(), key.arrayOffset() + key.position(), key.remaining());
    }

    private Slice select(int keyspace, byte[] array, int offset, int length) {
        if (untilUpkeep-- == 0) {
            untilUpkeep = CHANGES_PER_UPKEEP;
            services.spiller().doWork();
            services.maintenance().doWork(false);
        }
        session.select(keyspaces.withNumber(keyspace));
        return key.wrap(array, offset, length);
    }

    private void describe(int valueLength, int at, long expiresAt, long etag) {
        this.valueLength = valueLength;
        this.at = at;
        this.expiresAt = expiresAt;
        this.etag = etag;
    }

    private final class Put implements Writer {
        @Override
        public void shape(Shape shape) {
            shape.length(valueLength).expiresAt(expiresAt).etag(etag);
        }

        @Override
        public void initial(MutableValue value) {
            value.putBytes(at, bytes);
        }
    }

    private final class Patch implements Modifier {
        @Override
        public boolean needsInitial(Shape shape) {
            return false;
        }

        /** What it may have changed before it gives up, a copy keeps or sets again. */
        @Override
        public boolean inPlace(MutableValue value) {
            boolean fits = value.tryResize(valueLength) && value.trySetExpiresAt(expiresAt) && value.trySetEtag(etag);
            if (fits) {
                put.initial(value);
            }
            return fits;
        }

        @Override
        public boolean needsCopy(Value old, Shape shape) {
            put.shape(shape);
            return true;
        }
    }
}
