package dev.pyrope.internal.file;

import dev.pyrope.device.Device;
import java.io.IOException;
import java.util.zip.CRC32C;

/**
 * A run of bytes in a segment, stored in blocks so that any part can be read and verified alone.
 *
 * <pre>
 * plain        | block | CRC32C | block | CRC32C | ...                     blocks of 4 KiB, the last one shorter
 * compressed   | block | CRC32C | block | CRC32C | ... | end (4) | ... |   blocks of 16 KiB before LZ4
 * </pre>
 *
 * <p>A checksum covers the block as stored, and then its offset in the segment. A compressed extent ends with a table of
 * where each block's checksum ends, counted from the extent's offset. A block that LZ4 did not shorten is stored as it is.
 *
 * @param length the bytes that were written
 * @param storedLength what they take in the segment
 */
public record Extent(String segment, long offset, long length, long storedLength, boolean isCompressed) {
    static final int CHECKSUM = Integer.BYTES;

    private static final int PLAIN_BLOCK = 4 << 10;
    private static final int COMPRESSED_BLOCK = 16 << 10;

    /** The one plain extent that follows a segment's header, which is checked. */
    public static Extent wholeOf(Device device, FileKind kind, String segment) throws IOException {
        kind.checkHeader(device, segment);
        long stored = device.size(segment) - FileKind.HEADER_SIZE;
        long blocks = (stored + PLAIN_BLOCK + CHECKSUM - 1) / (PLAIN_BLOCK + CHECKSUM);
        return new Extent(segment, FileKind.HEADER_SIZE, Math.max(0, stored - blocks * CHECKSUM), stored, false);
    }

    /** The offset in the segment that follows the extent. */
    public long end() {
        return offset + storedLength;
    }

    static int blockSize(boolean isCompressed) {
        return isCompressed ? COMPRESSED_BLOCK : PLAIN_BLOCK;
    }

    static int checksum(CRC32C crc, byte[] bytes, int from, int count, long offset) {
        crc.reset();
        crc.update(bytes, from, count);
        for (int shift = 0; shift < Long.SIZE; shift += Byte.SIZE) {
            crc.update((int) (offset >>> shift));
        }
        return (int) crc.getValue();
    }
}
