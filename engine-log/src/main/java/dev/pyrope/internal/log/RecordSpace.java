package dev.pyrope.internal.log;

import dev.pyrope.internal.memory.Budget;
import dev.pyrope.internal.memory.Priority;
import dev.pyrope.internal.memory.RawMemory;
import java.util.Arrays;
import java.util.concurrent.atomic.LongAdder;

/**
 * Hands out the space of records, and takes it back: slots from the free lists or the log's tail, and blobs.
 *
 * <p>A freed slot may be reused at once. It was unlinked under its bucket's lock, so a reader that still looks at it
 * holds no lock, follows no blob, and will fail to validate.
 */
public final class RecordSpace {
    /** A slot is at most this part of a page, which bounds the padding at a page's end. */
    private static final int SLOTS_PER_PAGE = 16;

    private final Budget budget;
    private final HybridLog log;
    private final Blobs blobs;
    private final FreeList[] freeLists = new FreeList[SizeClass.COUNT];
    private final LongAdder reused = new LongAdder();

    /** The records below this have had their blobs released. */
    private long released;

    public RecordSpace(Budget budget, HybridLog log) {
        this.budget = budget;
        this.log = log;
        blobs = new Blobs(budget);
        Arrays.setAll(freeLists, sizeClass -> new FreeList());
    }

    /** At least what new records take from the budget, given the total length of their keys and values. */
    public static long roomFor(long records, long bytes) {
        int overheadOfOne = 128;
        return records * overheadOfOne + bytes + bytes / 7;
    }

    /** The bytes of all slots and blobs, needed or not. */
    public long bytes() {
        return log.slotBytes() + blobs.bytes();
    }

    public long reusedRecords() {
        return reused.sum();
    }

    /** Frees a mutable record that no chain leads to. */
    public void free(long address) {
        long record = log.locate(address);
        long header = LogRecord.header(record);
        releaseBlobs(record, header);
        int slotSize = Header.slotSize(header);
        LogRecord.setHeader(record, Header.free(slotSize));
        freeLists[SizeClass.of(slotSize)].push(address);
    }

    /** Turns a mutable record into a tombstone, which keeps its key and its place in the chain. */
    public void entomb(long record) {
        long header = LogRecord.header(record);
        if (Header.hasValueBlob(header)) {
            blobs.release(LogRecord.valueBlob(record, header));
        }
        LogRecord.markTombstone(record);
    }

    /** Moves a mutable record's value to a smaller blob, if it has shrunk to less than half of its present one. */
    public void trimBlob(long record, long header) {
        long blob = LogRecord.valueBlob(record, header);
        int length = Blobs.length(blob);
        long smaller = length < Blobs.capacity(blob) / 2 ? blobs.tryAllocate(length, length, Priority.PROMISED) : 0;
        if (smaller != 0) {
            RawMemory.copy(Blobs.data(blob), Blobs.data(smaller), length);
            LogRecord.setValueBlob(record, header, smaller);
            blobs.release(blob);
        }
    }

    /** Frees the blobs and the whole pages below a slot. Nobody may be able to reach them. For one thread at a time. */
    public void freeBelow(long limit) {
        long address = log.slotFrom(Math.max(released, log.firstLoaded()), limit);
        for (; address < limit && blobs.bytes() > 0; address = log.slotAfter(address, limit)) {
            long record = log.locate(address);
            releaseBlobs(record, LogRecord.header(record));
        }
        released = Math.max(released, limit);
        log.freePagesBelow(log.startOfPage(limit));
    }

    /** Frees everything. Nobody may be inside the store. */
    public void close() {
        freeBelow(log.tail());
        log.freePagesBelow(log.oldest() + log.size());
    }

    HybridLog log() {
        return log;
    }

    public Blobs blobs() {
        return blobs;
    }

    /** Records that would be larger than this keep their value in a blob. */
    int largestSlot() {
        return Math.min(log.pageSize() / SLOTS_PER_PAGE, SizeClass.LARGEST);
    }

    /** Whether the budget is far enough from its end for a record to take more than it needs. */
    boolean canSpare(long bytes) {
        return budget.available(Priority.ORDINARY) >= bytes + log.pageSize();
    }

    /** The address of a slot in the mutable region, or 0 if there is no room. */
    long tryAllocate(int slotSize, Priority priority) {
        long address = freeLists[SizeClass.of(slotSize)].pop(log.readOnly());
        if (address == 0) {
            return log.tryAllocate(slotSize, priority);
        }
        countReuse();
        return address;
    }

    void countReuse() {
        reused.increment();
    }

    private void releaseBlobs(long record, long header) {
        if (Header.hasKeyBlob(header)) {
            blobs.release(LogRecord.keyBlob(record));
        }
        if (Header.hasValueBlob(header)) {
            blobs.release(LogRecord.valueBlob(record, header));
        }
    }
}
