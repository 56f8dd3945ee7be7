package dev.pyrope.internal.write;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLongArray;
import org.jspecify.annotations.Nullable;

/**
 * Garnet's table of versions for optimistic watches: a write raises the version of its key's slot.
 *
 * <p>A slot also counts its watchers and keeps a fingerprint of their key, so that writes to other keys pass it by,
 * unless two different keys are watched there. A key's watchers and writers take turns through its bucket's lock: a
 * watcher {@linkplain #add adds} itself, and then reads the version under that lock.
 */
public final class WatchTable {
    private static final int SLOTS = 1 << 15;
    private static final long WATCHERS = 0xffff_ffffL;
    private static final long ANY_KEY = 0;

    private final AtomicInteger watchers = new AtomicInteger();

    /** Two words for each slot: its fingerprint above its count of watchers, then its version. Made when first needed. */
    private volatile @Nullable AtomicLongArray slots;

    public void add(long hash) {
        long own = fingerprint(hash);
        slots().updateAndGet(interest(hash), interest -> {
            long count = interest & WATCHERS;
            return (count == 0 || (interest & ~WATCHERS) == own ? own : ANY_KEY) | (count + 1);
        });
        watchers.incrementAndGet();
    }

    public void remove(long hash) {
        slots().decrementAndGet(interest(hash));
        watchers.decrementAndGet();
    }

    public long version(long hash) {
        return slots().get(interest(hash) + 1);
    }

    boolean hasWatchers() {
        return watchers.get() != 0;
    }

    void trip(long hash) {
        long interest = slots().get(interest(hash));
        long watched = interest & ~WATCHERS;
        if ((interest & WATCHERS) != 0 && (watched == ANY_KEY || watched == fingerprint(hash))) {
            slots().incrementAndGet(interest(hash) + 1);
        }
    }

    private AtomicLongArray slots() {
        AtomicLongArray made = slots;
        return made != null ? made : makeSlots();
    }

    private synchronized AtomicLongArray makeSlots() {
        AtomicLongArray made = slots;
        if (made == null) {
            made = new AtomicLongArray(2 * SLOTS);
            slots = made;
        }
        return made;
    }

    private static int interest(long hash) {
        return 2 * ((int) hash & (SLOTS - 1));
    }

    private static long fingerprint(long hash) {
        return hash & ~WATCHERS;
    }
}
