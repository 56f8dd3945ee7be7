package dev.pyrope.internal.epoch;

import dev.pyrope.internal.memory.PaddedLong;

/**
 * One session's standing among the {@link Epochs}. Between {@link #tryEnter} and {@link #leave} it belongs to one thread.
 *
 * <pre>
 * state       holds an epoch   inside the gate   belongs to a thread
 * an epoch    yes              yes               yes
 * PAUSED      no               yes               yes
 * OUTSIDE     no               no                yes
 * IDLE        no               no                no
 * </pre>
 */
public final class Participant {
    private static final long IDLE = Long.MAX_VALUE;
    private static final long OUTSIDE = IDLE - 1;
    private static final long PAUSED = IDLE - 2;

    private final Epochs epochs;
    private final PaddedLong state = new PaddedLong(IDLE);

    Participant(Epochs epochs) {
        this.epochs = epochs;
    }

    /** Enters the current epoch, unless a thread is using this participant or it has retired. */
    public boolean tryEnter() {
        return state.compareAndSet(IDLE, epochs.current());
    }

    /** Moves on to the current epoch. Needs no fence, because protection is never given up in between. */
    public void refresh() {
        state.setRelease(epochs.current());
    }

    /** Gives up the epoch in order to wait, but stays inside the gate. Unlocked addresses are invalid from here on. */
    public void pause() {
        state.setRelease(PAUSED);
    }

    /** Enters the current epoch after a pause. */
    public void resume() {
        state.setVolatile(epochs.current());
    }

    public void leave() {
        state.setRelease(IDLE);
    }

    /** Leaves for good. Called in place of {@link #leave}. */
    public void retire() {
        stepOutside();
        epochs.remove(this);
    }

    void stepOutside() {
        state.setRelease(OUTSIDE);
    }

    boolean holds(long epoch) {
        return state.getVolatile() <= epoch;
    }

    boolean isInside() {
        return state.getVolatile() <= PAUSED;
    }
}
