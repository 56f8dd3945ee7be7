package dev.pyrope.internal.epoch;

import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/**
 * The one lock on which the steps of a store's background work take turns. No step waits, for the device or anything
 * else. The log's marks move, and pages and tables are freed, only in steps, so a step needs no epoch.
 */
public final class Steps {
    private final ReentrantLock turn = new ReentrantLock(true);
    private volatile boolean isPinned;

    public <T> T take(Supplier<T> step) {
        turn.lock();
        try {
            return step.get();
        } finally {
            turn.unlock();
        }
    }

    public void run(Runnable step) {
        take(() -> {
            step.run();
            return Progress.WORKED;
        });
    }

    /** Takes steps until the condition holds or there are none to take. */
    public void drive(BooleanSupplier done, Supplier<Progress> step) {
        for (int waits = 0; !done.getAsBoolean(); ) {
            switch (take(step)) {
                case IDLE -> {
                    return;
                }
                case WAITING -> waits = Backoff.pause(waits);
                case WORKED -> waits = 0;
            }
        }
    }

    /** Whether a snapshot is being written, so that the log must keep its beginning and the index its size. */
    public boolean isPinned() {
        return isPinned;
    }

    /** Called in a step. */
    public void pin() {
        isPinned = true;
    }

    public void unpin() {
        isPinned = false;
    }
}
