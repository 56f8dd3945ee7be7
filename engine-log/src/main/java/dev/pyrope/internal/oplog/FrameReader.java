package dev.pyrope.internal.oplog;

import dev.pyrope.device.Device;
import dev.pyrope.internal.file.DamageException;
import dev.pyrope.internal.file.FileKind;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** The joined payloads of a segment's frames, up to the first that is not sound. Shows no byte before checking it. */
final class FrameReader extends Input {
    private static final int READ_AHEAD = 2 * Frame.LARGEST;

    private final Device device;
    private final String segment;
    private final long size;
    private final byte[] buffer;
    private final Frame frame;
    private long bufferStart;
    private long bufferEnd;
    private long current;
    private long next = FileKind.HEADER_SIZE;
    private @Nullable FrameReader scout;

    FrameReader(Device device, String segment, long size) {
        this.device = device;
        this.segment = segment;
        this.size = size;
        buffer = new byte[(int) Math.min(size, READ_AHEAD)];
        frame = new Frame(segment, buffer);
    }

    /** The offset of the frame being read. */
    long currentOffset() {
        return current;
    }

    /** The offset after the last frame that was found sound. */
    long offset() {
        return next;
    }

    @Override
    boolean advance() throws IOException {
        while (hasSoundHeader(next)) {
            int length = frame.length(load(next, Frame.HEADER_SIZE));
            if (next + Frame.HEADER_SIZE + length > size) {
                return false;
            }
            int index = load(next, Frame.HEADER_SIZE + length);
            if (!frame.hasSoundPayload(index)) {
                return false;
            }
            current = next;
            next += Frame.HEADER_SIZE + length;
            if (length > 0) {
                show(buffer, index + Frame.HEADER_SIZE, length);
                return true;
            }
        }
        return false;
    }

    @Override
    IOException malformed(String what) {
        return new DamageException(device, segment, current, what);
    }

    /** Whether so many more bytes lie in sound frames. If not, reading is over, and {@link #offset} says where. */
    boolean has(long length) throws IOException {
        if (length <= available()) {
            return true;
        }
        if (scout == null) {
            scout = new FrameReader(device, segment, size);
        }
        scout.next = next;
        for (long found = available(); found < length; found += scout.available()) {
            if (!scout.advance()) {
                next = scout.next;
                return false;
            }
        }
        return true;
    }

    /** Whether a later frame says that the byte at this offset was synced. Ends reading. */
    boolean isVouchedFor(long offset) throws IOException {
        for (long at = Math.max(offset, FileKind.HEADER_SIZE); at < size; ) {
            if (hasSoundHeader(at)) {
                int index = load(at, Frame.HEADER_SIZE);
                if (frame.synced(index) > offset) {
                    return true;
                }
                at += Frame.HEADER_SIZE + frame.length(index);
            } else {
                at++;
            }
        }
        return false;
    }

    private boolean hasSoundHeader(long offset) throws IOException {
        return offset + Frame.HEADER_SIZE <= size && frame.hasSoundHeader(load(offset, Frame.HEADER_SIZE), offset);
    }

    /** Brings a range of the segment into the buffer, and returns its index there. */
    private int load(long offset, int length) throws IOException {
        if (offset < bufferStart || offset + length > bufferEnd) {
            int count = (int) Math.min(buffer.length, size - offset);
            device.read(segment, offset, ByteBuffer.wrap(buffer, 0, count));
            bufferStart = offset;
            bufferEnd = offset + count;
        }
        return (int) (offset - bufferStart);
    }
}
