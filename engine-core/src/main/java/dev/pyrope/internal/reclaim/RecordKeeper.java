package dev.pyrope.internal.reclaim;

import dev.pyrope.internal.epoch.Progress;
import dev.pyrope.internal.index.BucketLock;
import dev.pyrope.internal.index.Chain;
import dev.pyrope.internal.keyspace.Contents;
import dev.pyrope.internal.log.Header;
import dev.pyrope.internal.log.HybridLog;
import dev.pyrope.internal.log.Key;
import dev.pyrope.internal.log.LogRecord;
import dev.pyrope.internal.memory.Priority;
import dev.pyrope.internal.write.Editor;
import dev.pyrope.internal.write.Engine;
import dev.pyrope.internal.write.Recorder;
import java.util.function.LongSupplier;

/**
 * Goes from a record met in the log to its key's {@link Editor}, and does what is due: reclaims the key if it has
 * expired, and for compaction moves the record if it is still the key's newest.
 */
final class RecordKeeper {
    private final Engine engine;
    private final HybridLog log;
    private final Key key;
    private final Chain chain;
    private final Editor editor;
    private final Recorder recorder;
    private LongSupplier clock;
    private long now;

    RecordKeeper(Engine engine) {
        this.engine = engine;
        log = engine.log();
        clock = engine.clock()::millis;
        key = engine.newKey();
        chain = engine.newChain();
        recorder = engine.newRecorder();
        editor = new Editor(engine, chain, key, () -> now, recorder);
    }

    void follow(LongSupplier clock, Recorder recorder) {
        this.clock = clock;
        editor.recordTo(recorder);
    }

    void stopFollowing() {
        follow(engine.clock()::millis, recorder);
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
    Progress tend(long address, boolean moves) {
        long record = log.locate(address);
        if (!Header.isLive(LogRecord.header(record)) || engine.keyspaces().withId(LogRecord.keyspace(record)) == null) {
            return Progress.WORKED;
        }
        long hash = key.hashOf(record);
        if (!chain.tryLockAsSenior(chain.locate(hash))) {
            return Progress.WAITING;
        }
        try {
            return chain.contains(address) ? tendLinked(address, record, hash, moves) : Progress.WORKED;
        } finally {
            BucketLock.unlockExclusive(chain.bucket());
        }
    }

    /** The record is in the locked chain, so it stands still, and its blobs exist. */
    private Progress tendLinked(long address, long record, long lockedHash, boolean moves) {
        key.load(record);
        Contents contents = engine.keyspaces().withId(key.keyspace());
        if (contents == null || key.hash() != lockedHash) {
            return Progress.WORKED;
        }
        editor.tryOpen(contents, false); // the search ends at this record at the latest
        if (editor.address() != address || !Header.isLive(LogRecord.header(record))) {
            return Progress.WORKED;
        }
        if (editor.isPresent() && moves && editor.isSlowToMove()) {
            return Progress.WAITING;
        }
        boolean isDone = editor.isPresent() && (!moves || editor.tryMove(contents, Priority.OVERDRAFT));
        return isDone ? Progress.WORKED : Progress.IDLE;
    }
}
