package dev.pyrope.internal.session;

import dev.pyrope.internal.callback.Access;
import dev.pyrope.internal.reclaim.Maintenance;
import dev.pyrope.internal.write.Recorder;

/** Runs one session's transactions: two-phase locking over a declared set of keys, or the store's exclusive mode. */
final class Transactions {
    /** An exclusive body can't tell what it will write, so the data limit is judged as for this many bytes. */
    private static final int SMALL_RECORD = 16;

    private final Access access;
    private final Locks locks;
    private final Room room;
    private final Admission admission;
    private final Prefetches prefetches;
    private final Watching watching;
    private final Recorder recorder;
    private final Maintenance maintenance;
    private final ObjectReads objectReads;

    Transactions(
            Access access,
            Locks locks,
            Room room,
            Admission admission,
            Prefetches prefetches,
            Watching watching,
            Recorder recorder,
            Maintenance maintenance,
            ObjectReads objectReads) {
        this.objectReads = objectReads;
        this.admission = admission;
        this.prefetches = prefetches;
        this.recorder = recorder;
        this.maintenance = maintenance;
        this.access = access;
        this.locks = locks;
        this.room = room;
        this.watching = watching;
    }

    boolean run(Declaration declared, Runnable body) {
        if (access.inTransaction()) {
            return runNested(declared, body);
        }
        try {
            boolean hasRun = runOutermost(declared, body);
            objectReads.loadBorrowed();
            return hasRun;
        } finally {
            objectReads.forgetBorrowed();
        }
    }

    private boolean runOutermost(Declaration declared, Runnable body) {
        access.beginTransaction(declared.isExclusive);
        try {
            boolean mayWrite = declared.mayWrite || declared.isExclusive;
            if (declared.isExclusive) {
                maintenance.follow(access::frozenNow, recorder);
            }
            if (mayWrite) {
                admission.admitTransaction(Math.max(declared.reservedBytes, declared.isExclusive ? SMALL_RECORD : 0));
                room.beginTransaction();
            }
            reserve(declared, true);
            if (!declared.isExclusive) {
                lock(declared);
            }
            if (mayWrite) {
                recorder.beginTransaction();
            }
            return runUnlessChanged(declared, body);
        } finally {
            recorder.endTransaction();
            if (access.isExclusive()) {
                maintenance.stopFollowing();
            }
            locks.unlockSet();
            room.endTransaction();
            end();
        }
    }

    private void end() {
        try {
            admission.endTransaction();
        } finally {
            access.endTransaction();
        }
    }

    /** Runs an action with the store to itself, outside any epoch. */
    void runExclusively(Runnable action) {
        if (access.inTransaction()) {
            checkNesting(true);
            action.run();
            return;
        }
        access.beginTransaction(true);
        try {
            action.run();
        } finally {
            access.endTransaction();
        }
    }

    void checkRunning(boolean needsExclusive) {
        if (!access.inTransaction()) {
            throw new IllegalStateException("No transaction is running");
        }
        checkNesting(needsExclusive);
    }

    private boolean runNested(Declaration declared, Runnable body) {
        checkNesting(declared.isExclusive);
        for (int i = 0; i < declared.keyCount(); i++) {
            if (!(declared.isWritten(i) ? locks.mayWrite(declared.hash(i)) : locks.mayRead(declared.hash(i)))) {
                throw new IllegalStateException("A transaction inside another can use only the outer one's keys");
            }
        }
        reserve(declared, false);
        return runUnlessChanged(declared, body);
    }

    private void checkNesting(boolean needsExclusive) {
        access.checkUsable();
        if (needsExclusive && !access.isExclusive()) {
            throw new IllegalStateException(
                    "This needs the store to itself, but is in a transaction that is not exclusive");
        }
    }

    private void reserve(Declaration declared, boolean isOutermost) {
        if (declared.reservedRecords != 0 || declared.reservedBytes != 0) {
            room.reserve(declared.reservedRecords, declared.reservedBytes, isOutermost);
        }
    }

    private void lock(Declaration declared) {
        access.resume();
        prefetches.prepare(declared);
        int keys = declared.keyCount();
        locks.startSet(keys);
        for (int i = 0; i < keys; i++) {
            locks.addToSet(declared.hash(i), declared.isWritten(i));
        }
        locks.lockSet();
        access.pause();
    }

    private boolean runUnlessChanged(Declaration declared, Runnable body) {
        for (int i = 0; i < declared.watched.size(); i++) {
            access.beginOperation();
            try {
                if (watching.hasChanged(declared.watched.get(i))) {
                    return false;
                }
            } finally {
                access.endOperation();
            }
        }
        body.run();
        return true;
    }
}
