package dev.pyrope.simulation;

import static dev.pyrope.internal.store.StoreInternals.memoryHeld;
import static dev.pyrope.internal.store.StoreInternals.openWithoutThreads;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.StorageException;
import dev.pyrope.Store;
import dev.pyrope.StoreStats;
import dev.pyrope.internal.file.FileKind;
import dev.pyrope.testing.FaultyDevice;
import dev.pyrope.testing.TappedDevice;
import dev.pyrope.testing.TappedDevice.Action;
import dev.pyrope.testing.TappedDevice.Call;
import java.util.SplittableRandom;

/** A store from its recovery to its end, by a crash, a failure of its device, or closing. */
final class Life {
    private final CrashRun run;
    private final SplittableRandom random;
    private final Coverage coverage;
    private final Setup setup;
    private final FaultyDevice device;
    private final TappedDevice tapped;
    private final Saboteur saboteur;
    private Store store;
    private boolean isStrikeNoted;

    Life(CrashRun run) {
        this.run = run;
        random = run.random;
        coverage = run.coverage;
        setup = Setup.any(run.keys, random);
        device = run.device();
        saboteur = new Saboteur(device, random.split());
        tapped = new TappedDevice(device);
        tapped.tap(saboteur);
    }

    void live() {
        try {
            if (random.nextInt(3) == 0) {
                saboteur.arm();
            }
            open();
            saboteur.disarm();
            if (store != null && saboteur.remains() == null && !device.hasFailed()) {
                checkRecoveryAndWork();
            }
            end();
        } finally {
            discard();
        }
        assertThat(device.misuses()).isEmpty();
        assertThat(store == null ? 0 : memoryHeld(store)).as("memory leaked").isZero();
    }

    /** Meets no fault, and ends with the checks that take everything out of the store. */
    void liveLast() {
        try {
            open();
            checkRecovery().checkCountsToTheLastKey();
        } finally {
            discard();
        }
    }

    private void open() {
        run.record("open " + setup + " on " + device);
        try {
            store = openWithoutThreads(setup.builder().device(tapped).clock(run.clock), random.nextLong());
        } catch (StorageException e) {
            saboteur.excuse(e);
        }
        noteStrike("recovery");
    }

    /** A fault that was set during recovery may strike only at the first write, which the check itself can cause. */
    private void checkRecoveryAndWork() {
        Application application;
        try {
            application = checkRecovery();
        } catch (StorageException e) {
            if (!device.hasFailed()) {
                throw e;
            }
            return;
        }
        work(application);
    }

    private Application checkRecovery() {
        run.checkRecovered(State.scan(store, run.keys));
        return new Application(run, store, saboteur);
    }

    private void work(Application application) {
        int steps = random.nextInt(4) == 0 ? random.nextInt(20) : random.nextInt(1000);
        int armAt = random.nextInt(steps + 1);
        long deletions = tapped.count(Action.DELETE, FileKind.LOG);
        for (int step = 0; step <= steps && isWell(); step++) {
            if (step == armAt) {
                saboteur.arm();
            }
            noteStrike(application.step());
            assertThat(memoryHeld(store)).isLessThanOrEqualTo(setup.memory());
        }
        StoreStats stats = store.stats();
        coverage.noteIf(stats.liveBytes() > setup.memory(), "more data than memory");
        coverage.noteIf(stats.deviceReads() > 0, "cold reads");
        coverage.noteIf(stats.readCacheHits() > 0, "read cache hits");
        coverage.noteIf(stats.indexGrowths() > 0, "index growth");
        coverage.noteIf(stats.expiredKeys() > 0, "expiry");
        coverage.noteIf(tapped.count(Action.DELETE, FileKind.LOG) > deletions, "disk compaction");
        if (saboteur.remains() == null) {
            finish(application);
        }
    }

    private void finish(Application application) {
        if (!isWell()) {
            application.checkWritesAreRefused();
        }
        if (random.nextInt(3) == 0) {
            run.record("close");
            application.close();
            noteStrike("close");
        }
    }

    private boolean isWell() {
        return saboteur.remains() == null
                && !device.hasFailed()
                && !(saboteur.hasFailedACall() && store.stats().failure().isPresent());
    }

    private void end() {
        if (saboteur.remains() != null) {
            run.goOnWith(saboteur.remains());
        } else {
            boolean isPowerLoss = random.nextInt(3) > 0;
            run.record(isPowerLoss ? "power loss" : "kill");
            run.goOnWith(isPowerLoss ? device.afterPowerLoss() : device.afterKill());
        }
    }

    private void noteStrike(String activity) {
        Call call = saboteur.struck();
        if (call != null && !isStrikeNoted) {
            isStrikeNoted = true;
            run.record(saboteur.fault + " before " + call + " during " + activity);
            String fault = saboteur.remains() != null ? "crash" : saboteur.fault.toString();
            coverage.note(fault + " during " + activity);
            coverage.note(fault + " at " + call.action() + " of " + call.kind());
        }
    }

    /** Frees the memory of a store whose process is taken to be dead. */
    private void discard() {
        saboteur.disarm();
        device.unplug();
        try {
            if (store != null) {
                store.close();
            }
        } catch (StorageException expected) {
            // It could not save its changes.
        }
    }
}
