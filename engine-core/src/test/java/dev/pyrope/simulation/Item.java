package dev.pyrope.simulation;

import dev.pyrope.Shape;
import dev.pyrope.Value;
import java.nio.ByteBuffer;

/** All that a key holds. The buffer wraps a whole array, which never changes. */
record Item(ByteBuffer content, long expiresAt, long etag, boolean isTape) {
    Item(byte[] bytes, long expiresAt, long etag) {
        this(ByteBuffer.wrap(bytes), expiresAt, etag, false);
    }

    /** Null for an empty one, which deletes its key. */
    static Item tape(byte[] bytes, long expiresAt) {
        return bytes.length == 0 ? null : new Item(ByteBuffer.wrap(bytes), expiresAt, Value.NO_ETAG, true);
    }

    Item withExpiry(long time) {
        return new Item(content, time, etag, isTape);
    }

    static Item of(Value value) {
        return new Item(value.toByteArray(), value.expiresAt(), value.etag());
    }

    @SuppressWarnings("ByteBufferBackingArray")
    byte[] bytes() {
        return content.array();
    }

    int length() {
        return content.capacity();
    }

    Item withBytes(byte[] bytes) {
        return isTape ? tape(bytes, expiresAt) : new Item(bytes, expiresAt, etag);
    }

    boolean expires() {
        return expiresAt != Value.NO_EXPIRY;
    }

    void describe(Shape shape) {
        shape.length(length()).expiresAt(expiresAt).etag(etag);
    }

    @Override
    public String toString() {
        return "%s of %d bytes #%x, expiry %d, ETag %d"
                .formatted(isTape ? "tape" : "value", length(), content.hashCode(), expiresAt, etag);
    }
}
