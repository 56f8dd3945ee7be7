package dev.pyrope.internal.session;

import dev.pyrope.StoreFullException;
import dev.pyrope.internal.callback.Access;
import dev.pyrope.internal.eviction.Eviction;
import dev.pyrope.internal.write.Journal;

/**
 * Decides whether one session's write may begin: the device has not failed, the operation log keeps up, and the data is
 * within its limit. A transaction is admitted once, before it takes its locks.
 */
final class Admission {
    private final Access access;
    private final Journal journal;
    private final Eviction eviction;
    private boolean isOverLimit;
    private boolean hasWritten;

    Admission(Access access, Journal journal, Eviction eviction) {
        this.access = access;
        this.journal = journal;
        this.eviction = eviction;
    }

    /** Called within an operation, before it locks a key that it will delete. */
    void admitDelete() {
        checkWritable();
        if (journal.isLogBehind() && !access.isTransacting()) {
            access.outsideEpoch(this::awaitLog);
        }
    }

    /** Called within an operation, before it locks a key that it will add about so many bytes to. */
    void admitWrite(long bytes) {
        admitDelete();
        if (!access.isTransacting()) {
            isOverLimit = false;
            if (eviction.isActive()) {
                access.pause();
                try {
                    makeRoom(bytes);
                } finally {
                    access.resume();
                }
            }
        }
    }

    /** Called outside any epoch. If the device has failed, the transaction may still read. */
    void admitTransaction(long bytes) {
        isOverLimit = false;
        hasWritten = false;
        if (journal.failure() == null) {
            if (journal.isLogBehind()) {
                awaitLog();
            }
            if (eviction.isActive()) {
                makeRoom(bytes);
            }
        }
    }

    /** Whether this is a transaction that has written already. */
    boolean isUnderWay() {
        return hasWritten && access.isTransacting();
    }

    void checkWritable() {
        if (!isUnderWay()) {
            journal.checkWritable();
        }
    }

    /** Called before a write makes the data larger. */
    void checkLimit() {
        if (isOverLimit) {
            throw new StoreFullException(
                    "The store is full: it has reached its data limit of " + eviction.dataLimit()
                            + " bytes, and can evict nothing",
                    true);
        }
    }

    void liftLimit() {
        isOverLimit = false;
    }

    /** A transaction that has written anything is not to be refused halfway. */
    void noteWrite() {
        hasWritten = true;
        isOverLimit = false;
    }

    /** Called within an operation, once it has written more than it could tell beforehand, and has let go of its key. */
    void evictExcess() {
        if (eviction.isActive() && !access.isTransacting()) {
            access.outsideEpoch(eviction::evictIfQuick);
        }
    }

    /** Called once a transaction has let go of its keys. */
    void endTransaction() {
        if (hasWritten && eviction.isActive()) {
            eviction.evictIfQuick();
        }
    }

    /** Evicts for a write that turned out not to fit in memory, and returns whether any key went. */
    boolean evictFor(long bytes) {
        return eviction.isActive() && !access.isTransacting() && eviction.makeRoom(bytes);
    }

    private void awaitLog() {
        access.checkMayWait(true, "The operation log has to catch up first");
        journal.awaitLog();
    }

    private void makeRoom(long bytes) {
        long excess = eviction.excess(bytes);
        if (excess > 0) {
            access.checkMayWait(!eviction.isQuick(excess), "The store has to evict keys first");
            eviction.makeRoom(bytes);
        }
        isOverLimit = eviction.exceedsLimit(bytes);
    }
}
