package dev.pyrope.objects.internal.view;

import dev.pyrope.ByteSink;
import dev.pyrope.ByteSource;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Objects;

/** A sink that is then read as a source. */
public final class Bytes implements ByteSink, ByteSource {
    private ByteBuffer written = ByteBuffer.allocate(64).order(ByteOrder.LITTLE_ENDIAN);
    private int read;

    public byte[] toByteArray() {
        return Arrays.copyOf(written.array(), written.position());
    }

    @Override
    public void putByte(int value) {
        room(1).put((byte) value);
    }

    @Override
    public void putLong(long value) {
        room(Long.BYTES).putLong(value);
    }

    @Override
    public void putBytes(byte[] source, int offset, int length) {
        room(length).put(source, offset, length);
    }

    @Override
    public int remaining() {
        return written.position() - read;
    }

    @Override
    public int getByte() {
        return written.get(take(1)) & 0xff;
    }

    @Override
    public long getLong() {
        return written.getLong(take(Long.BYTES));
    }

    @Override
    public void getBytes(byte[] target, int offset, int length) {
        written.get(take(length), target, offset, length);
    }

    private ByteBuffer room(int length) {
        if (written.remaining() < length) {
            written = ByteBuffer.allocate(2 * written.position() + length)
                    .order(written.order())
                    .put(written.flip());
        }
        return written;
    }

    private int take(int length) {
        int from = Objects.checkFromIndexSize(read, length, written.position());
        read += length;
        return from;
    }
}
