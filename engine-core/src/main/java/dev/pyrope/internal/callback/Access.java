package dev.pyrope.internal.callback;

import dev.pyrope.WouldBlockException;
import dev.pyrope.internal.callback.Callers.Caller;
import dev.pyrope.internal.epoch.Backoff;
import dev.pyrope.internal.epoch.Epochs;
import dev.pyrope.internal.epoch.Gate;
import dev.pyrope.internal.epoch.Participant;
import java.time.InstantSource;

/**
 * One session's way into the store, and the place where misuse is turned away.
 *
 * <p>An operation on its own passes the gate, enters an epoch, and leaves both. A <em>scope</em> stays inside the gate
 * for many operations. A batch also stays in an epoch, which saves each operation a fence; a transaction may run long,
 * so only its operations are in one.
 */
public class Access {
    private static final long UNREAD = Long.MIN_VALUE;

    private final Gate gate;
    private final Participant participant;
    private final Callers callers;
    private final InstantSource clock;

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

    public Access(Epochs epochs, Gate gate, Callers callers, InstantSource clock) {
        this.gate = gate;
        this.callers = callers;
        this.clock = clock;
        participant = epochs.join();
    }

    /** Starts an operation, in an epoch. If this returns, {@link #endOperation} must follow. */
    public void beginOperation() {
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

    public void endOperation() {
        isOperating = false;
        afterOperation();
        if (inTransaction) {
            participant.pause();
        } else if (inBatch) {
            now = UNREAD;
        } else {
            release();
            afterLeaving();
        }
    }

    /** Runs a batch, or returns false if that would mean waiting at the gate. */
    public boolean tryBatch(Runnable body, Runnable whenAvailable) {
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
    public boolean inTransaction() {
        return owner == Callers.currentThread() && inTransaction;
    }

    /** Like {@link #inTransaction}, for a thread that is known to be using the session. */
    public boolean isTransacting() {
        return inTransaction;
    }

    /** Throws in a batch, if what comes next would wait and nothing has been done yet. */
    public void checkMayWait(boolean wouldWait, String why) {
        if (inBatch && wouldWait) {
            throw new WouldBlockException(why + ", which a batch does not wait for");
        }
    }

    public boolean inBatch() {
        return inBatch;
    }

    /** Whether the transaction under way has the store to itself. */
    public boolean isExclusive() {
        return hasShutGate;
    }

    /** Starts an outermost transaction, outside any epoch. If this returns, {@link #endTransaction} must follow. */
    public void beginTransaction(boolean exclusive) {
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

    public void endTransaction() {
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
            afterLeaving();
        }
    }

    /** Waits once, outside the epoch, for another thread. See {@link Backoff#pause}. */
    public int await(int waits) {
        participant.pause();
        int next = Backoff.pause(waits);
        participant.resume();
        return next;
    }

    /** Leaves the epoch, within an operation, until {@link #resume}. */
    public void pause() {
        participant.pause();
    }

    public void resume() {
        participant.resume();
    }

    /** Leaves the epoch, within an operation, for something that may wait. */
    public void outsideEpoch(Runnable action) {
        pause();
        try {
            action.run();
        } finally {
            resume();
        }
    }

    /** Lets background work move on during a long operation. Addresses found before are invalid afterwards. */
    public void refresh() {
        participant.refresh();
    }

    /** The time of the operation or transaction under way, read when first asked for. */
    public long frozenNow() {
        if (now == UNREAD) {
            now = clock.millis();
        }
        return now;
    }

    public long now() {
        checkOpen();
        return owner == Callers.currentThread() && (isOperating || inTransaction) ? frozenNow() : clock.millis();
    }

    /** Throws if the session or the store is closed. */
    public void checkOpen() {
        if (isDead || gate.isClosed()) {
            throw closed();
        }
    }

    /** Also throws in one of this session's callbacks. */
    public void checkUsable() {
        checkOpen();
        if (isOperating && owner == Callers.currentThread()) {
            throw reentry();
        }
    }

    /** Returns whether it was this call that closed the session. */
    public boolean close() {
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

    /** Runs as each operation ends. */
    protected void afterOperation() {}

    /** Runs once an operation or a transaction that was in no batch has left the gate. */
    protected void afterLeaving() {}

    /** Whether the current thread is in a batch of this session, and in no operation or transaction. */
    protected final boolean isIdleInBatch() {
        return owner == Callers.currentThread() && inBatch && !isOperating && !inTransaction;
    }

    /** Whether the current thread is in a callback, a batch or a transaction of any session. */
    protected final boolean isCallerInside() {
        return callers.current().isInside;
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
