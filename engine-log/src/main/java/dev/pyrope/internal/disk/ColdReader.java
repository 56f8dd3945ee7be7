package dev.pyrope.internal.disk;

import dev.pyrope.internal.file.ExtentReader;
import dev.pyrope.internal.log.Blobs;
import dev.pyrope.internal.log.Header;
import dev.pyrope.internal.log.LogRecord;
import dev.pyrope.internal.memory.RawMemory;
import java.io.IOException;

/**
 * Makes <em>copies</em> of cold records, which look like records in memory. For one thread at a time.
 *
 * <pre>
 * | position of the value's blob in its frame (8) | a blob's header (16) | the slot | one word that may be read |
 * </pre>
 *
 * <p>A large value is not read until it is asked for. Until then its blob is the header alone, which tells its size.
 */
final class ColdReader {
    private static final int PREFIX = Long.BYTES + Blobs.HEADER;

    // A part's key in the cache is its record's address, a multiple of 8, plus one of these. Its bytes follow a header.
    private static final int KEY_HEADER = 1;
    private static final int VALUE_HEADER = 3;

    private final ExtentReader reader;
    private final ReadCache cache;
    private final Blobs blobs;

    ColdReader(ExtentReader reader, ReadCache cache, Blobs blobs) {
        this.reader = reader;
        this.cache = cache;
        this.blobs = blobs;
    }

    static boolean hasValue(long copy) {
        long header = LogRecord.header(copy);
        return !Header.hasValueBlob(header) || LogRecord.valueBlob(copy, header) != copy - Blobs.HEADER;
    }

    /** A copy to be {@linkplain #free freed}, or 0 if the record is out of reach. */
    long tryCopy(Frame frame, long address, Reach reach) throws IOException {
        long copy = tryCopySlot(frame, address, reach);
        if (copy == 0) {
            return 0;
        }
        boolean isWhole = false;
        try {
            isWhole = tryAttachBlobs(frame, address, copy, reach);
            return isWhole ? copy : 0;
        } finally {
            if (!isWhole) {
                RawMemory.free(copy - PREFIX);
            }
        }
    }

    /** Gives a copy that lacks it its value, unless that is out of reach. */
    boolean tryCopyValue(Frame frame, long address, long copy, Reach reach) throws IOException {
        long position = RawMemory.getLong(copy - PREFIX);
        long blob = tryCopyBlob(frame, address + VALUE_HEADER, position, copy - Blobs.HEADER, reach);
        if (blob != 0) {
            LogRecord.setValueBlob(copy, LogRecord.header(copy), blob);
        }
        return blob != 0;
    }

    void free(long copy) {
        long header = LogRecord.header(copy);
        if (Header.hasKeyBlob(header)) {
            blobs.release(LogRecord.keyBlob(copy));
        }
        freeValue(copy);
        RawMemory.free(copy - PREFIX);
    }

    void freeValue(long copy) {
        long header = LogRecord.header(copy);
        if (Header.hasValueBlob(header) && hasValue(copy)) {
            blobs.release(LogRecord.valueBlob(copy, header));
            LogRecord.setValueBlob(copy, header, copy - Blobs.HEADER);
        }
    }

    private long tryCopySlot(Frame frame, long address, Reach reach) throws IOException {
        long position = address - frame.start();
        int size = cache.lengthOf(address);
        boolean isHit = size != CacheShard.ABSENT;
        if (!isHit && reach == Reach.CACHE) {
            return 0;
        }
        if (!isHit) {
            size = Header.slotSize(reader.number(frame.extent(), position + LogRecord.HEADER, Long.BYTES));
        }
        long memory = RawMemory.tryAllocate(PREFIX + size + Long.BYTES);
        if (memory == 0) {
            throw new OutOfMemoryError("The system has no memory for a record from the device");
        }
        boolean isCopied = false;
        try {
            isCopied = tryCopyPart(frame, address, position, memory + PREFIX, size, reach);
        } finally {
            if (!isCopied) {
                RawMemory.free(memory);
            }
        }
        if (isCopied && reach != Reach.DEVICE_ONCE) {
            cache.count(isHit);
        }
        return isCopied ? memory + PREFIX : 0;
    }

    /** Leaves no blob to release if it fails. */
    private boolean tryAttachBlobs(Frame frame, long address, long copy, Reach reach) throws IOException {
        long header = LogRecord.header(copy);
        long stub = copy - Blobs.HEADER;
        long keyBlob = 0;
        if (Header.hasKeyBlob(header)) {
            long position = LogRecord.keyBlob(copy);
            if (!tryCopyPart(frame, address + KEY_HEADER, position, Blobs.sizes(stub), Frame.BLOB_HEADER, reach)) {
                return false;
            }
            keyBlob = tryCopyBlob(frame, address + KEY_HEADER, position, stub, reach);
            if (keyBlob == 0) {
                return false;
            }
            LogRecord.setKeyBlob(copy, keyBlob);
        }
        boolean isAttached = !Header.hasValueBlob(header);
        try {
            if (!isAttached) {
                long position = LogRecord.valueBlob(copy, header);
                RawMemory.putLong(copy - PREFIX, position);
                LogRecord.setValueBlob(copy, header, stub);
                isAttached = tryCopyPart(
                        frame, address + VALUE_HEADER, position, Blobs.sizes(stub), Frame.BLOB_HEADER, reach);
            }
            return isAttached;
        } finally {
            if (!isAttached) {
                blobs.release(keyBlob);
            }
        }
    }

    private long tryCopyBlob(Frame frame, long headerKey, long position, long stub, Reach reach) throws IOException {
        if (reach == Reach.CACHE && cache.lengthOf(headerKey + 1) == CacheShard.ABSENT) {
            return 0;
        }
        int length = Blobs.length(stub);
        long blob = blobs.allocateAnyway(length, Blobs.capacity(stub));
        boolean isCopied = false;
        try {
            isCopied = tryCopyPart(frame, headerKey + 1, position + Frame.BLOB_HEADER, Blobs.data(blob), length, reach);
            return isCopied ? blob : 0;
        } finally {
            if (!isCopied) {
                blobs.release(blob);
            }
        }
    }

    private boolean tryCopyPart(Frame frame, long key, long position, long target, int length, Reach reach)
            throws IOException {
        if (reach != Reach.DEVICE_ONCE && cache.get(key, target)) {
            return true;
        }
        if (reach == Reach.CACHE) {
            return false;
        }
        reader.read(frame.extent(), position, target, length);
        if (reach == Reach.DEVICE) {
            cache.put(key, target, length);
        }
        return true;
    }
}
