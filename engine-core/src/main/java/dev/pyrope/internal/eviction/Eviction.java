package dev.pyrope.internal.eviction;

import dev.pyrope.EvictionListener;
import dev.pyrope.EvictionPolicy;
import dev.pyrope.internal.epoch.Progress;
import dev.pyrope.internal.keyspace.Contents;
import dev.pyrope.internal.log.HeapValues;
import dev.pyrope.internal.memory.Budget;
import dev.pyrope.internal.memory.Priority;
import dev.pyrope.internal.spill.Spiller;
import dev.pyrope.internal.write.Engine;
import java.io.IOException;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * The limit on the data, and how much has to go to keep it. Writers evict before they write, one of them at a time, and
 * a little more than they need. Callers are inside the gate, outside any epoch, and hold no bucket's lock.
 */
public final class Eviction {
    private static final int SLACK_PART = 512;
    private static final long MOST_SLACK = 64 << 10;

    /** What the background thread evicts in a step, and the most that is no reason for a batch to give up. */
    private static final long SHORT_RUN = 256 << 10;

    private final Engine engine;
    private final ClockHand hand;
    private final ReentrantLock turn = new ReentrantLock();
    private volatile long dataLimit;
    private volatile EvictionPolicy policy = EvictionPolicy.NONE;
    private volatile boolean isActive;

    public Eviction(Engine engine, Spiller spiller, @Nullable EvictionListener listener) {
        this.engine = engine;
        hand = new ClockHand(engine, spiller, listener);
    }

    /** A limit of 0 is none. */
    public synchronized void configure(long dataLimit, EvictionPolicy policy) {
        engine.index().countUsesUpTo(Criteria.mostUses(policy));
        this.dataLimit = dataLimit;
        this.policy = policy;
        isActive = dataLimit != 0 || policy != EvictionPolicy.NONE;
    }

    /** False if writers need not ask anything else. */
    public boolean isActive() {
        return isActive;
    }

    public long dataLimit() {
        return dataLimit;
    }

    public long evictedKeys() {
        return hand.evictedKeys();
    }

    /** Whether this many more bytes would exceed the data limit. */
    public boolean exceedsLimit(long bytes) {
        long limit = dataLimit;
        return limit != 0 && bytes > limit - engine.liveBytes();
    }

    /** The bytes to evict before this many are added, or 0 if that is needless or can't help. */
    public long excess(long bytes) {
        long limit = limit();
        if (policy == EvictionPolicy.NONE || limit == Long.MAX_VALUE || bytes > limit) {
            return 0;
        }
        long excess = Math.max(engine.liveBytes() + bytes - limit, heapExcess(bytes));
        return excess > 0 && candidates() > 0 ? excess : 0;
    }

    /** Whether evicting this much neither needs the device nor takes long. */
    public boolean isQuick(long excess) {
        return excess <= SHORT_RUN && !engine.log().hasCold();
    }

    /** Evicts until this many more bytes are within the limit, or there is no victim. Returns whether any key went. */
    public boolean makeRoom(long bytes) {
        turn.lock();
        try {
            long excess = excess(bytes);
            return excess > 0 && evict(excess + Math.min(limit() / SLACK_PART, MOST_SLACK));
        } finally {
            turn.unlock();
        }
    }

    /** Gets back within the limit, unless that is better left to the background. */
    public void evictIfQuick() {
        if (isQuick(excess(0))) {
            doWork();
        }
    }

    /** Takes one step towards a limit that has been lowered, or that the last write went past. */
    public Progress doWork() {
        if (!isActive
                || !engine.reclaims().get()
                || excess(0) == 0
                || engine.journal().failure() != null
                || !turn.tryLock()) {
            return Progress.IDLE;
        }
        try {
            return evict(Math.min(excess(0), SHORT_RUN)) ? Progress.WORKED : Progress.IDLE;
        } finally {
            turn.unlock();
        }
    }

    private boolean evict(long bytes) {
        try {
            return hand.evict(policy, bytes, candidates());
        } catch (IOException e) {
            throw engine.journal().unreadable(e);
        }
    }

    /** Garbage is left to compaction. */
    private long heapExcess(long bytes) {
        HeapValues heap = engine.space().blobs().heapValues();
        long excess = heap.excess() + Math.min(bytes, heap.bytes());
        return excess <= 0 || engine.log().spills() ? 0 : excess - (engine.recordBytes() - engine.liveBytes());
    }

    private long candidates() {
        return engine.keyspaces().sumUnreserved(Criteria.needsExpiry(policy) ? Contents::expiringKeys : Contents::keys);
    }

    /** With nowhere to spill, an eighth of the memory is left to garbage, which keeps compaction cheap. */
    private long limit() {
        long limit = dataLimit == 0 ? Long.MAX_VALUE : dataLimit;
        if (engine.log().spills()) {
            return limit;
        }
        Budget budget = engine.budget();
        long forRecords = budget.ceiling(Priority.ORDINARY)
                - engine.index().bytes()
                - 2L * engine.log().pageSize();
        return Math.min(limit, forRecords / 8 * 7);
    }
}
