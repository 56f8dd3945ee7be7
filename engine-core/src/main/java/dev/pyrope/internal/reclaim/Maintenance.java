package dev.pyrope.internal.reclaim;

import dev.pyrope.internal.epoch.Housekeeper;
import dev.pyrope.internal.epoch.Progress;
import dev.pyrope.internal.epoch.StateMachine;
import dev.pyrope.internal.epoch.Steps;
import dev.pyrope.internal.index.Growth;
import dev.pyrope.internal.keyspace.Contents;
import dev.pyrope.internal.memory.Priority;
import dev.pyrope.internal.write.Engine;
import dev.pyrope.internal.write.Recorder;
import java.time.Duration;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;

/**
 * Index growth, and compaction and expiry in memory, in short {@link Steps}. A {@link Housekeeper} takes them, and so does
 * a writer that finds no room. Callers are inside the gate, outside any epoch, and hold no bucket's lock.
 */
public final class Maintenance {
    /** A writer does not wait for compaction unless at least this part of the space is garbage. */
    private static final int LEAST_GARBAGE = 64;

    /** How often a writer compacts the whole log, while others take the room that it makes, before it gives up. */
    private static final int MAX_PASSES = 4;

    private final Engine engine;
    private final Steps steps;
    private final RecordKeeper keeper;
    private final Growth growth;
    private final Compaction compaction;
    private final ExpirySweep sweep;

    public Maintenance(Engine engine, long compactionWindow, Duration growthInterval) {
        this.engine = engine;
        steps = engine.steps();
        keeper = new RecordKeeper(engine);
        growth = new Growth(
                engine.epochs(),
                engine.index(),
                engine.log(),
                engine.budget(),
                engine.newChain(),
                engine.newKey(),
                growthInterval);
        compaction = new Compaction(engine, keeper, compactionWindow);
        sweep = new ExpirySweep(engine, keeper);
    }

    public long indexGrowths() {
        return growth.completed();
    }

    public long compactedPages() {
        return compaction.freedPages();
    }

    /** Whether the last round of expiry was long enough ago, for what it cost and what it found. */
    public boolean hasSweepRested() {
        return sweep.hasRested();
    }

    /**
     * Takes one step of each kind of work that is under way or due.
     *
     * @param sweepToo whether a round of expiry may start, which costs a look at every page's hint
     */
    public Progress doWork(boolean sweepToo) {
        return steps.take(() -> {
            if (compaction.isAtRest() && compaction.isDue()) {
                compaction.start();
            }
            if (sweepToo && engine.reclaims().get()) {
                sweep.startIfDue();
            }
            return stepGrowth().or(compaction.doWork()).or(sweep.doWork());
        });
    }

    /** Takes one step of index growth, if that is under way or due. */
    public void helpGrowth() {
        steps.take(this::stepGrowth);
    }

    /** For the holder of the exclusive mode: expiry follows its time, which stands still, and is part of its changes. */
    public void follow(LongSupplier time, Recorder recorder) {
        keeper.follow(time, recorder);
    }

    public void stopFollowing() {
        keeper.stopFollowing();
    }

    /** In a log that does not spill, works until an ordinary writer could take this many bytes, and returns false if that is out of reach. */
    public boolean makeRoom(long bytes) {
        BooleanSupplier hasRoom = () -> shortfall(bytes) <= 0;
        compactUntil(() -> !compaction.isFrozen() || hasRoom.getAsBoolean());
        finish(compaction, hasRoom);
        compactFor(bytes);
        finish(growth, hasRoom);
        finish(sweep, hasRoom);
        if (!hasRoom.getAsBoolean()) {
            steps.run(sweep::startIfDue);
            finish(sweep, hasRoom);
            compactFor(bytes);
        }
        return hasRoom.getAsBoolean();
    }

    /** In a log that does not spill, frees what garbage holds of the Java heap, if objects are short of that. */
    public void makeHeapRoom() {
        long tail = engine.log().tail();
        compactUntil(() -> !compaction.isNeededForHeap() || engine.log().begin() >= tail);
        finish(compaction, () -> false);
    }

    /** Compacts window after window until the condition holds. */
    public void compactUntil(BooleanSupplier done) {
        steps.drive(done, () -> {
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
        if (!steps.isPinned()) {
            growth.startIfDue(() -> engine.keyspaces().sum(Contents::keys));
        }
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
        steps.drive(enough, work::doWork);
    }
}
