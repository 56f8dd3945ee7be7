package dev.pyrope.internal.disk;

import dev.pyrope.device.Device;
import dev.pyrope.internal.file.ExtentReader;
import dev.pyrope.internal.log.Blobs;
import dev.pyrope.internal.log.Header;
import dev.pyrope.internal.log.HybridLog;
import dev.pyrope.internal.log.LogRecord;
import java.io.IOException;

/** Puts frames back in memory at their own addresses, in order, while the store is being opened. */
public final class FrameLoader {
    private final HybridLog log;
    private final Blobs blobs;
    private final ExtentReader reader;

    public FrameLoader(Device device, HybridLog log, Blobs blobs) {
        this.log = log;
        this.blobs = blobs;
        reader = new ExtentReader(device, true);
    }

    /** The log's tail passes a slot only once that is whole, so the log can be freed after a failure. */
    public void load(Frame frame) throws IOException {
        log.restoreGapUntil(frame.start());
        log.restorePageAtTail();
        reader.read(frame.extent(), 0, log.locate(frame.start()), frame.end() - frame.start());
        for (long address = frame.start(); address < frame.end() && frame.blobBytes() > 0; ) {
            long record = log.locate(address);
            loadBlobs(frame, record);
            address += Header.slotSize(LogRecord.header(record));
            log.restoreTail(address);
        }
        log.restoreTail(frame.end());
    }

    private void loadBlobs(Frame frame, long record) throws IOException {
        long header = LogRecord.header(record);
        long keyBlob = 0;
        if (Header.hasKeyBlob(header)) {
            keyBlob = loadBlob(frame, LogRecord.keyBlob(record));
            LogRecord.setKeyBlob(record, keyBlob);
        }
        try {
            if (Header.hasValueBlob(header)) {
                LogRecord.setValueBlob(record, header, loadBlob(frame, LogRecord.valueBlob(record, header)));
            }
            keyBlob = 0;
        } finally {
            blobs.release(keyBlob);
        }
    }

    private long loadBlob(Frame frame, long position) throws IOException {
        int length = (int) reader.number(frame.extent(), position, Integer.BYTES);
        int capacity = (int) reader.number(frame.extent(), position + Integer.BYTES, Integer.BYTES);
        long blob = blobs.allocateAnyway(length, capacity);
        try {
            reader.read(frame.extent(), position + Frame.BLOB_HEADER, Blobs.data(blob), length);
            return blob;
        } catch (IOException | RuntimeException e) {
            blobs.release(blob);
            throw e;
        }
    }
}
