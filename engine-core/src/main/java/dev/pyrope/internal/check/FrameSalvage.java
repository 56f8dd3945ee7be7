package dev.pyrope.internal.check;

import dev.pyrope.device.Device;
import dev.pyrope.device.Device.Appender;
import dev.pyrope.internal.disk.Frame;
import dev.pyrope.internal.file.DamageException;
import dev.pyrope.internal.file.Extent;
import dev.pyrope.internal.file.ExtentReader;
import dev.pyrope.internal.file.ExtentWriter;
import dev.pyrope.internal.file.FileKind;
import dev.pyrope.internal.log.Header;
import dev.pyrope.internal.log.LogRecord;
import dev.pyrope.internal.memory.RawMemory;
import java.io.IOException;
import java.nio.file.NoSuchFileException;

/** Makes a frame of the records that lie, with their blobs, before the damage in another. */
final class FrameSalvage {
    /** The smallest block, so that no sound one is read together with a damaged one. */
    private static final int STEP = 4 << 10;

    private static final int LARGEST_SLOT = 128 << 10;
    private static final int BLOB_HEADER = 2 * Integer.BYTES;

    private final Device device;
    private final ExtentReader reader;
    private final long scratch;

    private FrameSalvage(Device device, long scratch) {
        this.device = device;
        this.scratch = scratch;
        reader = new ExtentReader(device, false);
    }

    /** Writes the frame, which may be empty, to a new segment. */
    static Frame salvage(Device device, Frame damaged, String segment) throws IOException {
        long scratch = RawMemory.tryAllocate(LARGEST_SLOT);
        if (scratch == 0) {
            throw new IOException("The system has no memory to read a record with");
        }
        try {
            FrameSalvage salvage = new FrameSalvage(device, scratch);
            Extent copy = salvage.copySoundBlocks(damaged.extent(), segment);
            long slots = salvage.measureWholeRecords(copy, Math.min(copy.length(), damaged.end() - damaged.start()));
            return new Frame(
                    damaged.start(), damaged.start() + slots, damaged.blobBytes(), damaged.earliestExpiry(), copy);
        } finally {
            RawMemory.free(scratch);
        }
    }

    private Extent copySoundBlocks(Extent damaged, String segment) throws IOException {
        try (Appender appender = device.create(segment)) {
            ExtentWriter output = new ExtentWriter(appender, FileKind.LOG, segment, false);
            long done = 0;
            for (long size; (size = tryRead(damaged, done)) > 0; done += size) {
                output.put(scratch, size);
            }
            return output.finish();
        }
    }

    /** Returns the bytes read, or 0 at the damage. A file with a bad header may be another one, so none of it is used. */
    private long tryRead(Extent extent, long position) throws IOException {
        try {
            if (position == 0) {
                FileKind.LOG.checkHeader(device, extent.segment());
            }
            long size = Math.min(STEP, extent.length() - position);
            reader.read(extent, position, scratch, size);
            return size;
        } catch (DamageException | NoSuchFileException e) {
            return 0;
        }
    }

    private long measureWholeRecords(Extent copy, long endOfSlots) throws IOException {
        long position = 0;
        while (position + LogRecord.SMALLEST_SLOT <= endOfSlots) {
            long header = reader.number(copy, position + LogRecord.HEADER, Long.BYTES);
            int size = Header.slotSize(header);
            if (position + size > endOfSlots) {
                break;
            }
            reader.read(copy, position, scratch, size);
            if ((Header.hasKeyBlob(header) && !holdsBlob(copy, LogRecord.keyBlob(scratch)))
                    || (Header.hasValueBlob(header) && !holdsBlob(copy, LogRecord.valueBlob(scratch, header)))) {
                break;
            }
            position += size;
        }
        return position;
    }

    private boolean holdsBlob(Extent copy, long position) throws IOException {
        long room = copy.length() - position - BLOB_HEADER;
        return room >= 0 && reader.number(copy, position, Integer.BYTES) <= room;
    }
}
