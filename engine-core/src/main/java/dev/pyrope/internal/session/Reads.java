package dev.pyrope.internal.session;

import dev.pyrope.Reader;
import dev.pyrope.Value;
import dev.pyrope.internal.index.BucketLock;
import dev.pyrope.internal.index.Chain;
import dev.pyrope.internal.keyspace.Contents;
import dev.pyrope.internal.log.Header;
import dev.pyrope.internal.log.Key;
import dev.pyrope.internal.log.LogRecord;

/**
 * Reads the loaded key. A small value is copied without a lock and then validated, so readers write no shared memory.
 * Anything else, and any read that meets a writer, takes the shared lock.
 */
final class Reads {
    private final Access access;
    private final Locks locks;
    private final Chain chain;
    private final Key key;
    private final Upserts upserts;
    private final CopiedValue copy = new CopiedValue();
    private final RecordValue view = new RecordValue();

    Reads(Access access, Locks locks, Chain chain, Key key, Upserts upserts) {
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
        long record = chain.find(key);
        long header = record == 0 ? 0 : LogRecord.header(record);
        boolean found = record != 0 && Header.isLive(header);
        if ((found && !copy.tryCopy(record, header)) || !BucketLock.validate(chain.bucket(), stamp)) {
            return readLocked(contents, reader);
        }
        if (!found) {
            return false;
        }
        if (hasExpired(copy.copiedExpiry())) {
            return reclaim(contents);
        }
        copy.lend();
        try {
            reader.read(copy);
            return true;
        } finally {
            copy.takeBack();
        }
    }

    boolean readLocked(Contents contents, Reader reader) {
        locks.lockForReading(key.hash());
        try {
            long record = chain.find(key);
            if (record == 0 || !Header.isLive(LogRecord.header(record))) {
                return false;
            }
            if (!hasExpired(LogRecord.expiresAt(record, LogRecord.header(record)))) {
                view.lend(record);
                reader.read(view);
                return true;
            }
        } finally {
            view.takeBack();
            locks.unlockAfterReading();
        }
        return reclaim(contents);
    }

    boolean hasExpired(long expiresAt) {
        return expiresAt != Value.NO_EXPIRY && access.frozenNow() > expiresAt;
    }

    /** So that a key that was seen to have expired is no longer counted, and stays gone if the clock is set back. */
    private boolean reclaim(Contents contents) {
        if (locks.mayWrite(key.hash())) {
            upserts.reclaimIfExpired(contents);
        }
        return false;
    }
}
