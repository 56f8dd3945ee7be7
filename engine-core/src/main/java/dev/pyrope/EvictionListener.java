package dev.pyrope;

/**
 * Hears of each evicted key, once it is gone. It runs on the thread whose write needed the room, so it should be short,
 * and can't call into the store. What it throws is logged.
 */
@FunctionalInterface
public interface EvictionListener {
    /** The value is empty if the key held an {@linkplain ObjectType object}. */
    void onEviction(String keyspace, byte[] key, byte[] value);
}
