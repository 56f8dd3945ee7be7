package dev.pyrope.resp.stats;

import java.time.Duration;

/** How fast a count has grown since it was last asked, so that nothing has to tick. Safe from any thread. */
public final class Rate {
    private static final long SHORTEST_SAMPLE = Duration.ofMillis(100).toNanos();

    private long sampledAt = System.nanoTime();
    private long sampled;
    private double rate;

    public synchronized double perSecond(long count) {
        long now = System.nanoTime();
        if (now - sampledAt >= SHORTEST_SAMPLE) {
            rate = (double) Math.max(0, count - sampled) * 1e9 / (double) (now - sampledAt);
            sampledAt = now;
            sampled = count;
        }
        return rate;
    }

    /** For a count that starts again from zero. */
    public synchronized void reset() {
        sampledAt = System.nanoTime();
        sampled = 0;
        rate = 0;
    }
}
