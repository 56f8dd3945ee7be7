package dev.pyrope.internal.reclaim;

import dev.pyrope.internal.epoch.Backoff;
import dev.pyrope.internal.epoch.Progress;
import dev.pyrope.internal.epoch.StateMachine;
import dev.pyrope.internal.index.Growth;
import dev.pyrope.internal.keyspace.Contents;
import dev.pyrope.internal.memory.Priority;
import dev.pyrope.internal.write.Engine;
import java.time.Duration;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Index growth, compaction and expiry, in short steps. The {@link Housekeeper} takes them, and so does a writer that
 * finds no room.
 *
 * <p>Steps take turns on one lock, and none waits while it holds that. Pages and tables are freed only in steps, so a
 * step needs no epoch. Callers are inside the gate, outside any epoch, and hold no bucket's lock.
 */
public final class Maintenance {
    /** A writer does not wait for compaction unless at least this part of the space is garbage. */
    private static final int LEAST_GARBAGE = 64;

    /** How often a writer compacts the whole log, while others take the room that it makes, before it gives up. */
    private static final int MAX_PASSES = 4;

    private final Engine engine;
    private final ReentrantLock turn = new ReentrantLock(true);
    private final RecordKeeper keeper;
    private final Growth growth;
    private final Compaction compaction;
    private final ExpirySweep sweep;

    public Maintenance(Engine engine, long compactionWindow, Duration growthInterval) {
        this.engine = engine;
        keeper = new RecordKeeper(engine);
        growth = new Growth(engine.epochs(), engine.index(), engine.log(), engine.newKey(), growthInterval);
        compaction = new Compaction(engine, keeper, compactionWindow);
        sweep = new ExpirySweep(engine, keeper);
    }

    public long indexGrowths() {
        return growth.completed();
    }

    public long compactedPages() {
        return compaction.freedPages();
    }

    /**
     * Takes one step of each kind of work that is under way or due.
     *
     * @param sweepToo whether a round of expiry may start, which costs a look at every page's hint
     */
    public Progress doWork(boolean sweepToo) {
        return inTurn(() -> {
            if (compaction.isAtRest() && compaction.isDue()) {
                compaction.start();
            }
            if (sweepToo && sweep.hasRested()) {
                sweep.startIfDue();
            }
            return stepGrowth().or(compaction.doWork()).or(sweep.doWork());
        });
    }

    /** Takes one step of index growth, if that is under way or due. */
    public void helpGrowth() {
        inTurn(this::stepGrowth);
    }

    /** For the holder of the exclusive mode: expiry follows its time, which stands still, until it passes null. */
    public void followTime(@Nullable LongSupplier time) {
        keeper.follow(time != null ? time : engine.clock()::millis);
    }

    /** Works until an ordinary writer could take this many bytes, and returns false if that is out of reach. */
    public boolean makeRoom(long bytes) {
        BooleanSupplier hasRoom = () -> shortfall(bytes) <= 0;
        finish(compaction, hasRoom);
        compactFor(bytes);
        finish(growth, hasRoom);
        finish(sweep, hasRoom);
        if (!hasRoom.getAsBoolean()) {
            inTurn(() -> {
                sweep.startIfDue();
                return Progress.WORKED;
            });
            finish(sweep, hasRoom);
            compactFor(bytes);
        }
        return hasRoom.getAsBoolean();
    }

    /** Compacts window after window until the condition holds. */
    public void compactUntil(BooleanSupplier done) {
        drive(done, () -> {
            compaction.start();
            return compaction.doWork();
        });
    }

    /** Frees all the store's memory. Nobody may be inside it. */
    public void close() {
        growth.freeIndex();
        engine.space().close();
    }

    private Progress stepGrowth() {
        growth.startIfDue(() -> engine.keyspaces().sum(Contents::keys));
        return growth.doWork();
    }

    private void compactFor(long bytes) {
        for (int pass = 0; pass < MAX_PASSES && isWorthCompacting(shortfall(bytes)); pass++) {
            long tail = engine.log().tail();
            compactUntil(() -> shortfall(bytes) <= 0 || engine.log().begin() >= tail);
            finish(compaction, () -> shortfall(bytes) <= 0);
        }
    }

    private boolean isWorthCompacting(long shortfall) {
        return shortfall > 0
                && compaction.garbage() >= Math.max(shortfall, engine.space().bytes() / LEAST_GARBAGE);
    }

    private long shortfall(long bytes) {
        return bytes - engine.budget().available(Priority.ORDINARY);
    }

    private void finish(StateMachine<?> work, BooleanSupplier enough) {
        drive(enough, work::doWork);
    }

    /** Takes steps until the condition holds or there are none to take. */
    private void drive(BooleanSupplier done, Supplier<Progress> step) {
        for (int waits = 0; !done.getAsBoolean(); ) {
            switch (inTurn(step)) {
                case IDLE -> {
                    return;
                }
                case WAITING -> waits = Backoff.pause(waits);
                case WORKED -> waits = 0;
            }
        }
    }

    private Progress inTurn(Supplier<Progress> step) {
        turn.lock();
        try {
            return step.get();
        } finally {
            turn.unlock();
        }
    }
}
