package dev.pyrope.internal.session;

import dev.pyrope.Slice;
import dev.pyrope.Visitor;
import dev.pyrope.internal.index.Chain;
import dev.pyrope.internal.keyspace.Contents;
import dev.pyrope.internal.log.Header;
import dev.pyrope.internal.log.HybridLog;
import dev.pyrope.internal.log.Key;
import dev.pyrope.internal.log.LogRecord;
import dev.pyrope.internal.memory.RawMemory;
import java.util.function.LongConsumer;

/**
 * Scans the index, a locked bucket at a time. The cursor is a place in the order of hashes, which neither growth nor the
 * moving of records changes. So each key is met exactly once.
 */
final class Scans {
    /** Bounds one call on a sparse index. */
    private static final int BUCKETS_PER_KEY = 16;

    private static final int LEAST_BUCKETS = 4096;
    private static final int USUAL_KEY_LENGTH = 256;
    private static final Visitor NOBODY = (key, value) -> {};

    private final Access access;
    private final Locks locks;
    private final Chain chain;
    private final Key key;
    private final Reads reads;
    private final HybridLog log;
    private final LongConsumer visit = this::visit;
    private final RecordValue view = new RecordValue();
    private final Slice keySlice = new Slice();
    private final byte[] keyBytes = new byte[USUAL_KEY_LENGTH];

    private Visitor visitor = NOBODY;
    private int keyspace;
    private long visited;

    Scans(Access access, Locks locks, Chain chain, Key key, Reads reads, HybridLog log) {
        this.access = access;
        this.locks = locks;
        this.chain = chain;
        this.key = key;
        this.reads = reads;
        this.log = log;
    }

    long scan(Contents contents, long cursor, int count, Visitor visitor) {
        if (locks.holdsSet()) {
            throw new IllegalStateException("A scan in a transaction needs that to be exclusive");
        }
        if (!contents.wasEverWritten()) {
            return 0;
        }
        this.visitor = visitor;
        keyspace = contents.id();
        visited = 0;
        try {
            long buckets = Math.max(LEAST_BUCKETS, (long) count * BUCKETS_PER_KEY);
            long next = cursor;
            do {
                next = scanBucket(next);
                access.refresh();
            } while (next != 0 && visited < count && --buckets > 0);
            return next;
        } finally {
            this.visitor = NOBODY;
            keySlice.wrap(keyBytes);
        }
    }

    private long scanBucket(long cursor) {
        locks.lockForReading(Chain.hashAt(cursor));
        try {
            chain.forEachInBucket(visit);
            return chain.nextCursor();
        } finally {
            view.takeBack();
            locks.unlockAfterReading();
        }
    }

    private void visit(long address) {
        long record = log.locate(address);
        long header = LogRecord.header(record);
        if (LogRecord.keyspace(record) != keyspace
                || !Header.isLive(header)
                || reads.hasExpired(LogRecord.expiresAt(record, header))
                || !isCurrent(record)) {
            return;
        }
        int length = key.length();
        byte[] bytes = length <= keyBytes.length ? keyBytes : new byte[length];
        RawMemory.copyToArray(Key.addressIn(record, header), bytes, 0, length);
        visited++;
        view.lend(record);
        visitor.visit(keySlice.wrap(bytes, 0, length), view);
    }

    /** A read-only record may be hidden by a newer one, or belong to the bucket that this one was split from. */
    private boolean isCurrent(long record) {
        key.load(record);
        return chain.coversFromHere(key.hash()) && chain.find(key) == record;
    }
}
