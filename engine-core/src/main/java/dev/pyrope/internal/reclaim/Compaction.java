package dev.pyrope.internal.reclaim;

import dev.pyrope.internal.epoch.Progress;
import dev.pyrope.internal.epoch.StateMachine;
import dev.pyrope.internal.log.HeapValues;
import dev.pyrope.internal.log.HybridLog;
import dev.pyrope.internal.memory.Priority;
import dev.pyrope.internal.write.Engine;

/**
 * Frees the log's oldest pages, a window at a time, by moving the records still needed to free slots or the tail. It
 * works only while no record is cold, and gives up a window that is spilled.
 *
 * <p>Each record of the window takes at most one slot of at most its own size, whether it is moved or deleted. So the
 * budget's reserve of a window and a page is always enough, and compaction works in a full store.
 */
final class Compaction extends StateMachine<Compaction.Phase> {
    enum Phase {
        REST,
        /** The window is read-only. */
        MOVE,
        /** The log begins after the window. */
        FREE
    }

    private static final int RECORDS_PER_STEP = 256;

    private final Engine engine;
    private final HybridLog log;
    private final RecordKeeper keeper;
    private final long windowSize;

    private long start;
    private long next;
    private volatile long end;
    private volatile long freedPages;

    Compaction(Engine engine, RecordKeeper keeper, long windowSize) {
        super(engine.epochs(), Phase.REST);
        this.engine = engine;
        this.keeper = keeper;
        this.windowSize = windowSize;
        log = engine.log();
    }

    long freedPages() {
        return freedPages;
    }

    /** The bytes that compacting the whole log would give back. */
    long garbage() {
        return engine.space().bytes() - engine.liveBytes();
    }

    /**
     * Whether compaction should run though nobody is short of room. The less of the budget is left, the smaller the part
     * of the space that may be garbage, and so the more bytes are moved for each one freed.
     */
    boolean isDue() {
        if (log.hasCold() || engine.steps().isPinned()) {
            return false;
        }
        if (isFrozen()) {
            return true;
        }
        if (isNeededForHeap()) {
            return true;
        }
        long left = engine.budget().available(Priority.ORDINARY);
        long limit = engine.budget().limit();
        int part = left < limit / 64 && !log.spills() ? 32 : left < limit / 8 ? 8 : 3;
        return garbage() > Math.max(2L * log.pageSize(), engine.space().bytes() / part);
    }

    /** Whether objects are short of the Java heap, and those of cleared keyspaces may be why. */
    boolean isNeededForHeap() {
        HeapValues heap = engine.space().blobs().heapValues();
        return heap.excess() > 0 && garbage() > Math.max(2L * log.pageSize(), heap.bytes() / 32);
    }

    /** Whether a backup has left records read-only in a log that can't spill, and so may have no room to copy them. */
    boolean isFrozen() {
        return !log.spills() && log.readOnly() > Math.max(end, log.begin());
    }

    /** Starts on the next window, unless one is under way. */
    void start() {
        if (isAtRest() && !log.hasCold()) {
            start = log.begin();
            next = start;
            end = log.sealWindow(windowSize);
            enter(Phase.MOVE);
        }
    }

    @Override
    protected Progress work(Phase phase) {
        return switch (phase) {
            case REST -> Progress.IDLE;
            case MOVE -> move();
            case FREE -> free();
        };
    }

    private Progress move() {
        if (log.hasCold() || log.begin() > start) { // spilled, and perhaps cut off since
            return enter(Phase.REST);
        }
        if (engine.steps().isPinned()) {
            return Progress.WAITING;
        }
        return next < end ? moveSome() : truncate();
    }

    private Progress moveSome() {
        keeper.updateTime();
        next = log.slotFrom(next, end);
        for (int step = 0; step < RECORDS_PER_STEP && next < end; step++) {
            Progress progress = keeper.tend(next, true);
            if (progress != Progress.WORKED) {
                return progress;
            }
            next = log.slotAfter(next, end);
        }
        return Progress.WORKED;
    }

    private Progress truncate() {
        log.truncate(end);
        return enter(Phase.FREE);
    }

    @SuppressWarnings("NonAtomicVolatileUpdate") // one thread at a time drives a state machine
    private Progress free() {
        if (!engine.disk().tryBetweenFlushes(() -> engine.space().freeBelow(end))) {
            return Progress.WAITING;
        }
        engine.keyspaces().recycle(end);
        freedPages += (end - log.startOfPage(start)) / log.pageSize();
        return enter(Phase.REST);
    }
}
