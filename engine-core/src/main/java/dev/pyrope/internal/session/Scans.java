package dev.pyrope.internal.session;

import dev.pyrope.Slice;
import dev.pyrope.Visitor;
import dev.pyrope.WouldBlockException;
import dev.pyrope.internal.callback.Access;
import dev.pyrope.internal.callback.RecordValue;
import dev.pyrope.internal.disk.Reach;
import dev.pyrope.internal.index.Addresses;
import dev.pyrope.internal.index.Chain;
import dev.pyrope.internal.keyspace.Contents;
import dev.pyrope.internal.log.Header;
import dev.pyrope.internal.log.Key;
import dev.pyrope.internal.log.LogRecord;
import dev.pyrope.internal.memory.RawMemory;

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
    private final Fetches fetches;
    private final Addresses found = new Addresses();
    private final Addresses cold = new Addresses();
    private final RecordValue view = new RecordValue(LogLayout.INSTANCE);
    private final ColdValue coldView = new ColdValue();
    private final Slice keySlice = new Slice();
    private final byte[] keyBytes = new byte[USUAL_KEY_LENGTH];

    private Visitor visitor = NOBODY;
    private int keyspace;
    private long visited;

    Scans(Access access, Locks locks, Chain chain, Key key, Reads reads, Fetches fetches) {
        this.access = access;
        this.locks = locks;
        this.chain = chain;
        this.key = key;
        this.reads = reads;
        this.fetches = fetches;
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
        long next = cursor;
        try {
            long buckets = Math.max(LEAST_BUCKETS, (long) count * BUCKETS_PER_KEY);
            do {
                while (!tryScanBucket(next)) {
                    fetches.fetchMissing(Reach.DEVICE_ONCE);
                }
                next = chain.nextCursor();
                chain.releaseCold();
                access.refresh();
            } while (next != 0 && visited < count && --buckets > 0);
            return next;
        } catch (WouldBlockException wait) {
            if (visited == 0) {
                throw wait;
            }
            return next;
        } finally {
            this.visitor = NOBODY;
            keySlice.wrap(keyBytes);
        }
    }

    /** Returns false, having visited nothing, if a cold record has to be fetched first. */
    private boolean tryScanBucket(long cursor) {
        locks.lockForReading(Chain.hashAt(cursor));
        try {
            if (!chain.tryCollect(found, false)) {
                return false;
            }
            cold.clear();
            for (int i = 0; i < found.size(); i++) {
                consider(found.get(i));
            }
            if (cold.size() > 0) {
                access.outsideEpoch(this::visitCold);
            }
            return true;
        } finally {
            reads.takeBack(view);
            coldView.takeBack();
            locks.unlockAfterReading();
        }
    }

    /** A read-only record may be hidden by a newer one, or belong to the bucket that this one was split from. */
    private void consider(long address) {
        long record = chain.collected(address);
        long header = LogRecord.header(record);
        if (LogRecord.keyspace(record) != keyspace
                || !Header.isLive(header)
                || reads.hasExpired(LogRecord.expiresAt(record, header))) {
            return;
        }
        key.load(record);
        if (!chain.coversFromHere(key.hash()) || !chain.isNewest(key, address)) {
            return;
        }
        if (chain.isCollectedCold(address)) {
            cold.add(address);
        } else {
            visit(record, view);
        }
    }

    /** The lock keeps compaction from cutting these records off, so a large value can wait until it is looked at. */
    private void visitCold() {
        for (int i = 0; i < cold.size(); i++) {
            coldView.address = cold.get(i);
            visit(chain.collected(coldView.address), coldView);
            chain.coldRecords().releaseValue(coldView.address);
        }
    }

    private void visit(long record, RecordValue value) {
        long header = LogRecord.header(record);
        int length = Key.lengthIn(record, header);
        byte[] bytes = length <= keyBytes.length ? keyBytes : new byte[length];
        RawMemory.copyToArray(Key.addressIn(record, header), bytes, 0, length);
        visited++;
        visitor.visit(keySlice.wrap(bytes, 0, length), reads.lend(record, value));
    }

    private final class ColdValue extends RecordValue {
        long address;

        ColdValue() {
            super(LogLayout.INSTANCE);
        }

        @Override
        protected long firstByte() {
            fetches.fetchValue(address);
            return LogRecord.valueAddress(record, LogRecord.header(record));
        }
    }
}
