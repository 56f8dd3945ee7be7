package dev.pyrope.internal.store;

import dev.pyrope.Codec;
import dev.pyrope.Keyspace;
import dev.pyrope.Store;
import dev.pyrope.StoreStats;
import dev.pyrope.internal.reclaim.Housekeeper;
import dev.pyrope.internal.view.MapView;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import java.util.random.RandomGenerator;

/** The store over a hash index and a hybrid log, which is also its own default keyspace. */
final class LogStore extends LogKeyspace implements Store {
    private final ConcurrentMap<String, LogKeyspace> keyspaces = new ConcurrentHashMap<>();
    private final Housekeeper housekeeper;

    /** No background work is done until {@link #startHousekeeper}. */
    LogStore(Settings settings, RandomGenerator secrets) {
        this(new Assembly(settings, secrets));
    }

    private LogStore(Assembly parts) {
        super(parts, parts.defaultKeyspace);
        keyspaces.put(name(), this);
        housekeeper = new Housekeeper(parts.engine, parts.maintenance);
    }

    void startHousekeeper() {
        parts.engine.index().onGrowthDue(housekeeper::wake);
        housekeeper.start();
    }

    @Override
    public Keyspace keyspace(String name) {
        return named(name);
    }

    @Override
    public <K, V> ConcurrentMap<K, V> map(String name, Codec<K> keys, Codec<V> values) {
        return new MapView<>(named(name), keys, values);
    }

    @Override
    public StoreStats stats() {
        parts.checkOpen();
        return Figures.of(parts.engine, parts.maintenance);
    }

    @Override
    public void close() {
        parts.callers.checkOutside();
        parts.engine.gate().close(parts.maintenance::close);
        housekeeper.awaitEnd();
    }

    private LogKeyspace named(String name) {
        parts.checkOpen();
        return keyspaces.computeIfAbsent(
                name, absent -> new LogKeyspace(parts, parts.engine.keyspaces().add(absent)));
    }

    @Override
    public void sync() {
        throw new UnsupportedOperationException();
    }

    @Override
    public java.util.concurrent.CompletableFuture<Void> syncAsync() {
        throw new UnsupportedOperationException();
    }

    @Override
    public void checkpoint() {
        throw new UnsupportedOperationException();
    }

    @Override
    public void backup(java.nio.file.Path d) {
        throw new UnsupportedOperationException();
    }

    @Override
    public dev.pyrope.Durability durability() {
        throw new UnsupportedOperationException();
    }

    @Override
    public void setDurability(dev.pyrope.Durability d) {
        throw new UnsupportedOperationException();
    }

    @Override
    public void setDataLimit(long b, dev.pyrope.EvictionPolicy p) {
        throw new UnsupportedOperationException();
    }
}
