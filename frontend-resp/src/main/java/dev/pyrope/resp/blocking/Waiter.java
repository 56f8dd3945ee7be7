package dev.pyrope.resp.blocking;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * A place in the {@link WaitingRoom}. Whoever tries to serve a waiter claims it first, so it is served at most once, and
 * a timeout can't come between taking an element and handing it over. It starts out claimed by the thread that made it.
 */
public abstract class Waiter {
    /** The answer to {@link #claim}. */
    public enum Claim {
        GRANTED,
        /** Another thread has it. */
        BUSY,
        /** The wait is over. */
        GONE
    }

    private enum State {
        WAITING,
        CLAIMED,
        OVER
    }

    private record Ending(Runnable action, CompletableFuture<Boolean> tookEffect) {}

    /** A claim lasts for one short transaction, unless its holder waits for the device or a processor. */
    private static final long SPIN_NANOS = 50_000;

    private final String type;
    private final boolean seesLoss;

    /** Changed only under this object's monitor. */
    private volatile State state = State.CLAIMED;

    /** How the wait is to end if the present claim doesn't serve it. Guarded by this. */
    private @Nullable Ending ending;

    /** What to undo as the wait ends. Added to under the first claim. */
    private final List<Runnable> cleanUps = new ArrayList<>();

    /**
     * Starts a wait for keys to hold a type.
     *
     * @param seesLoss whether a key that is gone, or holds another type, is of interest too
     */
    protected Waiter(String type, boolean seesLoss) {
        this.type = type;
        this.seesLoss = seesLoss;
    }

    /** Whether a key that holds this type, or no object if null, is worth a try. */
    public final boolean wants(@Nullable String held) {
        return seesLoss || type.equals(held);
    }

    /** Waits no more than a moment. */
    public final Claim tryClaim() {
        Claim claim = claimNow();
        if (claim == Claim.BUSY) {
            long start = System.nanoTime();
            while (state == State.CLAIMED && System.nanoTime() - start < SPIN_NANOS) {
                Thread.onSpinWait();
            }
            return claimNow();
        }
        return claim;
    }

    /** Waits for another thread's claim to end. The caller must hold no claim and no lock. */
    public final synchronized Claim claim() {
        boolean interrupted = false;
        while (state == State.CLAIMED) {
            try {
                wait();
            } catch (InterruptedException interruption) {
                interrupted = true;
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
        return claimNow();
    }

    /** Ends a claim that has not served the waiter. */
    public final void release() {
        Ending due;
        synchronized (this) {
            due = ending;
            if (due == null) {
                state = State.WAITING;
                notifyAll();
                return;
            }
        }
        try {
            leave();
            due.action().run();
        } finally {
            due.tookEffect().complete(true);
        }
    }

    /** Ends a claim and the wait. Others see that only once the waiter has left every line. */
    public final void finish() {
        Ending overtaken = leave();
        if (overtaken != null) {
            overtaken.tookEffect().complete(false);
        }
    }

    /**
     * From any thread: ends the wait and runs the action, now or as the present claim is released. If that claim serves
     * the waiter, the action never runs.
     *
     * @return whether this is what ended the wait, which is known at once unless another thread has a claim
     */
    public final CompletableFuture<Boolean> end(Runnable action) {
        Ending asked = new Ending(action, new CompletableFuture<>());
        synchronized (this) {
            if (state == State.OVER || ending != null) {
                return CompletableFuture.completedFuture(false);
            }
            ending = asked;
            if (claimNow() == Claim.BUSY) {
                return asked.tookEffect();
            }
        }
        release();
        return asked.tookEffect();
    }

    /** Under the first claim: adds something to do as the wait ends, however it ends. */
    public final void whenOver(Runnable cleanUp) {
        cleanUps.add(cleanUp);
    }

    final boolean seesLoss() {
        return seesLoss;
    }

    /** Returns the ending that was asked for, if any. */
    private @Nullable Ending leave() {
        Ending asked;
        try {
            cleanUps.forEach(Runnable::run);
        } finally {
            synchronized (this) {
                state = State.OVER;
                asked = ending;
                notifyAll();
            }
        }
        return asked;
    }

    private synchronized Claim claimNow() {
        if (state == State.WAITING) {
            state = State.CLAIMED;
            return Claim.GRANTED;
        }
        return state == State.CLAIMED ? Claim.BUSY : Claim.GONE;
    }
}
