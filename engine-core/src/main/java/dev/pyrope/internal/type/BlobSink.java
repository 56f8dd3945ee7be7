package dev.pyrope.internal.type;

import dev.pyrope.ByteSink;
import dev.pyrope.internal.callback.Lent;
import dev.pyrope.internal.log.Blobs;
import dev.pyrope.internal.memory.RawMemory;
import java.util.Objects;

/** Fills a blob, which grows as needed. It is charged to the budget, and never refused. */
final class BlobSink extends Lent implements ByteSink, AutoCloseable {
    private static final int LEAST_CAPACITY = 256;

    private final Blobs blobs;
    private long blob;
    private int capacity;
    private int length;

    BlobSink(Blobs blobs, long expected) {
        this.blobs = blobs;
        capacity = (int) Math.max(LEAST_CAPACITY, Math.min(expected, Integer.MAX_VALUE));
        blob = blobs.allocateAnyway(0, capacity);
        lend();
    }

    @Override
    public void putByte(int value) {
        RawMemory.putByte(extend(Byte.BYTES), (byte) value);
    }

    @Override
    public void putLong(long value) {
        RawMemory.putLong(extend(Long.BYTES), value);
    }

    @Override
    public void putBytes(byte[] source, int offset, int count) {
        Objects.checkFromIndexSize(offset, count, source.length);
        RawMemory.copyFromArray(source, offset, extend(count), count);
    }

    /** The caller releases the blob. */
    long takeBlob() {
        long taken = blob;
        Blobs.setLength(taken, length);
        blob = 0;
        return taken;
    }

    @Override
    public void close() {
        takeBack();
        blobs.release(blob);
    }

    private long extend(int count) {
        checkLent();
        if (count > capacity - length) {
            grow((long) length + count);
        }
        length += count;
        return Blobs.data(blob) + length - count;
    }

    private void grow(long needed) {
        if (needed > Integer.MAX_VALUE) {
            throw new IllegalStateException("An object's serialized form must be shorter than 2 GiB");
        }
        int larger = (int) Math.min(needed + needed / 2, Integer.MAX_VALUE);
        long successor = blobs.allocateAnyway(0, larger);
        RawMemory.copy(Blobs.data(blob), Blobs.data(successor), length);
        blobs.release(blob);
        blob = successor;
        capacity = larger;
    }
}
