package dev.pyrope.internal.session;

import dev.pyrope.WouldBlockException;
import dev.pyrope.internal.epoch.Backoff;
import dev.pyrope.internal.epoch.Gate;
import dev.pyrope.internal.epoch.Participant;
import dev.pyrope.internal.index.Chain;
import dev.pyrope.internal.session.Callers.Caller;
import dev.pyrope.internal.write.Engine;
import dev.pyrope.internal.write.Journal;
import java.time.InstantSource;

/**
 * One session's way into the store, and the place where misuse is turned away.
 *
 * <p>An operation on its own passes the gate, enters an epoch, and leaves both. A <em>scope</em> stays inside the gate
 * for many operations. A batch also stays in an epoch, which saves each operation a fence; a transaction may run long,
 * so only its operations are in one.
 */
final class Access {
    private static final long UNREAD = Long.MIN_VALUE;

    private final Gate gate;
    private final Participant participant;
    private final Callers callers;
    private final InstantSource clock;
    private final Journal journal;
    private final Chain chain;

    /** The thread that is using the session. Only a thread that wrote its own number here can read it back. */
    private long owner = Callers.NO_THREAD;

    private Caller caller = Caller.NOBODY;
    private boolean isOperating;
    private boolean inBatch;
    private boolean inTransaction;
    private boolean hasShutGate;
    private boolean owesNotice;
    private long now = UNREAD;

    /** Set once the session, or its store, is known to be closed. */
    private volatile boolean isDead;

    Access(Engine engine, Callers callers, Chain chain) {
        this.callers = callers;
        this.chain = chain;
        journal = engine.journal();
        gate = engine.gate();
        clock = engine.clock();
        participant = engine.epochs().join();
    }

    /** Starts an operation, in an epoch. If this returns, {@link #endOperation} must follow. */
    void beginOperation() {
        long thread = Callers.currentThread();
        if (owner != thread) {
            claim(thread);
            if (!gate.isOpen()) {
                awaitGate();
            }
        } else if (isOperating || isDead) {
            throw isOperating ? reentry() : closed();
        } else if (inTransaction) {
            participant.resume();
        } else {
            participant.refresh();
        }
        isOperating = true;
    }

    void endOperation() {
        isOperating = false;
        chain.releaseCold();
        if (inTransaction) {
            participant.pause();
        } else if (inBatch) {
            now = UNREAD;
        } else {
            release();
            syncIfAlways();
        }
    }

    /** Runs a batch, or returns false if that would mean waiting at the gate. */
    boolean tryBatch(Runnable body, Runnable whenAvailable) {
        long thread = Callers.currentThread();
        if (owner == thread) {
            checkUsable();
            body.run();
            return true;
        }
        claim(thread);
        if (!gate.isOpen()) {
            release();
            checkOpen();
            gate.listen(whenAvailable);
            return false;
        }
        inBatch = true;
        try {
            body.run();
            return true;
        } finally {
            inBatch = false;
            releaseScope();
        }
    }

    /** Whether the current thread is in a transaction of this session. */
    boolean inTransaction() {
        return owner == Callers.currentThread() && inTransaction;
    }

    /** Like {@link #inTransaction}, for a thread that is known to be using the session. */
    boolean isTransacting() {
        return inTransaction;
    }

    /** Throws in a batch, if what comes next would wait and nothing has been done yet. */
    void checkMayWait(boolean wouldWait, String why) {
        if (inBatch && wouldWait) {
            throw new WouldBlockException(why + ", which a batch does not wait for");
        }
    }

    boolean inBatch() {
        return inBatch;
    }

    /** Whether the transaction under way has the store to itself. */
    boolean isExclusive() {
        return hasShutGate;
    }

    /** Starts an outermost transaction, outside any epoch. If this returns, {@link #endTransaction} must follow. */
    void beginTransaction(boolean exclusive) {
        beginOperation();
        isOperating = false;
        if (exclusive && !gate.shut(participant)) {
            isDead = true; // a batch around this has lost its place inside the gate
            endOperation();
            throw closed();
        }
        hasShutGate = exclusive;
        inTransaction = true;
        participant.pause();
    }

    void endTransaction() {
        inTransaction = false;
        now = UNREAD;
        if (hasShutGate) {
            hasShutGate = false;
            owesNotice = true;
            gate.reopen();
        }
        if (inBatch) {
            participant.resume();
        } else {
            releaseScope();
            syncIfAlways();
        }
    }

    /**
     * With the log synced always, sees to it that a count just read shows nothing that could be lost. A transaction is
     * counted as it goes, but logged at its end.
     */
    void confirmCount() {
        boolean isInOwnBatch = owner == Callers.currentThread() && inBatch && !isOperating && !inTransaction;
        if (!journal.syncsAlways() || (callers.current().isInside && !isInOwnBatch)) {
            return;
        }
        long epoch = journal.transactions().bump();
        if (isInOwnBatch) {
            checkMayWait(!journal.transactions().hasDrained(epoch), "A transaction has to end first");
        } else {
            journal.transactions().awaitDrain(epoch);
            journal.sync();
        }
    }

    /** Waits once, outside the epoch, for another thread. See {@link Backoff#pause}. */
    int await(int waits) {
        participant.pause();
        int next = Backoff.pause(waits);
        participant.resume();
        return next;
    }

    /** Leaves the epoch, within an operation, until {@link #resume}. */
    void pause() {
        participant.pause();
    }

    void resume() {
        participant.resume();
    }

    /** Leaves the epoch, within an operation, for something that may wait. */
    void outsideEpoch(Runnable action) {
        pause();
        try {
            action.run();
        } finally {
            resume();
        }
    }

    /** Lets background work move on during a long operation. Addresses found before are invalid afterwards. */
    void refresh() {
        participant.refresh();
    }

    /** The time of the operation or transaction under way, read when first asked for. */
    long frozenNow() {
        if (now == UNREAD) {
            now = clock.millis();
        }
        return now;
    }

    long now() {
        checkOpen();
        return owner == Callers.currentThread() && (isOperating || inTransaction) ? frozenNow() : clock.millis();
    }

    /** Throws if the session or the store is closed. */
    void checkOpen() {
        if (isDead || gate.isClosed()) {
            throw closed();
        }
    }

    /** Also throws in one of this session's callbacks. */
    void checkUsable() {
        checkOpen();
        if (isOperating && owner == Callers.currentThread()) {
            throw reentry();
        }
    }

    /** Returns whether it was this call that closed the session. */
    boolean close() {
        if (owner == Callers.currentThread()) {
            callers.checkOutside("close its own session");
        }
        if (participant.tryEnter()) {
            isDead = true;
            participant.retire();
            return true;
        }
        if (!isDead) {
            throw inUse();
        }
        return false;
    }

    private void claim(long thread) {
        if (!participant.tryEnter()) {
            throw isDead ? closed() : inUse();
        }
        Caller current = caller;
        if (current.thread != thread) {
            current = adopt();
        }
        if (current.isInside) {
            participant.leave();
            throw new IllegalStateException("A callback, batch or transaction can't use another session of its store");
        }
        current.isInside = true;
        owner = thread;
    }

    private Caller adopt() {
        try {
            caller = callers.current();
            return caller;
        } catch (Error e) {
            participant.leave();
            throw e;
        }
    }

    /** A read waits too, because what it saw may have been logged a moment ago. */
    private void syncIfAlways() {
        if (journal.syncsAlways()) {
            journal.sync();
        }
    }

    private void awaitGate() {
        if (!gate.await(participant)) {
            release();
            throw closed();
        }
    }

    private void release() {
        now = UNREAD;
        owner = Callers.NO_THREAD;
        caller.isInside = false;
        participant.leave();
    }

    /** Those who wait for the gate are told only now, so that they may use the store on this very thread. */
    private void releaseScope() {
        boolean notifies = owesNotice;
        owesNotice = false;
        release();
        if (notifies) {
            gate.notifyListeners();
        }
    }

    private IllegalStateException closed() {
        return new IllegalStateException(gate.isClosed() ? "The store is closed" : "The session is closed");
    }

    private static IllegalStateException reentry() {
        return new IllegalStateException("A callback can't call into the store");
    }

    private static IllegalStateException inUse() {
        return new IllegalStateException("The session is in use by another thread");
    }
}
