package dev.pyrope.internal.recovery;

import java.lang.System.Logger.Level;
import java.util.concurrent.TimeUnit;

/** Logs how far a recovery has come, once it has taken more than a moment. */
final class Report {
    private static final long INTERVAL_NANOS = TimeUnit.SECONDS.toNanos(2);
    private static final long MIB = 1 << 20;

    private long nextNanos = System.nanoTime() + INTERVAL_NANOS;
    private String task = "";
    private long total;

    void begin(String task, long totalBytes) {
        this.task = task;
        total = Math.max(1, totalBytes);
    }

    void reached(long bytes) {
        if (System.nanoTime() - nextNanos >= 0) {
            nextNanos = System.nanoTime() + INTERVAL_NANOS;
            System.getLogger("dev.pyrope")
                    .log(
                            Level.INFO,
                            "Recovering: " + task + ", " + Math.min(100, 100 * bytes / total) + "% of " + total / MIB
                                    + " MiB");
        }
    }
}
