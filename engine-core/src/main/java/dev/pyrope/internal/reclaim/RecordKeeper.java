package dev.pyrope.internal.reclaim;

import dev.pyrope.internal.epoch.Progress;
import dev.pyrope.internal.index.BucketLock;
import dev.pyrope.internal.index.Chain;
import dev.pyrope.internal.keyspace.Contents;
import dev.pyrope.internal.log.Header;
import dev.pyrope.internal.log.HybridLog;
import dev.pyrope.internal.log.Key;
import dev.pyrope.internal.log.LogRecord;
import dev.pyrope.internal.write.Editor;
import dev.pyrope.internal.write.Engine;
import java.util.function.LongSupplier;

/**
 * Goes from a record met in the log to its key's {@link Editor}, and does what is due: reclaims the key if it has
 * expired, and moves the record if it is read-only and still the key's newest.
 */
final class RecordKeeper {
    private final Engine engine;
    private final HybridLog log;
    private final Key key;
    private final Chain chain;
    private final Editor editor;
    private LongSupplier clock;
    private long now;

    RecordKeeper(Engine engine) {
        this.engine = engine;
        log = engine.log();
        clock = engine.clock()::millis;
        key = engine.newKey();
        chain = engine.newChain();
        editor = new Editor(engine, chain, key, () -> now);
    }

    void follow(LongSupplier clock) {
        this.clock = clock;
    }

    /** Reads the clock, for the calls that follow. */
    long updateTime() {
        now = clock.getAsLong();
        return now;
    }

    /**
     * Tends a slot, which may be changing meanwhile; whoever changes it then sees to it. It has to be tried again
     * if its key is locked, which is reported as waiting, or the system has no memory, which is reported as idle.
     */
    Progress tend(long address) {
        long record = log.locate(address);
        if (!Header.isLive(LogRecord.header(record)) || engine.keyspaces().withId(LogRecord.keyspace(record)) == null) {
            return Progress.WORKED;
        }
        long hash = key.hashOf(record);
        if (!chain.tryLockAsSenior(chain.locate(hash))) {
            return Progress.WAITING;
        }
        try {
            return !chain.contains(address) || tryTendLinked(address, record, hash) ? Progress.WORKED : Progress.IDLE;
        } finally {
            BucketLock.unlockExclusive(chain.bucket());
        }
    }

    /** The record is in the locked chain, so it stands still, and its blobs exist. */
    private boolean tryTendLinked(long address, long record, long lockedHash) {
        key.load(record);
        Contents contents = engine.keyspaces().withId(key.keyspace());
        if (contents == null || key.hash() != lockedHash) {
            return true;
        }
        editor.open(contents);
        boolean isStranded = editor.address() == address && address < log.readOnly();
        return !isStranded || (editor.isPresent() && editor.tryMove(contents));
    }
}
