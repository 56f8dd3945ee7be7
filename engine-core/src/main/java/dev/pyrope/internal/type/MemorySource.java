package dev.pyrope.internal.type;

import dev.pyrope.ByteSource;
import dev.pyrope.internal.callback.Lent;
import dev.pyrope.internal.memory.RawMemory;
import java.util.Objects;

/** Reads raw memory. */
final class MemorySource extends Lent implements ByteSource {
    private long address;
    private int remaining;

    MemorySource(long address, int length) {
        this.address = address;
        remaining = length;
        lend();
    }

    @Override
    public int remaining() {
        return remaining;
    }

    @Override
    public int getByte() {
        return RawMemory.getByte(take(Byte.BYTES)) & 0xff;
    }

    @Override
    public long getLong() {
        return RawMemory.getLong(take(Long.BYTES));
    }

    @Override
    public void getBytes(byte[] target, int offset, int length) {
        Objects.checkFromIndexSize(offset, length, target.length);
        RawMemory.copyToArray(take(length), target, offset, length);
    }

    private long take(int length) {
        checkLent();
        Objects.checkFromIndexSize(0, length, remaining);
        remaining -= length;
        address += length;
        return address - length;
    }
}
