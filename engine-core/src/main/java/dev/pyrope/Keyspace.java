package dev.pyrope;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A named set of keys within a {@link Store}. Safe from any number of threads, and each method on one key is atomic.
 * Arrays are copied on the way in and out. A write that finds no room throws {@link StoreFullException}.
 *
 * <p>A key may hold an {@linkplain ObjectType object} instead of bytes. To read or modify it here throws {@link
 * WrongTypeException}, and a scan passes over it.
 *
 * <p>Names that start with {@code pyrope.} are reserved for the servers' own records, which are never evicted.
 */
public interface Keyspace {
    String name();

    /** The key's value, or null. */
    byte @Nullable [] read(byte[] key);

    /** The keys' values in order, with null for an absent key. Faster than single reads, and not atomic. */
    List<byte @Nullable []> readAll(List<byte[]> keys);

    /** Sets the key's value, with no expiry. */
    void upsert(byte[] key, byte[] value);

    /** Sets the key's value, to expire after a positive time to live. */
    void upsert(byte[] key, byte[] value, Duration timeToLive);

    /**
     * Replaces the key's value with the function's result, and returns that. Null stands for an absent key on both
     * sides. The expiry is kept. The function holds no lock on the store and may use it; it runs again if another write
     * to the key comes between.
     */
    byte @Nullable [] modify(byte[] key, Function<byte @Nullable [], byte @Nullable []> function);

    /** Deletes the key, and returns whether it existed. */
    boolean delete(byte[] key);

    /** Gives the action every key that is present throughout, once, with its value. The action may use the store. */
    void scan(BiConsumer<byte[], byte[]> action);

    /** Gives the key a positive time to live, and returns whether the key exists. */
    boolean expire(byte[] key, Duration timeToLive);

    /** Removes the key's expiry, and returns whether it had one. */
    boolean persist(byte[] key);

    /** The time that the key has left; empty if it is absent or never expires. */
    Optional<Duration> timeToLive(byte[] key);

    /**
     * The number of keys. An expired key counts until it is reclaimed, a moment later. Never waits, so unlike
     * {@link Session#size} it may count changes that {@link Durability#ALWAYS_SYNC} has yet to sync.
     */
    long size();

    /** How many of the keys have an expiry. Never waits. */
    long expiringSize();

    /** Deletes every key of this keyspace at once. */
    void clear();

    /** Opens a session with this keyspace selected. */
    StoreSession openSession();
}
