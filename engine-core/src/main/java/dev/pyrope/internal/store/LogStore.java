package dev.pyrope.internal.store;

import dev.pyrope.ChangeListener;
import dev.pyrope.Codec;
import dev.pyrope.Durability;
import dev.pyrope.EvictionPolicy;
import dev.pyrope.Keyspace;
import dev.pyrope.ObjectType;
import dev.pyrope.StorageException;
import dev.pyrope.Store;
import dev.pyrope.StoreStats;
import dev.pyrope.device.Device;
import dev.pyrope.internal.checkpoint.Catalog;
import dev.pyrope.internal.keyspace.Binding;
import dev.pyrope.internal.view.MapView;
import dev.pyrope.internal.write.Journal;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import java.util.random.RandomGenerator;

/** The store over a hash index and a hybrid log, which is also its own default keyspace. */
final class LogStore extends LogKeyspace implements Store {
    private final ConcurrentMap<String, LogKeyspace> keyspaces = new ConcurrentHashMap<>();
    private final Background background;

    /** Recovers the store. No background work is done until {@link #startThreads}. */
    LogStore(Settings settings, RandomGenerator random) {
        this(Opening.open(settings, random));
    }

    private LogStore(Assembly parts) {
        super(parts, parts.engine.keyspaces().withNumber(0));
        keyspaces.put(name(), this);
        for (int number = 1; number < parts.engine.keyspaces().count(); number++) {
            Binding binding = parts.engine.keyspaces().withNumber(number);
            keyspaces.put(binding.name(), new LogKeyspace(parts, binding));
        }
        background = new Background(parts);
    }

    void startThreads() {
        background.start();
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
    public void addObjectTypes(List<? extends ObjectType<?>> types) {
        parts.checkOpen();
        parts.engine.types().learn(types);
    }

    @Override
    public void addListener(ChangeListener listener) {
        parts.checkOpen();
        parts.engine.listeners().add(Objects.requireNonNull(listener, "listener"));
    }

    @Override
    public void removeListener(ChangeListener listener) {
        parts.engine.listeners().remove(listener);
    }

    @Override
    public StoreStats stats() {
        parts.checkOpen();
        return Figures.of(parts);
    }

    @Override
    public void sync() {
        if (checkMayWait("sync")) {
            parts.persistence.sync();
        }
    }

    @Override
    public CompletableFuture<Void> syncAsync() {
        parts.checkOpen();
        return parts.persistence.syncAsync();
    }

    @Override
    public void checkpoint() {
        if (checkMayWait("take a checkpoint of")) {
            parts.persistence.takeCheckpoint();
        }
    }

    @Override
    public void backup(Path directory) {
        checkMayWait("back up");
        try (Device target = Device.files(directory)) {
            if (!Catalog.segments(target).isEmpty()) {
                throw new IOException(directory + " holds a store already");
            }
            parts.persistence.backUp(target, parts.settings.storage().compresses());
        } catch (IOException e) {
            throw new StorageException("The backup failed: " + Journal.describe(e), e);
        }
    }

    @Override
    public Durability durability() {
        return parts.persistence.mode();
    }

    @Override
    public void setDurability(Durability durability) {
        Objects.requireNonNull(durability, "durability");
        if (checkMayWait("change the durability of")) {
            parts.persistence.setMode(durability);
        } else if (durability != Durability.NONE) {
            throw new IllegalStateException("The durability " + durability + " needs a directory or a device");
        }
    }

    @Override
    public void setDataLimit(long bytes, EvictionPolicy policy) {
        parts.checkOpen();
        parts.services
                .eviction()
                .configure(StoreBuilder.checkDataLimit(bytes), Objects.requireNonNull(policy, "policy"));
    }

    @Override
    public void setReclaiming(boolean reclaims) {
        parts.engine.reclaims().set(reclaims);
    }

    @Override
    public void close() {
        parts.services.callers().checkOutside("close its own store");
        background.stop();
        parts.persistence.close(() -> parts.engine.gate().close(this::saveAndFree));
    }

    @SuppressWarnings("try") // the resources are there only to be closed, whatever else fails
    private void saveAndFree() {
        try (Device device = parts.engine.disk().device();
                var log = parts.engine.disk()) {
            parts.persistence.saveAndStop();
        } catch (IOException e) {
            if (parts.engine.journal().failure() == null) { // or callers have been told
                throw new StorageException("The store's device failed as it was closed: " + Journal.describe(e), e);
            }
        } finally {
            parts.freeMemory();
        }
    }

    /** Returns whether there is a device to wait for. */
    private boolean checkMayWait(String deed) {
        parts.checkOpen();
        parts.services.callers().checkOutside(deed + " its own store");
        return parts.settings.storage().hasDevice();
    }

    private LogKeyspace named(String name) {
        parts.checkOpen();
        return keyspaces.computeIfAbsent(name, absent -> new LogKeyspace(parts, parts.engine.addKeyspace(absent)));
    }
}
