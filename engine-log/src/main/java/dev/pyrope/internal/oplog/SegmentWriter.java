package dev.pyrope.internal.oplog;

import dev.pyrope.device.Device;
import dev.pyrope.internal.file.FileKind;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.FileAlreadyExistsException;

/** Writes the frames of one segment. For one thread at a time. */
final class SegmentWriter {
    private final Device.Appender appender;
    private final String name;
    private final byte[] buffer = new byte[Frame.LARGEST];
    private final Frame frame;
    private long size;
    private long synced;
    private boolean hasUnsyncedEntries;

    private SegmentWriter(Device.Appender appender, String name) {
        this.appender = appender;
        this.name = name;
        frame = new Frame(name, buffer);
    }

    static SegmentWriter create(Device device, long id, long start) throws IOException {
        for (SegmentName name = new SegmentName(id, start, 0); ; ) {
            try {
                return new SegmentWriter(device.create(name.toString()), name.toString());
            } catch (FileAlreadyExistsException e) {
                name = name.nextAttempt();
            }
        }
    }

    /** Writes whole entries that fit one frame. */
    void write(byte[] entries, int from, int to) throws IOException {
        System.arraycopy(entries, from, buffer, Frame.HEADER_SIZE, to - from);
        writeFrame(to - from);
    }

    void write(Spill entry) throws IOException {
        for (int length; (length = entry.read(buffer, Frame.HEADER_SIZE, Frame.LARGEST_PAYLOAD)) > 0; ) {
            writeFrame(length);
        }
    }

    /** Syncs, and at once says so in the segment, so that a killed process leaves no acknowledged entry in doubt. */
    void sync() throws IOException {
        if (hasUnsyncedEntries) {
            appender.sync();
            synced = size;
            writeFrame(0);
        }
    }

    void close() throws IOException {
        appender.close();
    }

    private void writeFrame(int length) throws IOException {
        if (size == 0) {
            appender.append(FileKind.OPERATIONS.header(name));
            size = FileKind.HEADER_SIZE;
        }
        frame.seal(size, synced, length);
        appender.append(ByteBuffer.wrap(buffer, 0, Frame.HEADER_SIZE + length));
        size += Frame.HEADER_SIZE + length;
        hasUnsyncedEntries = length > 0;
    }
}
