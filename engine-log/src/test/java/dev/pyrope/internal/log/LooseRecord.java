package dev.pyrope.internal.log;

import dev.pyrope.internal.memory.RawMemory;
import java.util.ArrayList;
import java.util.List;

/** A record that belongs to no log. */
public final class LooseRecord implements AutoCloseable {
    private static final int LONGEST_INLINE = 1024;

    private final List<Long> allocations = new ArrayList<>();
    private final long record;

    public LooseRecord(byte[] key, byte[] value, long expiresAt, long etag) {
        int slotSize = LogRecord.KEY + 2 * LONGEST_INLINE + LogRecord.OPTIONALS;
        record = allocate(slotSize);
        LogRecord.setKeyspace(record, LogRecord.MAX_KEYSPACE);
        long header = Header.free(slotSize) & ~Header.FREE;
        if (key.length > LONGEST_INLINE) {
            header |= Header.KEY_BLOB | 2 * Long.BYTES;
            LogRecord.setLargeKey(record, blob(key.length), 0);
        } else {
            header |= key.length;
        }
        if (value.length > LONGEST_INLINE) {
            header |= Header.VALUE_BLOB;
            LogRecord.setValueBlob(record, header, blob(value.length));
        }
        LogRecord.reshape(record, header, value.length, expiresAt, etag);
        RawMemory.copyFromArray(key, 0, Key.addressIn(record, header), key.length);
        RawMemory.copyFromArray(value, 0, LogRecord.valueAddress(record, header), value.length);
    }

    public long address() {
        return record;
    }

    @Override
    public void close() {
        allocations.forEach(RawMemory::free);
    }

    private long blob(int length) {
        long blob = allocate(Blobs.footprintFor(length));
        Blobs.setLength(blob, length);
        return blob;
    }

    private long allocate(long size) {
        long address = RawMemory.tryAllocate(size);
        if (address == 0) {
            throw new OutOfMemoryError("No memory for a record");
        }
        allocations.add(address);
        return address;
    }
}
