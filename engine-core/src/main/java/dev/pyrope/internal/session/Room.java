package dev.pyrope.internal.session;

import dev.pyrope.StoreFullException;
import dev.pyrope.internal.index.Chain;
import dev.pyrope.internal.log.RecordSpace;
import dev.pyrope.internal.memory.Budget;
import dev.pyrope.internal.memory.Priority;
import dev.pyrope.internal.reclaim.Maintenance;
import dev.pyrope.internal.write.Engine;

/** How far one session may go into the budget, and what it does when it finds no room. */
final class Room {
    private final Access access;
    private final Locks locks;
    private final Chain chain;
    private final Budget budget;
    private final Maintenance maintenance;
    private final int pageSize;

    private Priority priority = Priority.ORDINARY;
    private boolean awaitsFirstWrite;
    private long promised;

    Room(Engine engine, Maintenance maintenance, Access access, Locks locks, Chain chain) {
        this.maintenance = maintenance;
        this.access = access;
        this.locks = locks;
        this.chain = chain;
        budget = engine.budget();
        pageSize = engine.log().pageSize();
    }

    Priority priority() {
        return priority;
    }

    /**
     * Called within an operation, with its lock released, after it was refused memory. Even a search for room that
     * fails may have freed a slot that fits, so the operation gets one more try after that.
     *
     * @param wasLastTry what the previous call returned, or false at first
     * @throws StoreFullException if there is no point in another try
     */
    boolean makeFor(long bytes, boolean wasLastTry) {
        if (wasLastTry || locks.holdsSet()) { // compaction could need the set's locks
            throw full();
        }
        access.pause();
        try {
            return !maintenance.makeRoom(bytes);
        } finally {
            access.resume();
        }
    }

    /**
     * Called within an operation, before it locks. Writers that outrun the index's growth, or keep the housekeeper out,
     * would otherwise slow down with each key.
     */
    void helpGrowthIfBehind() {
        if (chain.takeGrowthDebt() && !locks.holdsSet()) {
            access.pause();
            try {
                maintenance.helpGrowth();
            } finally {
                access.resume();
            }
        }
    }

    /** Called before a transaction that may write takes its locks, outside any epoch. */
    void beginTransaction() {
        if (access.isExclusive()) {
            maintenance.followTime(access::frozenNow);
        }
        awaitsFirstWrite = budget.available(Priority.ORDINARY) < pageSize && !maintenance.makeRoom(pageSize);
        priority = awaitsFirstWrite ? Priority.ORDINARY : Priority.TRANSACTION;
    }

    /** Sets room aside until the transaction ends. Called outside any epoch. */
    void reserve(long records, long bytes) {
        if (records > budget.limit() || bytes > budget.limit()) {
            throw full();
        }
        long needed = RecordSpace.roomFor(records, bytes);
        for (boolean lastTry = false; !budget.tryPromise(needed); lastTry = !maintenance.makeRoom(needed)) {
            if (lastTry || locks.holdsSet()) {
                throw full();
            }
        }
        promised += needed;
        awaitsFirstWrite = false;
        priority = Priority.PROMISED;
    }

    boolean hasReserved() {
        return priority == Priority.PROMISED;
    }

    /** A transaction that has written anything is not to be refused halfway. */
    void noteWrite() {
        if (awaitsFirstWrite) {
            awaitsFirstWrite = false;
            priority = Priority.TRANSACTION;
        }
    }

    void endTransaction() {
        if (access.isExclusive()) {
            maintenance.followTime(null);
        }
        if (promised != 0) {
            budget.endPromise(promised);
            promised = 0;
        }
        awaitsFirstWrite = false;
        priority = Priority.ORDINARY;
    }

    StoreFullException full() {
        return new StoreFullException("The store is full: this write does not fit its memory budget of "
                + budget.limit() + " bytes, of which " + budget.used() + " are in use");
    }
}
