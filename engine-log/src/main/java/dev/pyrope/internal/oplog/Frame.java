package dev.pyrope.internal.oplog;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.zip.CRC32C;

/**
 * The layout of the frames that follow a segment's header. Their payloads, joined, are the segment's entries.
 *
 * <pre>
 * | synced (8) | length (4) | CRC32C of the payload (4) | CRC32C of the header (4) | payload |
 * </pre>
 *
 * <p>{@code synced} is how much of the segment was durable before the frame was written. So a frame vouches for earlier
 * ones: if one of those is bad, no crash can be the reason. An empty frame follows each sync for that purpose alone.
 *
 * <p>The header's checksum also covers the frame's offset and the segment's name. So the next frame can be found after a
 * bad one, and neither stale disk blocks nor a value that holds a copy of a log is mistaken for it.
 */
final class Frame {
    static final int HEADER_SIZE = 20;
    static final int LARGEST_PAYLOAD = 128 << 10;
    static final int LARGEST = HEADER_SIZE + LARGEST_PAYLOAD;

    private static final int LENGTH = 8;
    private static final int PAYLOAD_CHECKSUM = 12;
    private static final int HEADER_CHECKSUM = 16;

    private final CRC32C crc = new CRC32C();
    private final ByteBuffer place;
    private final ByteBuffer bytes;

    /** Frames of one segment that lie in the array. An {@code index} is where one begins there. */
    Frame(String segment, byte[] array) {
        place = ByteBuffer.allocate(Long.BYTES + segment.length()).order(ByteOrder.LITTLE_ENDIAN);
        place.putLong(0).put(segment.getBytes(StandardCharsets.US_ASCII));
        bytes = ByteBuffer.wrap(array).order(ByteOrder.LITTLE_ENDIAN);
    }

    /** Writes the header of the frame at the start of the array, whose payload is in place. */
    void seal(long offset, long synced, int length) {
        bytes.putLong(0, synced).putInt(LENGTH, length);
        bytes.putInt(PAYLOAD_CHECKSUM, payloadChecksum(0));
        bytes.putInt(HEADER_CHECKSUM, headerChecksum(0, offset));
    }

    long synced(int index) {
        return bytes.getLong(index);
    }

    int length(int index) {
        return bytes.getInt(index + LENGTH);
    }

    boolean hasSoundHeader(int index, long offset) {
        return Long.compareUnsigned(synced(index), offset) <= 0
                && Integer.compareUnsigned(length(index), LARGEST_PAYLOAD) <= 0
                && bytes.getInt(index + HEADER_CHECKSUM) == headerChecksum(index, offset);
    }

    boolean hasSoundPayload(int index) {
        return bytes.getInt(index + PAYLOAD_CHECKSUM) == payloadChecksum(index);
    }

    private int payloadChecksum(int index) {
        crc.reset();
        crc.update(bytes.array(), index + HEADER_SIZE, length(index));
        return (int) crc.getValue();
    }

    private int headerChecksum(int index, long offset) {
        crc.reset();
        crc.update(bytes.array(), index, HEADER_CHECKSUM);
        crc.update(place.putLong(0, offset).array());
        return (int) crc.getValue();
    }
}
