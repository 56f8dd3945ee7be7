package dev.pyrope.internal.write;

import dev.pyrope.internal.log.HybridLog;
import java.util.concurrent.atomic.AtomicLongArray;

/** For each log page, a time before which none of its records expires. It spares the sweep every other page. */
public final class ExpiryHints {
    private static final long NEVER = Long.MAX_VALUE;

    private final HybridLog log;
    private final AtomicLongArray earliest;

    public ExpiryHints(HybridLog log) {
        this.log = log;
        earliest = new AtomicLongArray(log.ringSize());
        for (int page = 0; page < earliest.length(); page++) {
            earliest.setPlain(page, NEVER);
        }
    }

    /** Notes the expiry of the record at a log address. */
    public void note(long address, long expiresAt) {
        int page = log.ringIndex(address);
        if (expiresAt < earliest.get(page)) {
            earliest.accumulateAndGet(page, expiresAt, Math::min);
        }
    }

    /**
     * If a record of the address's page may have expired, forgets the page's hint and returns true. The caller waits for
     * a drain, since a writer may have relied on the old hint, and then notes every record that it leaves.
     */
    public boolean takeIfDue(long address, long now) {
        int page = log.ringIndex(address);
        if (now <= earliest.get(page)) {
            return false;
        }
        earliest.set(page, NEVER);
        return true;
    }
}
