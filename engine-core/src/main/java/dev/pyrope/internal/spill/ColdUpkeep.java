package dev.pyrope.internal.spill;

import dev.pyrope.internal.disk.DiskLog;
import dev.pyrope.internal.disk.Frame;
import dev.pyrope.internal.epoch.Backoff;
import dev.pyrope.internal.epoch.Progress;
import dev.pyrope.internal.log.HybridLog;
import dev.pyrope.internal.write.Engine;
import dev.pyrope.internal.write.Journal;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Compaction and expiry of the cold part of the log, a frame at a time. Compaction moves the first frame's live records
 * to the tail and cuts it off; the sweep reads the frames in which a key may have expired. Callers are inside the gate,
 * outside any epoch, and hold no bucket's lock.
 */
public final class ColdUpkeep {
    private static final Duration REST_AFTER_DAMAGE = Duration.ofMinutes(1);

    /** The rest that a sweep earns for each byte that it reads in vain: about twenty times what that took. */
    private static final long REST_NANOS_PER_BYTE = 40;

    /** The bytes that may be read, with no rest, for each record that has expired. */
    private static final long BYTES_PER_EXPIRY = 4096;

    /** A writer waits about a tenth of a second at most for a compaction that others hold up. */
    private static final int MOST_WAITS = 200;

    private final Engine engine;
    private final Spiller spiller;
    private final HybridLog log;
    private final DiskLog disk;
    private final ReentrantLock turn = new ReentrantLock();
    private final AtomicLong compactedBytes = new AtomicLong();
    private volatile long stuckUntilNanos = System.nanoTime();

    private @Nullable ColdKeeper compaction;
    private @Nullable ColdKeeper sweep;

    /** The sweep has looked at the frames below this address, and none of their keys expires before this time. */
    private long swept;

    private long nextExpiry = Frame.NEVER;
    private volatile long restUntilNanos = System.nanoTime();

    public ColdUpkeep(Engine engine, Spiller spiller) {
        this.engine = engine;
        this.spiller = spiller;
        log = engine.log();
        disk = engine.disk();
    }

    public long compactedBytes() {
        return compactedBytes.get();
    }

    public boolean hasSweepRested() {
        return System.nanoTime() - restUntilNanos >= 0;
    }

    /** Takes one step of compaction, if that is due, and perhaps one of the sweep. */
    public Progress doWork(boolean sweepToo) {
        if (!canWork()) {
            return Progress.IDLE;
        }
        if (!turn.tryLock()) {
            return Progress.WAITING;
        }
        try {
            return compactSome().or(sweepToo && engine.reclaims().get() ? sweepSome() : Progress.IDLE);
        } catch (IOException e) {
            stuckUntilNanos = System.nanoTime() + REST_AFTER_DAMAGE.toNanos();
            System.getLogger("dev.pyrope")
                    .log(Level.ERROR, "Disk space can't be reclaimed for now: " + Journal.describe(e));
            return Progress.IDLE;
        } finally {
            turn.unlock();
        }
    }

    /** Whether writers are making garbage faster than it is removed, so that there is more of it than of data. */
    public boolean isFarBehind() {
        if (!canWork()) {
            return false;
        }
        long live = engine.liveBytes();
        return engine.recordBytes() - live > live + engine.budget().limit();
    }

    /** Makes a writer that is about to spill wait for, or do, its share of a compaction that is far behind. */
    public void throttle(long bytes) {
        long goal = compactedBytes.get() + bytes;
        for (int waits = 0, pauses = 0; pauses < MOST_WAITS && compactedBytes.get() < goal && isFarBehind(); ) {
            if (doWork(false) != Progress.WORKED) {
                waits = Backoff.pause(waits);
                pauses++;
            }
        }
    }

    private boolean canWork() {
        return log.hasCold() && engine.journal().failure() == null && System.nanoTime() - stuckUntilNanos >= 0;
    }

    /** Compaction also brings the cold records back, once all would fit in memory with room to spare. */
    private boolean isCompactionDue() {
        long live = engine.liveBytes();
        long total = engine.recordBytes();
        return total - live > Math.max(2L * log.pageSize(), total / 3)
                || live + engine.index().bytes() + engine.cache().bytes()
                        < engine.budget().limit() / 8 * 5
                || engine.keyspaces().isShortOfIds();
    }

    private Progress compactSome() throws IOException {
        if (compaction == null) {
            Frame first = firstFrom(log.begin());
            if (first == null || !isCompactionDue()) {
                return Progress.IDLE;
            }
            compaction = new ColdKeeper(engine, spiller, first, true);
        }
        if (!compaction.isAtEnd()) {
            return compaction.walkSome();
        }
        Frame frame = compaction.frame();
        if (!tryUnpinned(() -> {
            disk.truncate(frame);
            engine.keyspaces().recycle(log.begin());
        })) {
            return Progress.WAITING;
        }
        compactedBytes.addAndGet(frame.bytes());
        compaction = null;
        return Progress.WORKED;
    }

    private Progress sweepSome() throws IOException {
        if (sweep == null || sweep.frame().start() < log.begin()) {
            Frame due = nextDue(engine.clock().millis());
            sweep = due == null ? null : new ColdKeeper(engine, spiller, due, false);
            return due == null ? Progress.IDLE : Progress.WORKED;
        }
        if (!sweep.isAtEnd()) {
            return sweep.walkSome();
        }
        Frame frame = sweep.frame().withEarliestExpiry(sweep.earliestExpiry());
        if (!tryUnpinned(() -> disk.update(frame))) { // a checkpoint must not get the hint without the deletions
            return Progress.WAITING;
        }
        long inVain = frame.end() - frame.start() - sweep.expired() * BYTES_PER_EXPIRY;
        restUntilNanos = System.nanoTime() + Math.max(0, inVain) * REST_NANOS_PER_BYTE;
        passOver(frame);
        sweep = null;
        return Progress.WORKED;
    }

    /** A round goes to the last cold frame before the next begins, so that no frame starves. */
    private @Nullable Frame nextDue(long now) {
        Frame due = nextDueInRound(now);
        if (due == null && now > nextExpiry) {
            swept = 0;
            nextExpiry = Frame.NEVER;
            return nextDueInRound(now);
        }
        return due;
    }

    private @Nullable Frame nextDueInRound(long now) {
        for (Frame frame : disk.frames(Math.max(swept, log.begin()), log.head())) {
            if (now > frame.earliestExpiry()) {
                return frame;
            }
            passOver(frame);
        }
        return null;
    }

    private void passOver(Frame frame) {
        swept = frame.end();
        nextExpiry = Math.min(nextExpiry, frame.earliestExpiry());
    }

    private @Nullable Frame firstFrom(long address) {
        return disk.frames(address, log.head()).stream().findFirst().orElse(null);
    }

    private boolean tryUnpinned(Runnable step) {
        return engine.steps().take(() -> {
            boolean mayRun = !engine.steps().isPinned();
            if (mayRun) {
                step.run();
            }
            return mayRun;
        });
    }
}
