package dev.pyrope.internal.index;

import dev.pyrope.internal.epoch.Epochs;
import dev.pyrope.internal.epoch.Progress;
import dev.pyrope.internal.epoch.StateMachine;
import dev.pyrope.internal.log.HybridLog;
import dev.pyrope.internal.log.Key;
import dev.pyrope.internal.memory.Budget;
import dev.pyrope.internal.memory.Priority;
import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.function.LongSupplier;

/**
 * Doubles the index while it is in use. Buckets are split one at a time, each under its own lock, and then point to the
 * next table. So an operation waits at most for one bucket's split, where the paper has all threads meet at a barrier.
 */
public final class Growth extends StateMachine<Growth.Phase> {
    /** The phases in order. */
    public enum Phase {
        REST,
        SPLIT,
        /** Lookups start at the new table. */
        FREE_OLD_TABLE
    }

    /** How many times its keys a store that is about to spill is expected to get. */
    private static final int KEYS_TO_COME = 16;

    private static final int USUAL_KEYS_PER_BUCKET = 5;

    private final HashIndex index;
    private final HybridLog log;
    private final Budget budget;
    private final Prefetcher prefetcher;
    private final Chain chain;
    private final Splitter splitter;
    private final Duration interval;

    private Table old;
    private long position;
    private long lastEndNanos;
    private boolean hasWarned;
    private volatile long completed;

    public Growth(
            Epochs epochs, HashIndex index, HybridLog log, Budget budget, Chain chain, Key key, Duration interval) {
        super(epochs, Phase.REST);
        this.index = index;
        this.interval = interval;
        this.log = log;
        this.budget = budget;
        this.chain = chain;
        prefetcher = new Prefetcher(index, log);
        splitter = new Splitter(log, key);
        old = index.current();
    }

    public long completed() {
        return completed;
    }

    /** Starts a doubling if none is under way, the index needs one, and there is room. */
    public void startIfDue(LongSupplier keys) {
        if (!isAtRest()) {
            return;
        }
        boolean crowded = index.sharesEntries() && index.isCrowdedBy(keys.getAsLong());
        if (!isDue(crowded, keys) || isTooSoon()) {
            index.stopSaving();
            return;
        }
        Table successor = index.tryMakeSuccessor();
        if (successor != null) {
            old = index.current();
            old.setNext(successor);
            position = 0;
            enter(Phase.SPLIT);
        } else if (crowded && !(log.spills() && index.canDouble(index.current()))) {
            warnOnce();
        }
    }

    /** Frees the index, at whatever point its growth is. Nobody may be inside the store. */
    public void freeIndex() {
        if (isAtRest()) {
            index.current().free();
        } else {
            old.next().free();
            old.free();
        }
    }

    @Override
    protected Progress work(Phase phase) {
        return switch (phase) {
            case REST -> Progress.IDLE;
            case SPLIT -> position < Table.POSITIONS ? splitSome() : switchTables();
            case FREE_OLD_TABLE -> freeOldTable();
        };
    }

    /**
     * A split can't see which half a cold chain belongs to, and gives its entry to both. So overflow alone is no reason
     * to grow once records are cold, and the index is made large beforehand, when the budget is 5/8 used.
     */
    private boolean isDue(boolean crowded, LongSupplier keys) {
        Table table = index.current();
        if (crowded || index.isOverflowing()) {
            return !log.hasCold() || keys.getAsLong() > Bucket.ENTRIES * table.buckets();
        }
        return log.spills()
                && !log.hasCold()
                && budget.available(Priority.ORDINARY) < budget.limit() / 8 * 3
                && table.size() <= budget.limit() / 10
                && keys.getAsLong() * KEYS_TO_COME > USUAL_KEYS_PER_BUCKET * table.buckets();
    }

    private Progress splitSome() {
        prefetcher.prefetchBuckets(old, position);
        for (int step = 0; step < Prefetcher.RUN && position < Table.POSITIONS; step++) {
            if (!chain.tryLockAsSenior(chain.locate(Table.firstHashAt(position)))) {
                return Progress.WAITING;
            }
            long home = chain.bucket();
            if (!splitter.trySplit(old, position)) {
                BucketLock.unlockExclusive(home);
                warnOnce();
                return Progress.IDLE;
            }
            BucketLock.markMoved(home);
            position = old.positionAfterBucket(position);
        }
        return Progress.WORKED;
    }

    private Progress switchTables() {
        index.switchTo(old.next());
        return enter(Phase.FREE_OLD_TABLE);
    }

    @SuppressWarnings("NonAtomicVolatileUpdate") // one thread at a time drives a state machine
    private Progress freeOldTable() {
        old.free();
        completed++;
        lastEndNanos = System.nanoTime();
        return enter(Phase.REST);
    }

    private boolean isTooSoon() {
        return completed > 0
                && Duration.ofNanos(System.nanoTime() - lastEndNanos).compareTo(interval) < 0;
    }

    private void warnOnce() {
        if (!hasWarned) {
            hasWarned = true;
            System.getLogger("dev.pyrope")
                    .log(
                            Level.WARNING,
                            "The index can't grow beyond " + index.bytes() + " bytes, so keys now share its entries,"
                                    + " which is slower. Raise the memory budget or the index's maximum size.");
        }
    }
}
