package dev.pyrope.internal.callback;

import dev.pyrope.Reader;
import dev.pyrope.Value;
import dev.pyrope.internal.memory.RawMemory;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Objects;

/** A small value, copied out of a record that was not locked. */
public final class CopiedValue extends Lent implements Value {
    private static final VarHandle INT = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);

    private final byte[] bytes;
    private int length;
    private long expiresAt;
    private long etag;

    public CopiedValue(int capacity) {
        bytes = new byte[capacity];
    }

    /** The record may be changing. */
    public void copy(long address, int length, long expiresAt, long etag) {
        RawMemory.copyToArray(address, bytes, 0, length);
        this.length = length;
        this.expiresAt = expiresAt;
        this.etag = etag;
    }

    public void showTo(Reader reader) {
        lend();
        try {
            reader.read(this);
        } finally {
            takeBack();
        }
    }

    public long copiedExpiry() {
        return expiresAt;
    }

    @Override
    public int length() {
        checkLent();
        return length;
    }

    @Override
    public long expiresAt() {
        checkLent();
        return expiresAt;
    }

    @Override
    public long etag() {
        checkLent();
        return etag;
    }

    @Override
    public byte getByte(int index) {
        return bytes[checked(index, Byte.BYTES)];
    }

    @Override
    public int getInt(int index) {
        return (int) INT.get(bytes, checked(index, Integer.BYTES));
    }

    @Override
    public long getLong(int index) {
        return RawMemory.wordAt(bytes, checked(index, Long.BYTES));
    }

    @Override
    public void getBytes(int index, byte[] target, int targetOffset, int count) {
        System.arraycopy(bytes, checked(index, count), target, targetOffset, count);
    }

    private int checked(int index, int count) {
        checkLent();
        return Objects.checkFromIndexSize(index, count, length);
    }
}
