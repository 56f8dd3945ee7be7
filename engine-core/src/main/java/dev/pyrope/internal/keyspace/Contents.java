package dev.pyrope.internal.keyspace;

/**
 * The records that carry one keyspace id, as counts. They are exact whenever no write is under way.
 *
 * <p>Even and odd versions of the store count apart. So a checkpoint can read the counts as of its cut while writes go
 * on: the new version's before the cut, and the old one's once its operations have drained.
 */
public final class Contents {
    private static final int TRIES_FOR_EXACT_COUNT = 8;

    private final int id;
    private final Tally even = new Tally();
    private final Tally odd = new Tally();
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
        long removed = removedKeys();
        for (int tries = 1; ; tries++) {
            long keys = even.addedKeys.sum() + odd.addedKeys.sum() - removed;
            long removedSince = removedKeys() - removed;
            if (removedSince == 0 || tries == TRIES_FOR_EXACT_COUNT) {
                return keys;
            }
            removed += removedSince;
        }
    }

    public long expiringKeys() {
        return Math.max(0, even.expiringKeys.sum() + odd.expiringKeys.sum());
    }

    public long bytes() {
        return everWritten ? Math.max(0, even.bytes.sum() + odd.bytes.sum()) : 0;
    }

    /** False only if no record carries this id. */
    public boolean wasEverWritten() {
        return everWritten;
    }

    /** Counts a change to one key, given the footprint of its record before and after, or 0 for none. */
    public void count(long bytesBefore, boolean hadExpiry, long bytesAfter, boolean hasExpiry, long version) {
        if (bytesAfter != bytesBefore) {
            tally(version).bytes.add(bytesAfter - bytesBefore);
            if (bytesBefore == 0) {
                countNewKey(version);
            } else if (bytesAfter == 0) {
                tally(version).removedKeys.increment();
            }
        }
        if (hasExpiry != hadExpiry) {
            tally(version).expiringKeys.add(hasExpiry ? 1 : -1);
        }
    }

    void setOwner(int owner) {
        this.owner = owner;
    }

    Tally tally(long version) {
        return (version & 1) == 0 ? even : odd;
    }

    void restore(KeyspaceTable.Name saved) {
        even.addedKeys.add(saved.counts().keys());
        even.expiringKeys.add(saved.counts().expiringKeys());
        even.bytes.add(saved.counts().bytes());
        everWritten = saved.wasEverWritten();
    }

    private long removedKeys() {
        return even.removedKeys.sum() + odd.removedKeys.sum();
    }

    private void countNewKey(long version) {
        tally(version).addedKeys.increment();
        if (!everWritten) {
            everWritten = true;
        }
    }
}
