package dev.pyrope.internal.store;

import dev.pyrope.internal.epoch.Epochs;
import dev.pyrope.internal.epoch.Gate;
import dev.pyrope.internal.index.HashIndex;
import dev.pyrope.internal.keyspace.Binding;
import dev.pyrope.internal.keyspace.Keyspaces;
import dev.pyrope.internal.log.HybridLog;
import dev.pyrope.internal.log.KeyHasher;
import dev.pyrope.internal.log.RecordSpace;
import dev.pyrope.internal.memory.Budget;
import dev.pyrope.internal.reclaim.Maintenance;
import dev.pyrope.internal.session.Callers;
import dev.pyrope.internal.session.LogSession;
import dev.pyrope.internal.view.SessionPool;
import dev.pyrope.internal.write.Engine;
import dev.pyrope.internal.write.ExpiryHints;
import dev.pyrope.internal.write.WatchTable;
import java.util.concurrent.atomic.LongAdder;
import java.util.random.RandomGenerator;

/** A store's parts, wired together, as all its keyspaces share them. */
final class Assembly {
    final Engine engine;
    final Maintenance maintenance;
    final Callers callers = new Callers();
    final Binding defaultKeyspace;
    final SessionPool<LogSession> sessions;

    Assembly(Settings settings, RandomGenerator secrets) {
        Epochs epochs = new Epochs();
        Budget budget = new Budget(settings.memory(), settings.margin(), settings.reserve());
        HybridLog log = new HybridLog(budget, settings.pageSize());
        engine = new Engine(
                epochs,
                new Gate(epochs),
                budget,
                log,
                new RecordSpace(budget, log),
                new HashIndex(budget, settings.indexSize(), settings.indexMaxSize(), settings.indexResizeThreshold()),
                new KeyHasher(secrets),
                new Keyspaces(),
                new WatchTable(),
                new ExpiryHints(log),
                new LongAdder(),
                settings.clock());
        maintenance = new Maintenance(engine, settings.compactionWindow(), settings.indexResizeInterval());
        Binding first = engine.keyspaces().add("0");
        defaultKeyspace = first;
        sessions = new SessionPool<>(() -> openSession(first));
    }

    LogSession openSession(Binding keyspace) {
        checkOpen();
        return new LogSession(engine, maintenance, callers, keyspace);
    }

    void checkOpen() {
        if (engine.gate().isClosed()) {
            throw new IllegalStateException("The store is closed");
        }
    }
}
