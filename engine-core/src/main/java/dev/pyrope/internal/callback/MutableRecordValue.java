package dev.pyrope.internal.callback;

import dev.pyrope.MutableValue;
import dev.pyrope.Value;
import dev.pyrope.internal.memory.RawMemory;
import java.util.Objects;

/** The value of a draft, or of a mutable record that is locked for writing. Remembers what was changed. */
public final class MutableRecordValue extends RecordValue implements MutableValue {
    private boolean isChanged;
    private int changedFrom;
    private int changedTo;

    public MutableRecordValue(RecordLayout layout) {
        super(layout);
    }

    @Override
    public void lend(long record) {
        isChanged = false;
        changedFrom = Integer.MAX_VALUE;
        changedTo = 0;
        super.lend(record);
    }

    /** Lends a value whose old bytes must not show. */
    public void lendZeroed(long record) {
        lend(record);
        RawMemory.zero(bytes, length);
    }

    public boolean isChanged() {
        return isChanged;
    }

    /** No byte before this was written. */
    public int changedFrom() {
        return changedFrom;
    }

    /** No byte from this on was written. */
    public int changedTo() {
        return changedTo;
    }

    @Override
    public void putByte(int index, byte value) {
        RawMemory.putByte(toChange(index, Byte.BYTES), value);
    }

    @Override
    public void putInt(int index, int value) {
        RawMemory.putInt(toChange(index, Integer.BYTES), value);
    }

    @Override
    public void putLong(int index, long value) {
        RawMemory.putLong(toChange(index, Long.BYTES), value);
    }

    @Override
    public void putBytes(int index, byte[] source, int sourceOffset, int count) {
        Objects.checkFromIndexSize(sourceOffset, count, source.length);
        RawMemory.copyFromArray(source, sourceOffset, toChange(index, count), count);
    }

    @Override
    public void putBytes(int index, Value source, int sourceIndex, int count) {
        if (source instanceof RecordValue other) {
            RawMemory.copy(other.addressOf(sourceIndex, count), toChange(index, count), count);
        } else {
            addressOf(index, count); // before the count sizes an array
            byte[] copy = new byte[count];
            source.getBytes(sourceIndex, copy, 0, count);
            putBytes(index, copy, 0, count);
        }
    }

    @Override
    public boolean tryResize(int newLength) {
        int before = length();
        if (!tryReshape(RecordShape.checkLength(newLength), expiresAt(), etag())) {
            return false;
        }
        if (newLength > before) {
            RawMemory.zero(toChange(before, newLength - before), (long) newLength - before);
        }
        return true;
    }

    @Override
    public boolean trySetExpiresAt(long expiresAt) {
        return tryReshape(length(), expiresAt, etag());
    }

    @Override
    public boolean trySetEtag(long etag) {
        return tryReshape(length(), expiresAt(), etag);
    }

    private boolean tryReshape(int newLength, long expiresAt, long etag) {
        if (!layout.tryReshape(record, newLength, expiresAt, etag)) {
            return false;
        }
        length = newLength;
        isChanged = true;
        return true;
    }

    private long toChange(int index, int count) {
        long address = addressOf(index, count);
        isChanged = true;
        changedFrom = Math.min(changedFrom, index);
        changedTo = Math.max(changedTo, index + count);
        return address;
    }
}
