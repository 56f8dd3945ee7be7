package dev.pyrope.cache;

import dev.pyrope.Codec;
import dev.pyrope.Session;
import dev.pyrope.StoreFullException;
import dev.pyrope.cache.internal.cache.CacheBuilder;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.concurrent.ConcurrentMap;
import org.jspecify.annotations.Nullable;

/**
 * A cache of a fixed size, held off the Java heap. When it is full, a write evicts keys that have not been used lately.
 * Safe from any number of threads, virtual ones too. Each method on one key is atomic, and arrays are copied on the way in
 * and out.
 *
 * <pre>{@code
 * try (Cache cache = Cache.builder().memory(256 << 20).open()) {
 *     ConcurrentMap<String, String> pages = cache.map(Codec.string(), Codec.string());
 *     String page = pages.computeIfAbsent("/home", Site::render);
 * }
 * }</pre>
 *
 * <p>A key and value that take more than half of the memory are refused with {@link StoreFullException}.
 */
public interface Cache extends AutoCloseable {
    static Builder builder() {
        return new CacheBuilder();
    }

    /** The key's value, or null. */
    byte @Nullable [] read(byte[] key);

    /** The keys' values in order, with null for an absent key. Faster than single reads, and not atomic. */
    List<byte @Nullable []> readAll(List<byte[]> keys);

    /** Sets the key's value, with no expiry. */
    void upsert(byte[] key, byte[] value);

    /** Sets the key's value, to expire after a positive time to live. */
    void upsert(byte[] key, byte[] value, Duration timeToLive);

    /** Gives the key a positive time to live, and returns whether the key exists. */
    boolean expire(byte[] key, Duration timeToLive);

    /** Deletes the key, and returns whether it existed. */
    boolean delete(byte[] key);

    /** The number of keys. An expired key counts until it is reclaimed, a moment later. */
    long size();

    /** Deletes every key at once. */
    void clear();

    /**
     * A view of the whole cache as a map. Keys and values are equal when their encoded bytes are, and neither may be
     * null. Iterators are weakly consistent, and do not count as uses.
     */
    <K, V> ConcurrentMap<K, V> map(Codec<K> keys, Codec<V> values);

    /** Opens a session, whose operations allocate nothing. */
    Session openSession();

    CacheStats stats();

    /** Waits for running operations, and releases the memory. Later operations throw {@link IllegalStateException}. */
    @Override
    void close();

    /** A cache's settings. One that is out of range causes an {@link IllegalArgumentException} that names it. */
    interface Builder {
        /**
         * The bytes for the index, the keys and the values together: from 16 MB to 1 TiB. Default 64 MiB. Addresses are
         * reserved at once, and memory is taken as it is used.
         */
        Builder memory(long bytes);

        /** How much larger each slab class's chunks are than the last's: from 1.01 to 4. Default 1.125. */
        Builder growthFactor(double factor);

        /** With false, a full cache refuses writes with {@link StoreFullException}. Default true. */
        Builder evicts(boolean evicts);

        /** The clock that expiry follows. Default: the system's. */
        Builder clock(InstantSource clock);

        /**
         * Opens an empty cache.
         *
         * @throws OutOfMemoryError if the system can't reserve the memory
         */
        Cache open();
    }
}
