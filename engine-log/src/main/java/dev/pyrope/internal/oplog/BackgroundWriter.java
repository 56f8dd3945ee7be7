package dev.pyrope.internal.oplog;

import java.io.IOException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * The thread that writes and syncs when no caller does. While entries keep coming it naps between writes, and nobody
 * pays for waking it. Once a nap has brought nothing it sleeps, and the next entry wakes it.
 */
final class BackgroundWriter {
    private static final long NAP_NANOS = TimeUnit.MILLISECONDS.toNanos(2);
    private static final long SYNC_NANOS = TimeUnit.SECONDS.toNanos(1);

    private final Backlog backlog;
    private final Committer committer;
    private volatile @Nullable Thread thread;
    private volatile boolean asleep;
    private volatile boolean stopped;

    BackgroundWriter(Backlog backlog, Committer committer) {
        this.backlog = backlog;
        this.committer = committer;
    }

    synchronized void start() {
        if (thread == null && !stopped) {
            Thread started = new Thread(this::run, "pyrope-operation-log");
            started.setDaemon(true);
            thread = started;
            started.start();
        }
    }

    void wake() {
        LockSupport.unpark(thread);
    }

    /** To be called after an entry's room was claimed. Either this sees the flag, or the sleeper sees the claim. */
    void wakeIfAsleep() {
        if (asleep) {
            asleep = false;
            wake();
        }
    }

    /** Waits for the thread to end, and leaves an interrupt pending. */
    void stop() {
        Thread running;
        synchronized (this) {
            stopped = true;
            running = thread;
        }
        wake();
        boolean interrupted = false;
        while (running != null && running != Thread.currentThread() && running.isAlive()) {
            try {
                running.join();
            } catch (InterruptedException e) {
                interrupted = true;
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    private void run() {
        long nextSync = System.nanoTime();
        try {
            while (!stopped && !committer.hasFailed()) {
                long now = System.nanoTime();
                if (committer.hasUnsynced() && (committer.hasWaiters() || now - nextSync >= 0)) {
                    nextSync = now + SYNC_NANOS;
                    committer.sync();
                    pause(NAP_NANOS);
                } else if (committer.hasUnwritten() || backlog.isBehind()) {
                    committer.writeAndRoll();
                    pause(NAP_NANOS);
                } else {
                    sleep(nextSync - now);
                }
            }
        } catch (IOException e) {
            // The log has failed or is closing, and those whom it concerns have been told.
        }
    }

    private void sleep(long untilSync) {
        asleep = true;
        if (!committer.hasUnwritten()) {
            pause(committer.hasUnsynced() ? untilSync : Long.MAX_VALUE);
        }
        asleep = false;
    }

    /** Looks at the reasons for waking first, since waiting for a turn may have used up the signal. */
    private void pause(long nanos) {
        boolean isNeeded = (committer.hasWaiters() && committer.hasUnsynced()) || backlog.isBehind();
        if (!stopped && !isNeeded) {
            Thread.interrupted();
            LockSupport.parkNanos(this, nanos);
        }
    }
}
