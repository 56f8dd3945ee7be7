package dev.pyrope.internal.reclaim;

import dev.pyrope.internal.epoch.Backoff;
import dev.pyrope.internal.epoch.Gate;
import dev.pyrope.internal.epoch.Participant;
import dev.pyrope.internal.epoch.Progress;
import dev.pyrope.internal.write.Engine;
import java.lang.System.Logger.Level;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** The store's one background thread. It takes {@link Maintenance}'s steps, entering the gate for each. */
public final class Housekeeper {
    private static final long TICK_NANOS = TimeUnit.MILLISECONDS.toNanos(20);
    private static final long REST_AFTER_FAILURE_NANOS = TimeUnit.SECONDS.toNanos(1);

    private final Gate gate;
    private final Participant participant;
    private final Maintenance maintenance;
    private final Thread thread = new Thread(null, this::run, "pyrope-housekeeper", 0, false);
    private long nextSweepNanos = System.nanoTime();

    public Housekeeper(Engine engine, Maintenance maintenance) {
        this.maintenance = maintenance;
        gate = engine.gate();
        participant = engine.epochs().join();
        thread.setDaemon(true);
    }

    public void start() {
        thread.start();
    }

    /** Ends a rest early. */
    public void wake() {
        LockSupport.unpark(thread);
    }

    /** Waits for the thread to end, which it does once the gate is closed. */
    public void awaitEnd() {
        wake();
        for (int waits = 0; thread.isAlive(); ) {
            waits = Backoff.pause(waits);
        }
    }

    private void run() {
        for (int waits = 0; !gate.isClosed(); ) {
            try {
                switch (doWork()) {
                    case IDLE -> rest(TICK_NANOS);
                    case WAITING -> waits = Backoff.pause(waits);
                    case WORKED -> waits = 0;
                }
            } catch (RuntimeException | OutOfMemoryError e) {
                System.getLogger("dev.pyrope").log(Level.ERROR, "Background work failed, and will be tried again", e);
                rest(REST_AFTER_FAILURE_NANOS);
            }
        }
    }

    private Progress doWork() {
        participant.resume();
        try {
            if (!gate.isOpen() && !gate.await(participant)) {
                return Progress.WORKED;
            }
            participant.pause();
            return maintenance.doWork(isTimeToSweep());
        } finally {
            participant.leave();
        }
    }

    private boolean isTimeToSweep() {
        long now = System.nanoTime();
        if (now - nextSweepNanos < 0) {
            return false;
        }
        nextSweepNanos = now + TICK_NANOS;
        return true;
    }

    /** An interrupt means nothing to this thread, and would turn its rests into a busy loop. */
    private static void rest(long nanos) {
        Thread.interrupted();
        LockSupport.parkNanos(nanos);
    }
}
