package dev.pyrope.internal.epoch;

import java.util.concurrent.locks.LockSupport;

/** Waits between attempts at something that another thread will soon allow: spins, then yields, then sleeps. */
public final class Backoff {
    private static final int SPINS = 64;
    private static final int YIELDS = 4;
    private static final long SLEEP_STEP_NANOS = 20_000;

    /** The count of waits from which each is a millisecond. */
    public static final int LONGEST = SPINS + YIELDS + 50;

    private Backoff() {}

    /**
     * Waits once, and leaves an interrupt pending.
     *
     * @param waits what the last call returned, or 0 at first
     */
    @SuppressWarnings("ThreadPriorityCheck") // the thread waited for may need this processor
    public static int pause(int waits) {
        if (waits < SPINS) {
            Thread.onSpinWait();
        } else if (waits < SPINS + YIELDS) {
            Thread.yield();
        } else {
            boolean interrupted = Thread.interrupted();
            LockSupport.parkNanos((waits - SPINS - YIELDS + 1) * SLEEP_STEP_NANOS);
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
        return Math.min(waits + 1, LONGEST);
    }
}
