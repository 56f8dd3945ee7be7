package dev.pyrope.internal.oplog;

/** Receives decoded {@link Effects}. Arrays are valid only during the call. An absent expiry or ETag is 0. */
public interface EffectSink {
    void put(
            int keyspace,
            byte[] key,
            int keyOffset,
            int keyLength,
            byte[] value,
            int valueOffset,
            int valueLength,
            long expiresAt,
            long etag);

    /** The value now has {@code newLength} bytes, of which {@code length} from {@code at} on are the given ones. */
    void patch(
            int keyspace,
            byte[] key,
            int keyOffset,
            int keyLength,
            int newLength,
            int at,
            byte[] bytes,
            int offset,
            int length,
            long expiresAt,
            long etag);

    void delete(int keyspace, byte[] key, int keyOffset, int keyLength);

    void clear(int keyspace);

    void swap(int one, int other);

    void define(int keyspace, String name);
}
