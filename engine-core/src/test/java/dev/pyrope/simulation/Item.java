package dev.pyrope.simulation;

import dev.pyrope.Shape;
import dev.pyrope.Value;
import java.nio.ByteBuffer;

/** All that a key holds. The buffer wraps a whole array, which never changes. */
record Item(ByteBuffer content, long expiresAt, long etag) {
    Item(byte[] bytes, long expiresAt, long etag) {
        this(ByteBuffer.wrap(bytes), expiresAt, etag);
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
        return new Item(bytes, expiresAt, etag);
    }

    boolean expires() {
        return expiresAt != Value.NO_EXPIRY;
    }

    void describe(Shape shape) {
        shape.length(length()).expiresAt(expiresAt).etag(etag);
    }

    @Override
    public String toString() {
        return "%d bytes #%x, expiry %d, ETag %d".formatted(length(), content.hashCode(), expiresAt, etag);
    }
}
