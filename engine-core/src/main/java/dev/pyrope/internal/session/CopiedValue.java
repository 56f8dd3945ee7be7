package dev.pyrope.internal.session;

import dev.pyrope.Value;
import dev.pyrope.internal.log.Header;
import dev.pyrope.internal.log.LogRecord;
import dev.pyrope.internal.memory.RawMemory;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Objects;

/** A small value, copied out of a record that was not locked. */
final class CopiedValue extends Lent implements Value {
    /** Beyond this, the second copy costs more than taking the lock does. */
    private static final int CAPACITY = 512;

    private static final VarHandle INT = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);

    private final byte[] bytes = new byte[CAPACITY];
    private int length;
    private long expiresAt;
    private long etag;

    /** Copies the value, unless it is too large. The record may be changing. */
    boolean tryCopy(long record, long header) {
        int size = Header.valueBytes(header);
        if (size > CAPACITY || Header.hasValueBlob(header)) {
            return false;
        }
        RawMemory.copyToArray(LogRecord.inlineValue(record, header), bytes, 0, size);
        length = size;
        expiresAt = LogRecord.expiresAt(record, header);
        etag = LogRecord.etag(record, header);
        return true;
    }

    long copiedExpiry() {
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
