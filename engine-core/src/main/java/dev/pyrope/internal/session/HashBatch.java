package dev.pyrope.internal.session;

import dev.pyrope.KeyBatch;
import dev.pyrope.Slice;
import dev.pyrope.internal.log.Key;
import java.util.Arrays;

/** A batch keeps only its keys' hashes. One that a clear or a swap has made stale merely prefetches the wrong bucket. */
final class HashBatch implements KeyBatch {
    private final LogSession session;
    private final Key key;
    private long[] hashes = new long[64];
    private int size;

    HashBatch(LogSession session, Key key) {
        this.session = session;
        this.key = key;
    }

    @Override
    public KeyBatch add(Slice bytes) {
        key.load(session.selected().contents().id(), bytes.array(), bytes.offset(), bytes.length());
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

    long[] hashes() {
        return hashes;
    }

    @SuppressWarnings("ReferenceEquality")
    boolean belongsTo(LogSession other) {
        return session == other;
    }
}
