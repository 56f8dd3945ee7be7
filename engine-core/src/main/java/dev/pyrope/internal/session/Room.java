package dev.pyrope.internal.session;

import dev.pyrope.StoreFullException;
import dev.pyrope.internal.callback.Access;
import dev.pyrope.internal.disk.Reach;
import dev.pyrope.internal.epoch.Backoff;
import dev.pyrope.internal.index.Chain;
import dev.pyrope.internal.log.HybridLog;
import dev.pyrope.internal.log.Key;
import dev.pyrope.internal.log.RecordSpace;
import dev.pyrope.internal.memory.Budget;
import dev.pyrope.internal.memory.Priority;
import dev.pyrope.internal.write.Editor;
import dev.pyrope.internal.write.Engine;

/** How far one session may go into the budget, and what it does when it finds no room. */
final class Room {
    /** A write stops after this many tries, which only a system that refuses what the budget allows leads to. */
    private static final int LAST_TRY = 1000;

    private final Access access;
    private final Locks locks;
    private final Chain chain;
    private final Budget budget;
    private final HybridLog log;
    private final Services services;
    private final Admission admission;
    private final Fetches fetches;
    private final int pageSize;

    private Priority priority = Priority.ORDINARY;

    /** Whether the transaction under way found the store full, and has yet to write. */
    private boolean awaitsFirstWrite;

    /** What is left of the room that the transaction under way set aside. */
    private long promised;

    /** What the last transaction was refused while it held its locks, and so could not make room for. */
    private long missed;

    Room(
            Engine engine,
            Services services,
            Access access,
            Locks locks,
            Chain chain,
            Admission admission,
            Fetches fetches) {
        this.services = services;
        this.admission = admission;
        this.fetches = fetches;
        log = engine.log();
        this.access = access;
        this.locks = locks;
        this.chain = chain;
        budget = engine.budget();
        pageSize = engine.log().pageSize();
    }

    /**
     * Called within an operation, before it locks a key that it may add to, about so many bytes.
     *
     * <p>In a full store, a transaction's first write may need no memory where its next does. So it is refused unless
     * much of the margin is left. And writers that outrun the index's growth take steps of it, or they would slow down
     * with each key.
     */
    void prepareWrite(long bytes) {
        admission.admitWrite(bytes);
        if (awaitsFirstWrite && budget.available(Priority.TRANSACTION) < pageSize + budget.limit() / 64) {
            throw full(Long.MAX_VALUE);
        }
        if (chain.takeGrowthDebt() && !locks.holdsSet()) {
            access.outsideEpoch(services.maintenance()::helpGrowth);
        }
    }

    /**
     * Called within an operation, with its lock released, after it was refused memory or lacked a cold record.
     *
     * @param tries what the previous call returned, or 0 at first
     * @throws StoreFullException if there is no point in another try
     */
    int makeFor(long bytes, int tries) {
        if (chain.isMissing()) {
            fetches.fetchMissing(Reach.DEVICE);
            return tries;
        }
        if (locks.holdsSet() && !log.spills()) { // compaction could need the set's locks
            missed = bytes;
            throw full(bytes);
        }
        access.pause();
        try {
            return make(bytes, tries, !access.inTransaction());
        } finally {
            access.resume();
        }
    }

    /** Called before a transaction that may write takes its locks, outside any epoch. */
    void beginTransaction() {
        long wanted = Math.max(pageSize, missed);
        missed = 0;
        if (budget.available(Priority.ORDINARY) < wanted) {
            make(wanted, 0, true);
        }
        awaitsFirstWrite = !log.spills() && budget.available(Priority.ORDINARY) < pageSize;
        priority = awaitsFirstWrite ? Priority.ORDINARY : Priority.TRANSACTION;
    }

    /**
     * Sees to it that this much room is set aside, counting what an outer transaction has left. Called outside any
     * epoch.
     */
    void reserve(long records, long bytes, boolean isOutermost) {
        if (records > budget.limit() || bytes > budget.limit()) {
            throw full(Long.MAX_VALUE);
        }
        admission.checkLimit();
        long needed = RecordSpace.roomFor(records, bytes) - promised;
        if (needed <= 0) {
            return;
        }
        for (int tries = 0; !budget.tryPromise(needed); tries = make(needed, tries, isOutermost)) {
            if (locks.holdsSet() && !log.spills()) {
                throw full(needed);
            }
        }
        promised += needed;
        awaitsFirstWrite = false;
        priority = Priority.PROMISED;
    }

    /**
     * {@link Editor#tryDraft} at this session's priority. The record counts against the room set aside, which others
     * would otherwise be denied twice.
     */
    long tryDraft(Editor editor, Key key, int length, long expiresAt, long etag, int spare) {
        long draft = editor.tryDraft(length, expiresAt, etag, spare, priority);
        if (draft != 0 && promised != 0) {
            endPromise(Math.min((long) key.length() + length, promised));
        }
        return draft;
    }

    /** A transaction that has written anything is not to be refused halfway. */
    void noteWrite() {
        admission.noteWrite();
        if (awaitsFirstWrite) {
            awaitsFirstWrite = false;
            priority = Priority.TRANSACTION;
        }
    }

    Priority priority() {
        return priority;
    }

    void endTransaction() {
        if (promised != 0) {
            endPromise(promised);
        }
        awaitsFirstWrite = false;
        priority = Priority.ORDINARY;
    }

    StoreFullException full(long bytes) {
        if (budget.available(priority) >= bytes) {
            return new StoreFullException(
                    "The store is full: the system gave it no more memory, though only " + budget.used()
                            + " bytes of its budget of " + budget.limit() + " are in use",
                    false);
        }
        return new StoreFullException(
                "The store is full: this write does not fit its memory budget of " + budget.limit()
                        + " bytes, of which " + budget.used() + " are in use",
                false);
    }

    /** Even a search for room that fails may have freed a slot that fits, so the caller gets one more try after that. */
    private int make(long bytes, int tries, boolean canStartOver) {
        if (tries == LAST_TRY) {
            throw full(bytes);
        }
        access.checkMayWait(
                canStartOver && budget.available(Priority.ORDINARY) < bytes, "The store has to make room first");
        if (log.spills()) {
            return canStartOver && access.inBatch() ? tries + 1 : spill(bytes, tries, canStartOver);
        }
        return services.maintenance().makeRoom(bytes) || admission.evictFor(bytes) ? tries + 1 : LAST_TRY;
    }

    /** If the log is empty and there is still no room, other operations have it, and will soon give it back. */
    private int spill(long bytes, int tries, boolean canStartOver) {
        if (!services.spiller().couldFit(bytes)) {
            return LAST_TRY;
        }
        if (canStartOver) {
            services.coldUpkeep().throttle(budget.limit() / 32);
        }
        if (!fetches.spillFor(bytes, canStartOver)) {
            Backoff.pause(Math.min(tries, Backoff.LONGEST));
        }
        return tries + 1;
    }

    private void endPromise(long bytes) {
        budget.endPromise(bytes);
        promised -= bytes;
    }
}
