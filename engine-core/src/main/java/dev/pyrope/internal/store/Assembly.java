package dev.pyrope.internal.store;

import dev.pyrope.device.Device;
import dev.pyrope.internal.callback.Callers;
import dev.pyrope.internal.checkpoint.Checkpointer;
import dev.pyrope.internal.checkpoint.Persistence;
import dev.pyrope.internal.disk.DiskLog;
import dev.pyrope.internal.disk.ReadCache;
import dev.pyrope.internal.epoch.Epochs;
import dev.pyrope.internal.epoch.Gate;
import dev.pyrope.internal.epoch.Progress;
import dev.pyrope.internal.epoch.Steps;
import dev.pyrope.internal.eviction.Eviction;
import dev.pyrope.internal.index.HashIndex;
import dev.pyrope.internal.keyspace.Binding;
import dev.pyrope.internal.keyspace.KeyspaceTable;
import dev.pyrope.internal.keyspace.Keyspaces;
import dev.pyrope.internal.log.HybridLog;
import dev.pyrope.internal.log.KeyHasher;
import dev.pyrope.internal.log.RecordSpace;
import dev.pyrope.internal.memory.Budget;
import dev.pyrope.internal.reclaim.Maintenance;
import dev.pyrope.internal.session.LogSession;
import dev.pyrope.internal.session.Services;
import dev.pyrope.internal.spill.ColdUpkeep;
import dev.pyrope.internal.spill.Readers;
import dev.pyrope.internal.spill.Spiller;
import dev.pyrope.internal.type.Types;
import dev.pyrope.internal.view.SessionPool;
import dev.pyrope.internal.write.Engine;
import dev.pyrope.internal.write.ExpiryHints;
import dev.pyrope.internal.write.Journal;
import dev.pyrope.internal.write.Listeners;
import dev.pyrope.internal.write.WatchTable;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.LongAdder;
import java.util.random.RandomGenerator;

/** A store's parts, wired together, as all its keyspaces share them. */
final class Assembly {
    final Settings settings;
    final PausedClock clock;
    final Engine engine;
    final Maintenance maintenance;
    final Spiller spiller;
    final Services services;
    final Checkpointer checkpointer;
    final Persistence persistence;
    final SessionPool<LogSession> sessions;

    Assembly(
            Settings settings,
            Device device,
            KeyHasher hasher,
            KeyspaceTable names,
            Types types,
            long indexSize,
            long pagedFrom,
            RandomGenerator random) {
        this.settings = settings;
        clock = new PausedClock(settings.clock());
        Epochs epochs = new Epochs();
        Budget budget = new Budget(settings.memory(), settings.margin(), settings.reserve());
        HybridLog log = new HybridLog(budget, settings.pageSize());
        RecordSpace space = new RecordSpace(budget, log);
        Keyspaces keyspaces = new Keyspaces(names);
        engine = new Engine(
                epochs,
                new Gate(epochs),
                new Steps(),
                budget,
                log,
                space,
                new DiskLog(
                        device,
                        log,
                        space.blobs().heapValues(),
                        settings.storage().compresses()),
                new ReadCache(budget),
                new HashIndex(budget, log, indexSize, settings.indexMaxSize(), settings.indexResizeThreshold()),
                hasher,
                keyspaces,
                new Journal(settings.storage().hasDevice()),
                types,
                new Listeners(keyspaces, types),
                new WatchTable(),
                new ExpiryHints(log),
                new LongAdder(),
                new AtomicBoolean(true),
                clock);
        maintenance = new Maintenance(engine, settings.compactionWindow(), settings.indexResizeInterval());
        spiller = new Spiller(engine, settings.compactionWindow());
        services = new Services(
                new Callers(),
                maintenance,
                spiller,
                new ColdUpkeep(engine, spiller),
                new Readers(engine),
                new Eviction(engine, spiller, settings.limit().listener()));
        checkpointer = new Checkpointer(engine, spiller, pagedFrom);
        persistence = new Persistence(engine, checkpointer, settings.storage().checkpointInterval(), random);
        sessions = new SessionPool<>(() -> openSession(engine.keyspaces().withNumber(0)));
    }

    LogSession openSession(Binding keyspace) {
        checkOpen();
        return new LogSession(engine, services, keyspace);
    }

    void checkOpen() {
        if (engine.gate().isClosed()) {
            throw new IllegalStateException("The store is closed");
        }
    }

    /** One step of each kind of work on the device, for a store whose {@link Background} threads are not running. */
    Progress stepStorage() {
        persistence.syncLog();
        return spiller.doWork().or(services.coldUpkeep().doWork(true)).or(persistence.doWork());
    }

    /** Nobody may be inside the store. */
    void freeMemory() {
        services.readers().close();
        maintenance.close();
        engine.cache().close();
    }
}
