package dev.pyrope.internal.epoch;

import java.lang.System.Logger.Level;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;

/** A background thread that takes the steps of one kind of work, and rests when there are none. */
public final class Housekeeper {
    public static final long TICK_NANOS = TimeUnit.MILLISECONDS.toNanos(20);

    private static final long REST_AFTER_FAILURE_NANOS = TimeUnit.SECONDS.toNanos(1);

    private final Supplier<Progress> step;
    private final Thread thread;
    private volatile boolean isStopped;

    public Housekeeper(String name, Supplier<Progress> step) {
        this.step = step;
        thread = new Thread(null, this::run, name, 0, false);
        thread.setDaemon(true);
    }

    public void start() {
        thread.start();
    }

    /** Ends a rest early. */
    public void wake() {
        LockSupport.unpark(thread);
    }

    @SuppressWarnings("ReferenceEquality")
    public boolean isCurrentThread() {
        return Thread.currentThread() == thread;
    }

    /** Waits for the step under way, which is the last. */
    public void stop() {
        isStopped = true;
        wake();
        for (int waits = 0; thread.isAlive(); ) {
            waits = Backoff.pause(waits);
        }
    }

    private void run() {
        for (int waits = 0; !isStopped; ) {
            try {
                switch (step.get()) {
                    case IDLE -> rest(TICK_NANOS);
                    case WAITING -> waits = Backoff.pause(waits);
                    case WORKED -> waits = 0;
                }
            } catch (RuntimeException | OutOfMemoryError e) {
                System.getLogger("dev.pyrope").log(Level.ERROR, "Background work failed", e);
                rest(REST_AFTER_FAILURE_NANOS);
            }
        }
    }

    /** An interrupt means nothing to this thread, and would turn its rests into a busy loop. */
    private static void rest(long nanos) {
        Thread.interrupted();
        LockSupport.parkNanos(nanos);
    }
}
