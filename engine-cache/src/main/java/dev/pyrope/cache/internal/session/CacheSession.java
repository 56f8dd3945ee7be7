package dev.pyrope.cache.internal.session;

import dev.pyrope.KeyBatch;
import dev.pyrope.Modifier;
import dev.pyrope.Reader;
import dev.pyrope.Session;
import dev.pyrope.Slice;
import dev.pyrope.Visitor;
import dev.pyrope.Writer;
import dev.pyrope.cache.internal.index.Prefetcher;
import dev.pyrope.cache.internal.room.Engine;
import dev.pyrope.cache.internal.room.Upkeep;
import dev.pyrope.internal.callback.Access;
import dev.pyrope.internal.callback.HashBatch;
import dev.pyrope.internal.callback.RecordShape;
import dev.pyrope.internal.log.Key;
import java.util.Objects;

/** A session on the cache. Each method gains {@link Access}, loads the key, and hands over to its operation. */
public final class CacheSession implements Session {
    private final Engine engine;
    private final Access access;
    private final Key key;
    private final Reads reads;
    private final Upserts upserts;
    private final Modifications modifications;
    private final Scans scans;
    private final Prefetcher prefetcher;

    public CacheSession(Engine engine, Upkeep upkeep, Access access) {
        this.engine = engine;
        this.access = access;
        key = new Key(engine.hasher());
        Editor editor = new Editor(engine, upkeep, access, key);
        prefetcher = new Prefetcher(engine.index(), engine.arena());
        reads = new Reads(engine, editor, key, prefetcher);
        upserts = new Upserts(engine, editor);
        modifications = new Modifications(engine, editor);
        scans = new Scans(engine, editor);
    }

    @Override
    public boolean read(Slice bytes, Reader reader) {
        access.beginOperation();
        try {
            return reads.read(load(bytes), Objects.requireNonNull(reader, "reader"));
        } finally {
            access.endOperation();
        }
    }

    @Override
    public void upsert(Slice bytes, Slice value, long expiresAt) {
        access.beginOperation();
        try {
            byte[] array = value.array();
            int length = RecordShape.checkLength(value.length());
            int offset = Objects.checkFromIndexSize(value.offset(), length, array.length);
            load(bytes);
            upserts.upsert(array, offset, length, expiresAt);
        } finally {
            access.endOperation();
        }
    }

    @Override
    public void upsert(Slice bytes, Writer writer) {
        access.beginOperation();
        try {
            load(bytes);
            upserts.upsert(writer);
        } finally {
            access.endOperation();
        }
    }

    @Override
    public boolean modify(Slice bytes, Modifier modifier) {
        access.beginOperation();
        try {
            load(bytes);
            return modifications.modify(modifier);
        } finally {
            access.endOperation();
        }
    }

    @Override
    public boolean delete(Slice bytes) {
        access.beginOperation();
        try {
            load(bytes);
            return upserts.delete();
        } finally {
            access.endOperation();
        }
    }

    @Override
    public long scan(long cursor, int count, Visitor visitor) {
        access.beginOperation();
        try {
            return scans.scan(cursor, count, Objects.requireNonNull(visitor, "visitor"));
        } finally {
            access.endOperation();
        }
    }

    @Override
    public KeyBatch newKeyBatch() {
        access.checkOpen();
        return new HashBatch(this, new Key(engine.hasher()), () -> 0);
    }

    @Override
    public void prefetch(KeyBatch keys) {
        HashBatch batch = HashBatch.of(this, keys);
        access.beginOperation();
        try {
            prefetcher.prefetch(batch.hashes(), batch.size());
        } finally {
            access.endOperation();
        }
    }

    @Override
    public boolean tryPrefetch(KeyBatch keys, Runnable whenArrived) {
        Objects.requireNonNull(whenArrived, "whenArrived");
        prefetch(keys);
        return true;
    }

    @Override
    public boolean tryBatch(Runnable body, Runnable whenAvailable) {
        return access.tryBatch(body, Objects.requireNonNull(whenAvailable, "whenAvailable"));
    }

    @Override
    public long size() {
        access.checkOpen();
        return engine.index().keys();
    }

    @Override
    public void clear() {
        access.beginTransaction(true);
        try {
            engine.slabs().clear();
            engine.index().clear();
        } finally {
            access.endTransaction();
        }
    }

    @Override
    public long now() {
        return access.now();
    }

    @Override
    public void close() {
        access.close();
    }

    /** Returns the key's hint. A write takes its own too, which keeps the hints in step. */
    private int load(Slice bytes) {
        key.load(0, bytes.array(), bytes.offset(), RecordShape.checkLength(bytes.length()));
        return prefetcher.takeHint(key.hash());
    }
}
