package dev.pyrope.internal.epoch;

import java.lang.System.Logger.Level;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;

/**
 * Lets one participant have the store to itself, or closes it for good, at the price of one read for everybody else.
 *
 * <p>A participant enters its epoch and then looks at the gate; a thread that wants the store shuts the gate and then
 * looks at the participants. Both write with a full fence, so at least one sees the other. The gate is shut only by the
 * holder of a fair lock, which is also what the others queue on, so nobody starves.
 */
public final class Gate {
    private final Epochs epochs;
    private final ReentrantLock turn = new ReentrantLock(true);
    private final Queue<Runnable> listeners = new ConcurrentLinkedQueue<>();
    private volatile boolean open = true;
    private volatile boolean closed;

    public Gate(Epochs epochs) {
        this.epochs = epochs;
    }

    /** Whether a participant that has just entered its epoch may go on. */
    public boolean isOpen() {
        return open;
    }

    public boolean isClosed() {
        return closed;
    }

    /** Waits outside until the gate opens. Returns true with the participant in an epoch, or false if it never will. */
    public boolean await(Participant participant) {
        participant.stepOutside();
        turn.lock();
        try {
            if (!closed) {
                participant.resume();
            }
            return !closed;
        } finally {
            turn.unlock();
        }
    }

    /** Runs background work inside the gate, but in no epoch. Returns the given result if the gate is closed. */
    public <T> T inside(Participant participant, Supplier<T> work, T ifClosed) {
        participant.resume();
        try {
            if (!open && !await(participant)) {
                return ifClosed;
            }
            participant.pause();
            return work.get();
        } finally {
            participant.leave();
        }
    }

    /** Waits outside until everybody else has left, and keeps them out. Returns false if the gate is closed. */
    @SuppressWarnings("LockNotBeforeTry") // held until reopen
    public boolean shut(Participant participant) {
        participant.stepOutside();
        turn.lock();
        if (closed) {
            turn.unlock();
            return false;
        }
        open = false;
        epochs.awaitNobodyInside();
        participant.pause();
        return true;
    }

    /** Undoes {@link #shut}. The caller stays inside, and calls {@link #notifyListeners} once it has left. */
    public void reopen() {
        open = true;
        turn.unlock();
    }

    /** Keeps everybody out for good, and runs the action once they have left. Only the first call runs it. */
    public void close(Runnable whenEmpty) {
        turn.lock();
        try {
            if (!closed) {
                open = false;
                epochs.awaitNobodyInside();
                closed = true;
                whenEmpty.run();
            }
        } finally {
            turn.unlock();
            notifyListeners();
        }
    }

    /** Runs the listener once, as soon as the gate has opened, or closed for good. */
    public void listen(Runnable listener) {
        listeners.add(listener);
        notifyListeners();
    }

    /** Does nothing while the gate is shut, because its holder will call this in turn. */
    public void notifyListeners() {
        Runnable listener;
        while ((open || closed) && (listener = listeners.poll()) != null) {
            try {
                listener.run();
            } catch (RuntimeException e) {
                System.getLogger("dev.pyrope").log(Level.WARNING, "A task waiting for the store failed", e);
            }
        }
    }
}
