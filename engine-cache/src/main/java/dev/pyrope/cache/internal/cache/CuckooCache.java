package dev.pyrope.cache.internal.cache;

import dev.pyrope.Codec;
import dev.pyrope.Session;
import dev.pyrope.cache.Cache;
import dev.pyrope.cache.CacheStats;
import dev.pyrope.cache.internal.room.Engine;
import dev.pyrope.cache.internal.room.Upkeep;
import dev.pyrope.cache.internal.session.CacheSession;
import dev.pyrope.internal.callback.Access;
import dev.pyrope.internal.callback.Callers;
import dev.pyrope.internal.epoch.Epochs;
import dev.pyrope.internal.epoch.Gate;
import dev.pyrope.internal.epoch.Housekeeper;
import dev.pyrope.internal.epoch.Participant;
import dev.pyrope.internal.epoch.Progress;
import dev.pyrope.internal.view.ByteView;
import dev.pyrope.internal.view.MapView;
import dev.pyrope.internal.view.SessionPool;
import java.util.concurrent.ConcurrentMap;

/** The cache over a cuckoo index and slabs. The gate is shut only to clear or close it. */
final class CuckooCache extends ByteView<Session> implements Cache {
    private final Parts parts;
    private final Housekeeper housekeeper;

    private record Parts(Engine engine, Upkeep upkeep, Epochs epochs, Gate gate, Callers callers) {
        static Parts of(Engine engine) {
            Epochs epochs = new Epochs();
            return new Parts(engine, new Upkeep(engine), epochs, new Gate(epochs), new Callers());
        }

        Session openSession() {
            checkOpen();
            return new CacheSession(engine, upkeep, new Access(epochs, gate, callers, engine.clock()));
        }

        void checkOpen() {
            if (gate.isClosed()) {
                throw new IllegalStateException("The cache is closed");
            }
        }
    }

    CuckooCache(Engine engine) {
        this(Parts.of(engine));
    }

    private CuckooCache(Parts parts) {
        super(new SessionPool<>(parts::openSession), session -> {});
        this.parts = parts;
        Participant participant = parts.epochs.join();
        housekeeper = new Housekeeper(
                "pyrope-cache", () -> parts.gate.inside(participant, parts.upkeep::doWork, Progress.IDLE));
        housekeeper.start();
    }

    @Override
    public <K, V> ConcurrentMap<K, V> map(Codec<K> keys, Codec<V> values) {
        parts.checkOpen();
        return new MapView<>(this, keys, values);
    }

    @Override
    public Session openSession() {
        return parts.openSession();
    }

    @Override
    public CacheStats stats() {
        parts.checkOpen();
        return Figures.of(parts.engine, parts.upkeep);
    }

    @Override
    public void close() {
        parts.callers.checkOutside("close its own cache");
        housekeeper.stop();
        parts.gate.close(parts.engine.arena()::close);
    }
}
