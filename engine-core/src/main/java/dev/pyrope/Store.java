package dev.pyrope;

import dev.pyrope.device.Device;
import dev.pyrope.internal.store.StoreBuilder;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentMap;

/**
 * A key-value store, held off the Java heap. Safe from any number of threads, virtual ones too.
 *
 * <pre>{@code
 * try (Store store = Store.open(Path.of("data"))) {
 *     ConcurrentMap<String, Long> visits = store.map("visits", Codec.string(), Codec.int64());
 *     visits.merge("/home", 1L, Long::sum);
 *     store.sync();
 * }
 * }</pre>
 *
 * <p>The store's own {@link Keyspace} methods work on the keyspace named {@code "0"}, which is database 0 of the server.
 * Any method that needs the device may throw {@link StorageException}. Those that wait for it can't be called from a
 * callback, a batch or a transaction.
 */
public interface Store extends Keyspace, AutoCloseable {
    /** Recovers the store in a directory, or makes one there, with {@link Durability#BACKGROUND_SYNC}. */
    static Store open(Path directory) {
        return builder().directory(directory).open();
    }

    /** A store that keeps nothing once closed, and may grow to a quarter of the machine's or container's memory. */
    static Store inMemory() {
        return builder().open();
    }

    /** The settings of {@link #inMemory()}, to be changed. */
    static Builder builder() {
        return new StoreBuilder();
    }

    /**
     * The keyspace with this name, which is empty when first asked for. Never waits.
     *
     * @throws IllegalStateException if it would be the store's 32,769th
     */
    Keyspace keyspace(String name);

    /**
     * A view of the named keyspace as a map. Keys and values are equal when their encoded bytes are, and neither may be
     * null. Iterators are weakly consistent.
     */
    <K, V> ConcurrentMap<K, V> map(String name, Codec<K> keys, Codec<V> values);

    /**
     * Lets keys hold objects of more types: all of these, or none. One that the store knows is passed over. Once it has
     * held such an object, the store needs {@link Builder#objectType} to open. Never waits.
     *
     * @throws IllegalArgumentException if another type has the name of one
     */
    void addObjectTypes(List<? extends ObjectType<?>> types);

    /** Tells the listener of each change whose key is locked after this returns. Never waits. */
    void addListener(ChangeListener listener);

    /** The listener may still be told of changes that are under way. Never waits. */
    void removeListener(ChangeListener listener);

    /** The store's figures. Never waits. */
    StoreStats stats();

    /**
     * Returns once every change made before the call would survive a crash. That takes a sync of the operation log, or,
     * in a mode that has none, a checkpoint. Does nothing in a store without a device.
     */
    void sync();

    /**
     * Like {@link #sync}, but never waits, and may be called from anywhere. It allocates nothing if there is nothing to
     * sync. Actions that depend on the future may run on one of the store's threads, and must not block there.
     */
    CompletableFuture<Void> syncAsync();

    /**
     * Writes what has changed since the last checkpoint, and drops the operation log up to here. Other threads go on
     * meanwhile. Does nothing in a store without a device.
     */
    void checkpoint();

    /**
     * Copies the store, as it is at one moment, to a directory that {@link #open} can open. Other threads go on meanwhile.
     * It works without a device too.
     *
     * @throws StorageException if the directory holds a store already, or can't be written; this store is unharmed
     */
    void backup(Path directory);

    Durability durability();

    /**
     * Changes the mode, and returns once its promise holds. Starting the operation log takes a checkpoint.
     *
     * @throws IllegalStateException if the mode needs a device, and there is none
     */
    void setDurability(Durability durability);

    /** Changes {@link Builder#dataLimit} and {@link Builder#eviction}. Keys over the new limit go in the background. */
    void setDataLimit(long bytes, EvictionPolicy policy);

    /**
     * Stops or resumes the removal of expired keys by reads and by the sweep, and eviction in the background. An expired
     * key is absent all the same. Never waits.
     */
    void setReclaiming(boolean reclaims);

    /**
     * Waits for running operations, takes a checkpoint unless the mode is {@link Durability#NONE}, and releases memory and
     * device. Later operations throw {@link IllegalStateException}.
     *
     * @throws StorageException if changes could not be saved; the store is closed all the same
     */
    @Override
    void close();

    /**
     * A store's settings. Sizes are in bytes, and all follow from {@link #memory} unless given. A setting that is out of
     * range, or at odds with another, causes an {@link IllegalArgumentException} that names it.
     */
    interface Builder {
        /** Keeps the store in a directory, on {@link Device#files}. */
        Builder directory(Path directory);

        /** Keeps the store on a device, which then belongs to it: closing the store, or failing to open it, closes that. */
        Builder device(Device device);

        /** Default: {@link Durability#BACKGROUND_SYNC} with a device. Without one, only {@code NONE} is possible. */
        Builder durability(Durability durability);

        /**
         * How soon after a change {@link Durability#CHECKPOINTS} takes a checkpoint. Default one minute. With zero it takes
         * them only to give disk space back.
         */
        Builder checkpointInterval(Duration interval);

        /**
         * With {@link Durability#NONE}, leaves an empty device untouched until the first checkpoint or change of mode. Until
         * then the store holds no more than its memory does. Default false.
         */
        Builder deferWrites(boolean defer);

        /** Compresses records with LZ4 as they go to the device. It may differ from one opening to the next. Default false. */
        Builder compression(boolean compress);

        /**
         * A cap on {@link StoreStats#liveBytes}, wherever the data lies. Past it, keys are evicted or writes are refused.
         * Default 0, which means no cap.
         */
        Builder dataLimit(long bytes);

        /** Default {@link EvictionPolicy#NONE}. */
        Builder eviction(EvictionPolicy policy);

        Builder evictionListener(EvictionListener listener);

        /** Lets keys hold objects of this type. A store that has ever held one can't be opened without it. */
        Builder objectType(ObjectType<?> type);

        /**
         * The budget for the index, the log, large values and the read cache together: at least 16 MB. Memory is taken as
         * needed. Past it, the oldest records stay only on the device. It may differ from one opening to the next.
         */
        Builder memory(long bytes);

        /** The size of a log page: a power of two from 4 KiB to 64 MiB, and at most 1/16 of the budget. */
        Builder pageSize(long bytes);

        /** The index's size at the start: a power of two, at least 64. */
        Builder indexSize(long bytes);

        /** The most that the index may take, overflow buckets included: at most half of the budget, the default. */
        Builder indexMaxSize(long bytes);

        /** The index doubles when its overflow buckets exceed this percentage (1 to 100) of its buckets. Default 25. */
        Builder indexResizeThreshold(int percent);

        /** The least time between two doublings of the index. Default zero. */
        Builder indexResizeInterval(Duration interval);

        /** The clock that expiry follows. Default: the system's. */
        Builder clock(InstantSource clock);

        /** Opens the store, and recovers what its device holds. A long recovery logs its progress. */
        Store open();
    }
}
