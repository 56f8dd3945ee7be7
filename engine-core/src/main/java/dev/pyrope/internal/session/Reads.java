package dev.pyrope.internal.session;

import dev.pyrope.Reader;
import dev.pyrope.Value;
import dev.pyrope.internal.callback.Access;
import dev.pyrope.internal.callback.CopiedValue;
import dev.pyrope.internal.callback.RecordValue;
import dev.pyrope.internal.disk.Reach;
import dev.pyrope.internal.index.BucketLock;
import dev.pyrope.internal.index.Chain;
import dev.pyrope.internal.keyspace.Contents;
import dev.pyrope.internal.log.Header;
import dev.pyrope.internal.log.Key;
import dev.pyrope.internal.log.LogRecord;
import dev.pyrope.internal.type.ObjectValue;
import dev.pyrope.internal.write.Engine;

/**
 * Reads the loaded key. A small value is copied without a lock and then validated, so readers write no shared memory.
 * Anything else, and any read that meets a writer, takes the shared lock.
 */
final class Reads {
    /** Beyond this, the second copy costs more than taking the lock does. */
    private static final int LONGEST_COPIED = 512;

    private final Engine engine;
    private final Access access;
    private final Locks locks;
    private final Chain chain;
    private final Key key;
    private final Upserts upserts;
    private final Fetches fetches;
    private final ObjectValue objectView;
    private final CopiedValue copy = new CopiedValue(LONGEST_COPIED);
    private final RecordValue view = new RecordValue(LogLayout.INSTANCE);

    Reads(Access access, Locks locks, Chain chain, Key key, Upserts upserts, Fetches fetches, Engine engine) {
        this.engine = engine;
        objectView = new ObjectValue(engine.types());
        this.fetches = fetches;
        this.access = access;
        this.locks = locks;
        this.chain = chain;
        this.key = key;
        this.upserts = upserts;
    }

    boolean read(Contents contents, Reader reader) {
        long stamp = chain.locate(key.hash());
        if (BucketLock.isExclusive(stamp) || key.isLarge() || locks.holdsSet()) {
            return readLocked(contents, reader);
        }
        long record = chain.find(key, false);
        if (record == Chain.MISSING) {
            return readLocked(contents, reader);
        }
        long header = record == 0 ? 0 : LogRecord.header(record);
        boolean found = record != 0 && Header.isLive(header);
        if ((found && !tryCopy(record, header)) || !BucketLock.validate(chain.bucket(), stamp)) {
            return readLocked(contents, reader);
        }
        if (!found) {
            return false;
        }
        if (hasExpired(copy.copiedExpiry())) {
            return reclaim(contents);
        }
        chain.countUse();
        copy.showTo(reader);
        return true;
    }

    boolean readLocked(Contents contents, Reader reader) {
        long record = lockAndFind(true);
        try {
            if (record == 0 || !Header.isLive(LogRecord.header(record))) {
                return false;
            }
            if (!hasExpired(LogRecord.expiresAt(record, LogRecord.header(record)))) {
                chain.countUse();
                reader.read(lend(record, view));
                return true;
            }
        } finally {
            takeBack(view);
            locks.unlockAfterReading();
        }
        return reclaim(contents);
    }

    /** Lends the view of a record's bytes, or, if the record holds an object, another. */
    Value lend(long record, RecordValue bytes) {
        if (Header.isObject(LogRecord.header(record))) {
            objectView.lend(record);
            return objectView;
        }
        bytes.lend(record);
        return bytes;
    }

    void takeBack(RecordValue bytes) {
        bytes.takeBack();
        objectView.takeBack();
    }

    boolean hasExpired(long expiresAt) {
        return expiresAt != Value.NO_EXPIRY && access.frozenNow() > expiresAt;
    }

    private boolean tryCopy(long record, long header) {
        int length = Header.valueBytes(header);
        if (length > LONGEST_COPIED || !Header.hasInlineBytes(header)) {
            return false;
        }
        copy.copy(
                LogRecord.inlineValue(record, header),
                length,
                LogRecord.expiresAt(record, header),
                LogRecord.etag(record, header));
        return true;
    }

    /** Returns with the key locked for reading. See {@link Chain#find}. */
    long lockAndFind(boolean withValue) {
        while (true) {
            locks.lockForReading(key.hash());
            long record = Chain.MISSING;
            try {
                record = chain.find(key, withValue);
            } finally {
                if (record == Chain.MISSING) {
                    locks.unlockAfterReading();
                }
            }
            if (record != Chain.MISSING) {
                return record;
            }
            fetches.fetchMissing(Reach.DEVICE);
        }
    }

    /** So that a key that was seen to have expired is no longer counted, and stays gone if the clock is set back. */
    boolean reclaim(Contents contents) {
        if (engine.reclaims().get() && locks.mayWrite(key.hash())) {
            upserts.reclaimIfExpired(contents);
        }
        return false;
    }
}
