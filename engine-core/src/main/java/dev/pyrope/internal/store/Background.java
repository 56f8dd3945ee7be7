package dev.pyrope.internal.store;

import dev.pyrope.StorageException;
import dev.pyrope.internal.epoch.Housekeeper;
import dev.pyrope.internal.epoch.Participant;
import dev.pyrope.internal.epoch.Progress;
import dev.pyrope.internal.spill.ColdUpkeep;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** A store's threads: one for the work in memory, and, with a device, one for each kind of work that waits for it. */
final class Background {
    private final Assembly parts;
    private final List<Housekeeper> threads = new ArrayList<>();
    private long nextSweepNanos = System.nanoTime();

    Background(Assembly parts) {
        this.parts = parts;
    }

    void start() {
        Housekeeper housekeeper = add("pyrope-housekeeper", insideGate(this::keepHouse));
        parts.engine.index().onGrowthDue(housekeeper::wake);
        if (parts.settings.storage().hasDevice()) {
            ColdUpkeep upkeep = parts.services.coldUpkeep();
            add("pyrope-flusher", () -> upkeep.isFarBehind() ? Progress.IDLE : parts.spiller.doWork());
            add("pyrope-compactor", insideGate(() -> upkeep.doWork(upkeep.hasSweepRested())));
            add("pyrope-checkpointer", parts.persistence::doWork);
            parts.persistence.startThreads();
        }
        threads.forEach(Housekeeper::start);
    }

    void stop() {
        if (threads.stream().anyMatch(Housekeeper::isCurrentThread)) {
            throw new IllegalStateException("A store can't be closed from one of its own threads");
        }
        threads.forEach(Housekeeper::stop);
    }

    private Housekeeper add(String name, Supplier<Progress> step) {
        Housekeeper thread = new Housekeeper(name, () -> {
            try {
                return step.get();
            } catch (StorageException e) {
                if (parts.engine.journal().failure() == null) {
                    throw e;
                }
                return Progress.IDLE; // the failure has been logged
            }
        });
        threads.add(thread);
        return thread;
    }

    /** Listeners may run on such a thread, and must not call into the store. */
    private Supplier<Progress> insideGate(Supplier<Progress> step) {
        Participant participant = parts.engine.epochs().join();
        return () -> {
            parts.services.callers().confineCurrent();
            return parts.engine.gate().inside(participant, step, Progress.IDLE);
        };
    }

    private Progress keepHouse() {
        return parts.maintenance
                .doWork(isTimeToSweep())
                .or(parts.services.eviction().doWork());
    }

    private boolean isTimeToSweep() {
        long now = System.nanoTime();
        if (now - nextSweepNanos < 0 || !parts.maintenance.hasSweepRested()) {
            return false;
        }
        nextSweepNanos = now + Housekeeper.TICK_NANOS;
        return true;
    }
}
