package dev.pyrope.cache.internal.room;

import dev.pyrope.WouldBlockException;
import dev.pyrope.internal.epoch.Backoff;

/** How long a batch, or work that others queue behind, waits for a shard. Its holder may be in a slow callback. */
public final class Patience {
    /** The {@link Backoff} waits that make about two milliseconds. */
    public static final int MOST_WAITS = 80;

    private Patience() {}

    /** Like {@link Backoff#pause}, but throws once that has gone on for long. */
    static int pause(int waits) {
        if (waits > MOST_WAITS) {
            throw new WouldBlockException("A key is locked for long, which a batch does not wait for");
        }
        return Backoff.pause(waits);
    }
}
