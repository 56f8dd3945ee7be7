package dev.pyrope.internal.oplog;

import java.nio.ByteBuffer;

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

    /** The key now holds the object that these bytes are the serialized form of. */
    void putObject(int keyspace, ByteBuffer key, String type, ByteBuffer value, long expiresAt);

    /** The key's object has been through these operations, which may be none. */
    void operate(int keyspace, ByteBuffer key, ByteBuffer operations, long expiresAt);

    void move(int keyspace, ByteBuffer key, int newKeyspace, ByteBuffer newKey);

    void clear(int keyspace);

    void swap(int one, int other);

    void define(int keyspace, String name);
}
