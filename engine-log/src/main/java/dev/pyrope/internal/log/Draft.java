package dev.pyrope.internal.log;

import dev.pyrope.internal.memory.Priority;
import dev.pyrope.internal.memory.RawMemory;

/**
 * A record being made. Until it is {@linkplain #finish finished} it is not live, so it can be {@linkplain #discard
 * discarded} without a trace. Reusable, by one thread at a time, within one epoch and under the key's lock.
 */
public final class Draft {
    /** A value up to this long takes no more room in the slot than a blob's address would. */
    private static final int ALWAYS_INLINE = Long.BYTES + LogRecord.OPTIONALS;

    private final RecordSpace space;
    private final HybridLog log;
    private final Blobs blobs;
    private final int largestSlot;

    private long address;
    private long record;
    private boolean revived;

    public Draft(RecordSpace space) {
        this.space = space;
        log = space.log();
        blobs = space.blobs();
        largestSlot = space.largestSlot();
    }

    /** The log address. */
    public long address() {
        return address;
    }

    /** The memory address. */
    public long record() {
        return record;
    }

    /** Whether the draft is a tombstone's slot, and so already in its chain. */
    public boolean isRevived() {
        return revived;
    }

    /** What must be free in the budget for {@link #tryStart} to be sure of success. */
    public long roomNeeded(Key key, int length) {
        return log.pageSize()
                + (key.isLarge() ? Blobs.footprintFor(key.length()) : 0)
                + (isInline(key, length, LogRecord.OPTIONALS) ? 0 : Blobs.footprintFor(length));
    }

    /**
     * Starts a record whose value's bytes are undefined, or returns false if there is no room.
     *
     * @param sibling the memory address of another record of this key, or 0
     * @param spare bytes to leave for the value to grow into, if memory is plentiful
     */
    public boolean tryStart(
            Key key, long sibling, int length, long expiresAt, long etag, int spare, Priority priority) {
        int optionals = LogRecord.optionalBytes(expiresAt, etag);
        int capacity = spare > 0 && space.canSpare((long) length + spare) ? length + spare : length;
        int fixed = LogRecord.KEY + Header.keyBytes(key.form());
        if (isInline(key, length, optionals)) {
            int size = Math.max(fixed + optionals + length, Math.min(fixed + optionals + capacity, largestSlot));
            if (!tryTakeSlot(key, sibling, SizeClass.roundUp(size), priority)) {
                return false;
            }
        } else {
            long blob = blobs.tryAllocate(length, capacity, priority);
            if (blob == 0 || !tryTakeSlot(key, sibling, blobSlotSize(key), priority)) {
                blobs.release(blob);
                return false;
            }
            attachValueBlob(blob);
        }
        LogRecord.reshape(record, LogRecord.header(record), length, expiresAt, etag);
        return true;
    }

    /** Like {@link #tryStart}, for a record with an empty {@linkplain HeapValues stub}. */
    public boolean tryStartStub(Key key, long sibling, long expiresAt, long etag, Priority priority) {
        long stub = blobs.allocateStub();
        if (!tryTakeSlot(key, sibling, blobSlotSize(key), priority)) {
            blobs.release(stub);
            return false;
        }
        attachValueBlob(stub);
        LogRecord.reshape(record, LogRecord.header(record), Blobs.length(stub), expiresAt, etag);
        return true;
    }

    /** Starts a record in a mutable tombstone, if the value suits its slot. */
    public boolean tryRevive(long tombstone, int length, long expiresAt, long etag) {
        long slot = log.locate(tombstone);
        long header = LogRecord.header(slot);
        if (LogRecord.spareFor(slot, header, length, expiresAt, etag) < 0) {
            return false;
        }
        address = tombstone;
        record = slot;
        revived = true;
        LogRecord.reshape(slot, header, length, expiresAt, etag);
        space.countReuse();
        return true;
    }

    /**
     * Starts a copy of a record, with no spare room, that shares its blobs. A cold record may be from a time of larger
     * pages, and then its value moves to a blob. The copy of a stub is empty.
     */
    public boolean tryCopy(Key key, long original, Priority priority) {
        boolean started = tryCopyValue(key, original, priority);
        if (started) {
            LogRecord.setType(record, Header.type(LogRecord.header(original)));
        }
        return started;
    }

    private boolean tryCopyValue(Key key, long original, Priority priority) {
        long header = LogRecord.header(original);
        int length = LogRecord.valueLength(original, header);
        long expiresAt = LogRecord.expiresAt(original, header);
        long etag = LogRecord.etag(original, header);
        if (LogRecord.stub(original, header) != 0) {
            return tryStartStub(key, original, expiresAt, etag, priority);
        }
        if (Header.hasValueBlob(header)) {
            if (!tryTakeSlot(key, original, LogRecord.tightSlotSize(header), priority)) {
                return false;
            }
            attachValueBlob(Blobs.retain(LogRecord.valueBlob(original, header)));
            LogRecord.reshape(record, LogRecord.header(record), length, expiresAt, etag);
            return true;
        }
        if (!tryStart(key, original, length, expiresAt, etag, 0, priority)) {
            return false;
        }
        long target = LogRecord.valueAddress(record, LogRecord.header(record));
        RawMemory.copy(LogRecord.inlineValue(original, header), target, length);
        return true;
    }

    /** Makes the record live. */
    public void finish() {
        LogRecord.setHeader(record, LogRecord.header(record) & ~(Header.FREE | Header.TOMBSTONE));
    }

    public void discard() {
        if (revived) {
            space.entomb(record);
        } else {
            space.free(address);
        }
    }

    private static int blobSlotSize(Key key) {
        return SizeClass.roundUp(LogRecord.KEY + Header.keyBytes(key.form()) + ALWAYS_INLINE);
    }

    private boolean isInline(Key key, int length, int optionals) {
        return length <= ALWAYS_INLINE
                || length <= largestSlot - LogRecord.KEY - Header.keyBytes(key.form()) - optionals;
    }

    private boolean tryTakeSlot(Key key, long sibling, int slotSize, Priority priority) {
        long keyBlob = key.isLarge() ? tryKeyBlob(key, sibling, priority) : 0;
        address = key.isLarge() && keyBlob == 0 ? 0 : space.tryAllocate(slotSize, priority);
        if (address == 0) {
            blobs.release(keyBlob);
            return false;
        }
        record = log.locate(address);
        revived = false;
        LogRecord.setKeyspace(record, key.keyspace());
        LogRecord.setHeader(record, Header.free(slotSize) | key.form());
        if (key.isLarge()) {
            LogRecord.setLargeKey(record, keyBlob, key.bytesHash());
        } else {
            key.writeTo(record + LogRecord.KEY);
        }
        return true;
    }

    private long tryKeyBlob(Key key, long sibling, Priority priority) {
        if (sibling != 0) {
            return Blobs.retain(LogRecord.keyBlob(sibling));
        }
        long blob = blobs.tryAllocate(key.length(), key.length(), priority);
        if (blob != 0) {
            key.writeTo(Blobs.data(blob));
        }
        return blob;
    }

    private void attachValueBlob(long blob) {
        long header = LogRecord.header(record);
        LogRecord.setValueBlob(record, header, blob);
        LogRecord.setHeader(record, header | Header.VALUE_BLOB);
    }
}
