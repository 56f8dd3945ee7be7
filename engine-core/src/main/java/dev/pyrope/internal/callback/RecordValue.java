package dev.pyrope.internal.callback;

import dev.pyrope.Value;
import dev.pyrope.internal.memory.RawMemory;
import java.util.Objects;

/** A locked record's value, where it lies. */
public class RecordValue extends Lent implements Value {
    final RecordLayout layout;
    protected long record;
    long bytes;
    int length;

    public RecordValue(RecordLayout layout) {
        this.layout = layout;
    }

    /** Starts a callback's use of the view, which {@link #takeBack} ends. */
    public void lend(long record) {
        this.record = record;
        bytes = layout.valueAddress(record);
        length = layout.valueLength(record);
        lend();
    }

    /** The memory address of a range of the value. */
    final long addressOf(int index, int count) {
        checkLent();
        Objects.checkFromIndexSize(index, count, length);
        return firstByte() + index;
    }

    protected long firstByte() {
        return bytes;
    }

    @Override
    public final int length() {
        checkLent();
        return length;
    }

    @Override
    public final long expiresAt() {
        checkLent();
        return layout.expiresAt(record);
    }

    @Override
    public final long etag() {
        checkLent();
        return layout.etag(record);
    }

    @Override
    public final byte getByte(int index) {
        return RawMemory.getByte(addressOf(index, Byte.BYTES));
    }

    @Override
    public final int getInt(int index) {
        return RawMemory.getInt(addressOf(index, Integer.BYTES));
    }

    @Override
    public final long getLong(int index) {
        return RawMemory.getLong(addressOf(index, Long.BYTES));
    }

    @Override
    public final void getBytes(int index, byte[] target, int targetOffset, int count) {
        long from = addressOf(index, count);
        RawMemory.copyToArray(from, target, Objects.checkFromIndexSize(targetOffset, count, target.length), count);
    }
}
