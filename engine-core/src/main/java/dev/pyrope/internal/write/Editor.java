package dev.pyrope.internal.write;

import dev.pyrope.KeyChange.Kind;
import dev.pyrope.internal.index.Chain;
import dev.pyrope.internal.keyspace.Contents;
import dev.pyrope.internal.log.Cut;
import dev.pyrope.internal.log.Draft;
import dev.pyrope.internal.log.Header;
import dev.pyrope.internal.log.HeapValues;
import dev.pyrope.internal.log.HybridLog;
import dev.pyrope.internal.log.Key;
import dev.pyrope.internal.log.LogRecord;
import dev.pyrope.internal.log.RecordSpace;
import dev.pyrope.internal.memory.Priority;
import dev.pyrope.internal.memory.RawMemory;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Changes one key, whose bucket the caller has located and locked. Every change to the store goes through here, and
 * is recorded and {@linkplain #settle settled}. Reusable, by one thread at a time.
 *
 * <p>A key has at most one mutable record, its newest. When that is replaced or deleted, its slot is freed at once.
 * Older, read-only records stay in the chain, hidden by the newest, until compaction cuts them off.
 */
public final class Editor {
    private static final int LEAST_COMPARED = 1024;

    private final Engine engine;
    private final HybridLog log;
    private final RecordSpace space;
    private final WatchTable watches;
    private final Listeners listeners;
    private final HeapValues heapValues;
    private final Chain chain;
    private final Key key;
    private final LongSupplier now;
    private final Draft draft;
    private Recorder recorder;

    // The key's newest record, which may be a tombstone, by log address and memory address. Both are 0 if it has none.
    private long address;
    private long record;
    private boolean isMutable;
    private boolean isPresent;
    private boolean isObject;

    // What the keyspace's counts hold for this key.
    private long countedBytes;
    private boolean countedExpiry;

    public Editor(Engine engine, Chain chain, Key key, LongSupplier now, Recorder recorder) {
        this.recorder = recorder;
        this.engine = engine;
        this.chain = chain;
        this.key = key;
        this.now = now;
        log = engine.log();
        space = engine.space();
        watches = engine.watches();
        listeners = engine.listeners();
        heapValues = space.blobs().heapValues();
        draft = new Draft(space);
    }

    public void recordTo(Recorder recorder) {
        this.recorder = recorder;
    }

    /**
     * Finds the key's record, or returns false if that is {@linkplain Chain#isMissing missing}. If it has expired, it is
     * reclaimed, and the key is absent.
     */
    public boolean tryOpen(Contents contents, boolean withValue) {
        long found = chain.find(key, withValue);
        if (found == Chain.MISSING) {
            return false;
        }
        point(found == 0 ? 0 : chain.address(), found);
        isMutable = address >= log.readOnly();
        long header = found == 0 ? 0 : LogRecord.header(found);
        isPresent = found != 0 && Header.isLive(header);
        isObject = Header.isObject(header);
        countedBytes = isPresent ? LogRecord.footprint(found, header) : 0;
        countedExpiry = isPresent && Header.hasExpiry(header);
        if (countedExpiry && now.getAsLong() > LogRecord.expiresAt(found, header)) {
            expire(contents);
        }
        return true;
    }

    public boolean isPresent() {
        return isPresent;
    }

    /** Whether the key held an object when it was opened. */
    public boolean isObject() {
        return isPresent && isObject;
    }

    /** Whether the key is present, and its record may be changed where it lies. */
    public boolean isMutable() {
        return isPresent && isMutable;
    }

    /** Whether the key holds bytes that may be changed where they lie. */
    public boolean canEditInPlace() {
        return isMutable() && !isObject;
    }

    /** The log address of the key's record. */
    public long address() {
        return address;
    }

    /** The memory address of the key's record. */
    public long record() {
        return record;
    }

    /** Completes a change made in place. */
    public void commitInPlace(Contents contents) {
        commitInPlace(contents, 0, Integer.MAX_VALUE);
    }

    /** Completes a change made in place that wrote to no byte of the value outside a range. */
    public void commitInPlace(Contents contents, int from, int to) {
        long version = log.cut().versionAt(address);
        recorder.write(contents.owner(), record, from, to, version);
        completeWrite(contents, version, true);
    }

    /** Completes a change to an object, made in place or in a draft that has been {@linkplain #publishDraft published}. */
    public void commitObject(Contents contents, ObjectEffect effect, boolean tripsWatches) {
        long version = log.cut().versionAt(address);
        recorder.record(effect, contents.owner(), record, version);
        completeWrite(contents, version, tripsWatches);
    }

    /** Starts a successor, and returns its memory address, or 0 if there is no room. See {@link Draft#tryStart}. */
    public long tryDraft(int length, long expiresAt, long etag, int spare, Priority priority) {
        boolean started = (isMutable && !isPresent && draft.tryRevive(address, length, expiresAt, etag))
                || draft.tryStart(key, record, length, expiresAt, etag, spare, priority);
        return started ? draft.record() : 0;
    }

    /** Like {@link #tryDraft}, with an empty {@linkplain HeapValues stub}. */
    public long tryDraftStub(long expiresAt, long etag, Priority priority) {
        return draft.tryStartStub(key, record, expiresAt, etag, priority) ? draft.record() : 0;
    }

    /** What must be free in the budget for a draft to be sure of success. */
    public long roomNeeded(int length) {
        return draft.roomNeeded(key, length);
    }

    public void discardDraft() {
        draft.discard();
    }

    /** Makes the draft the key's record. */
    public void commitDraft(Contents contents) {
        publishDraft();
        commitInPlace(contents);
    }

    /** Like {@link #commitDraft}, for one that began as the key's bytes. Of many, only those that differ are recorded. */
    public void commitCopy(Contents contents) {
        int length = LogRecord.valueLength(draft.record(), LogRecord.header(draft.record()));
        int common = Math.min(length, LogRecord.valueLength(record, LogRecord.header(record)));
        if (common < LEAST_COMPARED || engine.journal().log() == null) {
            commitDraft(contents);
            return;
        }
        long old = LogRecord.valueAddress(record, LogRecord.header(record));
        long copy = LogRecord.valueAddress(draft.record(), LogRecord.header(draft.record()));
        int from = RawMemory.equalPrefix(old, copy, common);
        int to = length > common ? length : common - RawMemory.equalSuffix(old + from, copy + from, common - from);
        publishDraft();
        commitInPlace(contents, from, to);
    }

    /** Makes a draft that holds the same value the key's record, which is no change to the key. */
    public void commitMove(Contents contents) {
        publishDraft();
        settle(contents, log.cut().versionAt(address));
    }

    /** Deletes the key, which is present. Returns false if that takes a tombstone for which there is no room. */
    public boolean tryDelete(Contents contents) {
        return tryRemove(contents, Kind.DELETED, tombstonePriority(), null);
    }

    /** Like {@link #tryDelete}. */
    public boolean tryEvict(Contents contents) {
        return tryRemove(contents, Kind.EVICTED, tombstonePriority(), null);
    }

    /** Like {@link #tryDelete}, even beyond the budget. An effect, if given, is recorded in place of the deletion. */
    public boolean tryDeleteAnyway(Contents contents, @Nullable ObjectEffect effect) {
        return tryRemove(contents, Kind.DELETED, Priority.OVERDRAFT, effect);
    }

    /** Moves the key's read-only record to the mutable region, unchanged. Returns false if there is no room. */
    public boolean tryMove(Contents contents, Priority priority) {
        if (!draft.tryCopy(key, record, priority)) {
            return false;
        }
        long stub = stub(record);
        if (stub != 0) {
            try {
                heapValues.handOver(stub, stub(draft.record()), isOwedToCheckpoint());
            } catch (RuntimeException | Error e) {
                draft.discard();
                throw e;
            }
        }
        commitMove(contents);
        return true;
    }

    /** Whether {@link #tryMove} would have to wait until the record's object is serialized. */
    public boolean isSlowToMove() {
        return stub(record) != 0 && heapValues.isSlowToHandOver(stub(record), isOwedToCheckpoint());
    }

    /** Makes the draft the key's record. A commit must follow. */
    public void publishDraft() {
        draft.finish();
        if (!draft.isRevived()) {
            chain.link(draft.address(), draft.record());
            Cut cut = log.cut(); // one made since the key was opened may lie between its record and the draft
            if (isMutable && cut.versionAt(address) == cut.versionAt(draft.address())) {
                freeRecord();
            } else if (isObject && record != 0 && stub(record) != 0 && !isOwedToCheckpoint()) {
                heapValues.abandon(stub(record));
            }
        }
        point(draft.address(), draft.record());
        isMutable = true;
        isPresent = true;
    }

    /**
     * Whether a checkpoint has yet to store the key's record as it is now. The answer holds once the record's successor
     * has its address: a later cut lies above both, and then the successor hides it.
     */
    private boolean isOwedToCheckpoint() {
        return log.awaitsStoring(address) && address >= engine.disk().flushed();
    }

    private void expire(Contents contents) {
        if (tryRemove(contents, Kind.EXPIRED, tombstonePriority(), null)) {
            engine.expiredKeys().increment();
        } else {
            isPresent = false;
        }
    }

    private boolean tryRemove(Contents contents, Kind kind, Priority priority, @Nullable ObjectEffect effect) {
        boolean needsTombstone = !isMutable || chain.mayHaveOlder(key, record);
        if (!isMutable) {
            if (!draft.tryStart(key, record, 0, LogRecord.ABSENT, LogRecord.ABSENT, 0, priority)) {
                return false;
            }
            publishDraft();
        }
        long version = log.cut().versionAt(address);
        if (effect == null) {
            recorder.delete(contents.owner(), record, version);
        } else {
            recorder.record(effect, contents.owner(), record, version);
        }
        if (needsTombstone) {
            space.entomb(record);
        } else {
            freeRecord();
        }
        isPresent = false;
        settle(contents, version);
        announce(contents, kind, kind != Kind.EXPIRED); // watches know when their key expires
        return true;
    }

    /** The budget's reserve is only for the records that compaction has taken on. */
    private Priority tombstonePriority() {
        return log.isInWindow(address) && address >= log.head() ? Priority.OVERDRAFT : Priority.PROMISED;
    }

    private void completeWrite(Contents contents, long version, boolean tripsWatches) {
        boolean isNew = countedBytes == 0;
        settle(contents, version);
        announce(contents, isNew ? Kind.CREATED : Kind.UPDATED, tripsWatches);
        chain.countUse();
    }

    private void freeRecord() {
        chain.unlink(address);
        space.free(address);
        point(0, 0);
        isMutable = false;
    }

    /** Brings all that is kept about a key in line with its record. */
    private void settle(Contents contents, long version) {
        long bytes = 0;
        boolean hasExpiry = false;
        if (isPresent) {
            long header = LogRecord.header(record);
            if (Header.hasValueBlob(header) && !Header.isObject(header)) {
                space.trimBlob(record, header);
            }
            bytes = LogRecord.footprint(record, header);
            hasExpiry = Header.hasExpiry(header);
            if (hasExpiry) {
                engine.expiryHints().note(address, LogRecord.expiresAt(record, header));
            }
        }
        contents.count(countedBytes, countedExpiry, bytes, hasExpiry, version);
        countedBytes = bytes;
        countedExpiry = hasExpiry;
    }

    private void announce(Contents contents, Kind kind, boolean tripsWatches) {
        if (watches.hasWatchers() && tripsWatches) {
            watches.trip(Key.hash(key.bytesHash(), contents.owner()));
        }
        if (!listeners.isEmpty()) {
            listeners.tell(kind, contents, key, isPresent ? LogRecord.header(record) : 0);
        }
    }

    private static long stub(long record) {
        return LogRecord.stub(record, LogRecord.header(record));
    }

    private void point(long address, long record) {
        this.address = address;
        this.record = record;
    }
}
