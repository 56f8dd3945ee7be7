package dev.pyrope.internal.type;

import dev.pyrope.ByteSource;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Objects;

/** Reads what remains of a buffer. */
public final class BufferSource implements ByteSource {
    private final ByteBuffer buffer;

    public BufferSource(ByteBuffer buffer) {
        this.buffer = buffer.order(ByteOrder.LITTLE_ENDIAN);
    }

    @Override
    public int remaining() {
        return buffer.remaining();
    }

    @Override
    public int getByte() {
        return having(Byte.BYTES).get() & 0xff;
    }

    @Override
    public long getLong() {
        return having(Long.BYTES).getLong();
    }

    @Override
    public void getBytes(byte[] target, int offset, int length) {
        having(length).get(target, offset, length);
    }

    private ByteBuffer having(int length) {
        Objects.checkFromIndexSize(0, length, buffer.remaining());
        return buffer;
    }
}
