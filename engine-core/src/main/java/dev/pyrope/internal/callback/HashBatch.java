package dev.pyrope.internal.callback;

import dev.pyrope.KeyBatch;
import dev.pyrope.Session;
import dev.pyrope.Slice;
import dev.pyrope.internal.log.Key;
import java.util.Arrays;
import java.util.function.IntSupplier;

/** A batch keeps only its keys' hashes. One that a clear or a swap has made stale merely prefetches the wrong bucket. */
public final class HashBatch implements KeyBatch {
    private final Session session;
    private final IntSupplier keyspace;
    private final Key key;
    private long[] hashes = new long[64];
    private int size;

    /** The supplier gives the id of the keyspace that the session has selected. */
    public HashBatch(Session session, Key key, IntSupplier keyspace) {
        this.keyspace = keyspace;
        this.session = session;
        this.key = key;
    }

    @Override
    public KeyBatch add(Slice bytes) {
        key.load(keyspace.getAsInt(), bytes.array(), bytes.offset(), bytes.length());
        if (size == hashes.length) {
            hashes = Arrays.copyOf(hashes, 2 * size);
        }
        hashes[size++] = key.hash();
        return this;
    }

    @Override
    public int size() {
        return size;
    }

    @Override
    public void clear() {
        size = 0;
    }

    public long[] hashes() {
        return hashes;
    }

    @SuppressWarnings("ReferenceEquality")
    public static HashBatch of(Session session, KeyBatch keys) {
        if (keys instanceof HashBatch batch && batch.session == session) {
            return batch;
        }
        throw new IllegalArgumentException("The batch was not made by this session");
    }
}
