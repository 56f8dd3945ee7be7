package dev.pyrope.resp.storage;

import java.util.concurrent.TimeUnit;

/** The record of one kind of checkpoint, for Redis counts saves and rewrites of the log apart. Safe from any thread. */
public final class Series {
    /** What Redis reports for a duration that there is none of. */
    private static final long NO_TIME = -1;

    private int outstanding;
    private long startNanos;
    private long started;
    private long lastSeconds = NO_TIME;
    private boolean lastFailed;

    Series() {}

    /** Whether one has been asked for and has not ended. */
    public synchronized boolean isUnderWay() {
        return outstanding > 0;
    }

    public synchronized long started() {
        return started;
    }

    public synchronized long currentSeconds() {
        return outstanding > 0 ? TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - startNanos) : NO_TIME;
    }

    public synchronized long lastSeconds() {
        return lastSeconds;
    }

    public synchronized boolean lastFailed() {
        return lastFailed;
    }

    synchronized void begin() {
        started++;
        if (outstanding++ == 0) {
            startNanos = System.nanoTime();
        }
    }

    synchronized void end(boolean failed) {
        lastSeconds = currentSeconds();
        lastFailed = failed;
        outstanding--;
    }
}
