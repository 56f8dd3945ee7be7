package dev.pyrope.internal.keyspace;

import java.util.concurrent.atomic.LongAdder;

/** The records that carry one keyspace id, as counts. They are exact whenever no write is under way. */
public final class Contents {
    private static final int TRIES_FOR_EXACT_COUNT = 8;

    private final int id;
    private final LongAdder addedKeys = new LongAdder();
    private final LongAdder removedKeys = new LongAdder();
    private final LongAdder expiringKeys = new LongAdder();
    private final LongAdder bytes = new LongAdder();
    private volatile boolean everWritten;

    /** Changed only in the store's exclusive mode. */
    private int owner;

    Contents(int id) {
        this.id = id;
    }

    public int id() {
        return id;
    }

    /** The {@linkplain Binding#number() number} of the name that these contents go by. */
    public int owner() {
        return owner;
    }

    /**
     * Never fewer than the keys that are present throughout the call. One sum could miss a key's arrival and see its
     * removal, so removals are read first. If they are the same afterwards, the count was exact at some moment.
     */
    public long keys() {
        long removed = removedKeys.sum();
        for (int tries = 1; ; tries++) {
            long keys = addedKeys.sum() - removed;
            long removedSince = removedKeys.sum() - removed;
            if (removedSince == 0 || tries == TRIES_FOR_EXACT_COUNT) {
                return keys;
            }
            removed += removedSince;
        }
    }

    public long expiringKeys() {
        return Math.max(0, expiringKeys.sum());
    }

    public long bytes() {
        return Math.max(0, bytes.sum());
    }

    /** False only if no record carries this id. */
    public boolean wasEverWritten() {
        return everWritten;
    }

    /** Counts a change to one key, given the footprint of its record before and after, or 0 for none. */
    public void count(long bytesBefore, boolean hadExpiry, long bytesAfter, boolean hasExpiry) {
        if (bytesAfter != bytesBefore) {
            bytes.add(bytesAfter - bytesBefore);
            if (bytesBefore == 0) {
                countNewKey();
            } else if (bytesAfter == 0) {
                removedKeys.increment();
            }
        }
        if (hasExpiry != hadExpiry) {
            expiringKeys.add(hasExpiry ? 1 : -1);
        }
    }

    void setOwner(int owner) {
        this.owner = owner;
    }

    private void countNewKey() {
        addedKeys.increment();
        if (!everWritten) {
            everWritten = true;
        }
    }
}
