package dev.pyrope.internal.store;

import java.time.Instant;
import java.time.InstantSource;

/** The store's clock. During recovery it stands before every expiry. */
final class PausedClock implements InstantSource {
    private final InstantSource clock;
    private volatile boolean isPaused = true;

    PausedClock(InstantSource clock) {
        this.clock = clock;
    }

    void resume() {
        isPaused = false;
    }

    @Override
    public long millis() {
        return isPaused ? Long.MIN_VALUE : clock.millis();
    }

    @Override
    public Instant instant() {
        return Instant.ofEpochMilli(millis());
    }
}
