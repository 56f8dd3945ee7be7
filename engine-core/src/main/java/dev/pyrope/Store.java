package dev.pyrope;

import dev.pyrope.internal.store.StoreBuilder;
import java.time.Duration;
import java.time.InstantSource;
import java.util.concurrent.ConcurrentMap;

/**
 * A key-value store, held off the Java heap. Safe from any number of threads, virtual ones too.
 *
 * <pre>{@code
 * try (Store store = Store.inMemory()) {
 *     ConcurrentMap<String, Long> visits = store.map("visits", Codec.string(), Codec.int64());
 *     visits.merge("/home", 1L, Long::sum);
 * }
 * }</pre>
 *
 * <p>The store's own {@link Keyspace} methods work on the keyspace named {@code "0"}, which is database 0 of the server.
 */
public interface Store extends Keyspace, AutoCloseable {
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

    /** The store's figures. Never waits. */
    StoreStats stats();

    /** Waits for running operations, then frees the memory. Later operations throw {@link IllegalStateException}. */
    @Override
    void close();

    /**
     * A store's settings. Sizes are in bytes, and all follow from {@link #memory} unless given. A setting that is out of
     * range, or at odds with another, causes an {@link IllegalArgumentException} that names it.
     */
    interface Builder {
        /** The budget for the index, the log and large values together: at least 16 MB. Memory is taken as needed. */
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

        Store open();
    }
}
