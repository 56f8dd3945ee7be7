package dev.pyrope.internal.disk;

import dev.pyrope.internal.file.ExtentWriter;
import dev.pyrope.internal.log.Blobs;
import dev.pyrope.internal.log.Header;
import dev.pyrope.internal.log.HeapValues;
import dev.pyrope.internal.log.HybridLog;
import dev.pyrope.internal.log.LogRecord;
import dev.pyrope.internal.memory.RawMemory;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Turns read-only slots into one {@link Frame}. The slots must stay in memory meanwhile. */
final class FrameWriter implements AutoCloseable {
    /** Holds the largest slot, and stays in the processor's cache. */
    private static final int SCRATCH = 128 << 10;

    /** A frame ends once its blobs take a page, or this much, so that it stays a small unit of work. */
    private static final int LEAST_BLOB_BYTES = 64 << 10;

    /** The length is read once: a record that compaction has copied shares its blob with one that may be changing. */
    private record Blob(long address, int length, int capacity) {}

    private final HybridLog log;
    private final HeapValues heapValues;
    private final ExtentWriter output;
    private final List<HeapValues.Image> images = new ArrayList<>();
    private final List<Blob> blobs = new ArrayList<>();
    private long nextBlobPosition;
    private long blobBytes;
    private long earliestExpiry = Frame.NEVER;

    FrameWriter(HybridLog log, HeapValues heapValues, ExtentWriter output) {
        this.heapValues = heapValues;
        this.log = log;
        this.output = output;
    }

    /** Writes at least the slot at the start, and none at or above the limit. */
    Frame write(long start, long limit) throws IOException {
        long end = findEnd(start, Math.min(limit, log.endOfSlots(start)));
        nextBlobPosition = end - start;
        long scratch = RawMemory.tryAllocate(SCRATCH);
        if (scratch == 0) {
            throw new IOException("The system has no memory to write a page with");
        }
        try {
            for (long address = start; address < end; ) {
                int size = (int) Math.min(SCRATCH, end - address);
                RawMemory.copy(log.locate(address), scratch, size);
                int whole = prepare(scratch, size);
                output.put(scratch, whole);
                address += whole;
            }
        } finally {
            RawMemory.free(scratch);
        }
        for (Blob blob : blobs) {
            output.putInt(blob.length);
            output.putInt(blob.capacity);
            output.put(Blobs.data(blob.address), blob.length);
        }
        return new Frame(start, end, blobBytes, earliestExpiry, output.finish());
    }

    /** Drops the images of the objects. Until the frame counts as flushed, a writer would have to make them again. */
    @Override
    public void close() {
        images.forEach(HeapValues.Image::close);
    }

    private long findEnd(long start, long limit) {
        long most = Math.max(LEAST_BLOB_BYTES, log.pageSize());
        long address = start;
        while (address < limit && blobBytes < most) {
            long record = log.locate(address);
            long header = LogRecord.header(record);
            blobBytes += LogRecord.blobFootprint(record, header);
            address += Header.slotSize(header);
        }
        return address;
    }

    /** Brings the copied slots that are whole into their stored form, and returns their size. */
    private int prepare(long copies, int size) {
        int done = 0;
        while (done + LogRecord.SMALLEST_SLOT <= size) {
            long record = copies + done;
            if (done + Header.slotSize(LogRecord.header(record)) > size) {
                break;
            }
            long image = imageOf(record);
            long header = LogRecord.header(record);
            LogRecord.zeroUnused(record, header);
            if (Header.hasKeyBlob(header)) {
                long blob = LogRecord.keyBlob(record);
                LogRecord.setKeyBlob(record, place(blob, Blobs.capacity(blob)));
            }
            if (Header.hasValueBlob(header)) {
                long blob = LogRecord.valueBlob(record, header);
                LogRecord.setValueBlob(record, header, place(image != 0 ? image : blob, Blobs.capacity(blob)));
            }
            if (Header.hasExpiry(header)) {
                earliestExpiry = Math.min(earliestExpiry, LogRecord.expiresAt(record, header));
            }
            done += Header.slotSize(header);
        }
        return done;
    }

    /** The serialized value of a record whose value is on the heap, or 0. One that has given it up becomes a tombstone. */
    private long imageOf(long copy) {
        long stub = LogRecord.stub(copy, LogRecord.header(copy));
        if (stub == 0) {
            return 0;
        }
        HeapValues.Image image = heapValues.image(stub);
        images.add(image);
        if (image.blob() == 0) {
            blobBytes -= Blobs.footprint(stub);
            LogRecord.markTombstone(copy);
        }
        return image.blob();
    }

    private long place(long address, int capacity) {
        Blob blob = new Blob(address, Blobs.length(address), capacity);
        blobs.add(blob);
        long position = nextBlobPosition;
        nextBlobPosition += Frame.BLOB_HEADER + blob.length;
        return position;
    }
}
