package dev.pyrope.internal.spill;

import dev.pyrope.internal.disk.DiskLog;
import dev.pyrope.internal.disk.Frame;
import dev.pyrope.internal.epoch.Progress;
import dev.pyrope.internal.log.HybridLog;
import dev.pyrope.internal.memory.Budget;
import dev.pyrope.internal.memory.Priority;
import dev.pyrope.internal.write.Engine;
import java.io.IOException;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;

/**
 * Makes room in memory, a window of the log at a time: seals it, flushes it, and drops it. A background thread keeps some
 * room free, and a writer that finds none does the same work itself, which slows it to the device's pace.
 *
 * <p>It takes no bucket's lock, so a caller may hold some. It waits for drains, so a caller must hold no epoch.
 */
public final class Spiller {
    /** This part of the budget is kept free, and as much again is read-only and flushed, ready to be dropped. */
    private static final int HEADROOM_PART = 32;

    private final Engine engine;
    private final Budget budget;
    private final HybridLog log;
    private final DiskLog disk;
    private final long window;
    private final long headroom;
    private final ReentrantLock turn = new ReentrantLock(true);

    /** The read-only mark as of the last drain. */
    private long sealed;

    /** The tail when the background thread last looked. */
    private long lastTail;

    public Spiller(Engine engine, long window) {
        this.engine = engine;
        this.window = window;
        budget = engine.budget();
        log = engine.log();
        disk = engine.disk();
        headroom = Math.max(2 * window, budget.limit() / HEADROOM_PART);
    }

    /** Takes one step of background work. While writers are filling a nearly full budget, it asks to be called soon. */
    public Progress doWork() {
        if (!log.spills() || engine.journal().failure() != null) {
            return Progress.IDLE;
        }
        if (spillUnless(() -> available() >= headroom) || (log.hasCold() && prepare())) {
            return Progress.WORKED;
        }
        long before = lastTail;
        lastTail = log.tail();
        return lastTail != before && available() < 2 * headroom ? Progress.WAITING : Progress.IDLE;
    }

    /** Whether a record of this size could ever be in memory. */
    public boolean couldFit(long bytes) {
        long fixed = engine.index().bytes() + engine.cache().bytes() + log.pageSize();
        return bytes <= available() + budget.used() - fixed;
    }

    /**
     * Works until an ordinary writer could take this many bytes, and returns false if there is nothing left to drop. It
     * keeps the turn throughout. So smaller writers, which would take each window as it is freed, soon queue behind it.
     */
    public boolean makeRoom(long bytes) {
        if (available() >= bytes) {
            return true;
        }
        turn.lock();
        try {
            spillUntil(() -> available() >= bytes);
            return available() >= bytes;
        } finally {
            turn.unlock();
        }
    }

    /** {@link DiskLog#tryRewind}, while no record can turn cold. */
    public boolean tryRewind() throws IOException {
        turn.lock();
        try {
            return disk.tryRewind();
        } finally {
            turn.unlock();
        }
    }

    /** Makes every record cold. */
    public void spillAll() {
        long tail = log.tail();
        spillUntil(() -> log.head() >= tail);
    }

    /** Works until the condition holds, or there is nothing left to drop. */
    public void spillUntil(BooleanSupplier enough) {
        while (spillUnless(enough)) {}
    }

    /** Flushes the records below an address, which were read-only as of a drain. A failure fails the store. */
    public void flushBelow(long limit) {
        while (flushSome(limit)) {}
    }

    private boolean spillUnless(BooleanSupplier enough) {
        if (enough.getAsBoolean()) {
            return false;
        }
        turn.lock();
        try {
            return !enough.getAsBoolean() && (dropWindow() || flushMore());
        } finally {
            turn.unlock();
        }
    }

    /** Gets the read cache its memory, and the next windows to the device. */
    private boolean prepare() {
        turn.lock();
        try {
            return engine.cache().tryGrow(headroom) || (available() < 2 * headroom && !isFlushedAhead() && flushMore());
        } finally {
            turn.unlock();
        }
    }

    private boolean isFlushedAhead() {
        long bytes = 0;
        for (Frame frame : disk.frames(log.head(), Long.MAX_VALUE)) {
            bytes += frame.bytes();
            if (bytes >= headroom) {
                return true;
            }
        }
        return false;
    }

    /** The read cache gets a share of each window, or it would get nothing for as long as writers outrun the device. */
    private boolean dropWindow() {
        long end = endOfFlushedWindow();
        if (end <= log.head()) {
            return false;
        }
        engine.steps().run(() -> disk.evictBelow(end));
        engine.epochs().drain();
        engine.steps().run(() -> engine.space().freeBelow(end));
        engine.cache().tryGrow(window / 2);
        return true;
    }

    /** Where it can, a window ends at the start of a frame, which is past the padding of the page before. */
    private long endOfFlushedWindow() {
        long flushed = disk.flushed();
        long bytes = 0;
        for (Frame frame : disk.frames(log.head(), flushed)) {
            if (bytes >= window) {
                return frame.start();
            }
            bytes += frame.bytes();
        }
        return flushed;
    }

    private boolean flushMore() {
        if (disk.flushed() >= sealed) {
            if (disk.flushed() >= log.tail()) {
                return false;
            }
            long mark = engine.steps().take(() -> {
                log.sealBelow(disk.flushed() + window);
                return log.readOnly();
            });
            engine.epochs().drain();
            sealed = mark;
        }
        long start = disk.flushed();
        long segmentBytes = disk.segmentBytes();
        while (disk.flushed() - start < window && disk.segmentBytes() - segmentBytes < window && flushSome(sealed)) {}
        return true;
    }

    private boolean flushSome(long limit) {
        engine.journal().checkWritable();
        try {
            return disk.flushSome(limit);
        } catch (IOException e) {
            throw engine.journal().fail(e);
        }
    }

    private long available() {
        return budget.available(Priority.ORDINARY);
    }
}
