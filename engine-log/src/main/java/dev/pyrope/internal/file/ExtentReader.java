package dev.pyrope.internal.file;

import dev.pyrope.device.Device;
import dev.pyrope.internal.memory.RawMemory;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.zip.CRC32C;
import net.jpountz.lz4.LZ4Exception;
import net.jpountz.lz4.LZ4Factory;
import org.jspecify.annotations.Nullable;

/**
 * Reads {@linkplain Extent extents}, and hands out no byte that it has not verified. It keeps a window of the blocks last
 * read, so neighbouring reads cost one call to the device. For one thread at a time.
 */
@SuppressWarnings("ByteBufferBackingArray") // every buffer is allocated here
public final class ExtentReader {
    private static final int LARGEST_WINDOW = 128 << 10;
    private static final ByteBuffer EMPTY = ByteBuffer.allocate(0);

    private final Device device;
    private final int readAhead;
    private final CRC32C crc = new CRC32C();
    private ByteBuffer stored = EMPTY;
    private ByteBuffer table = EMPTY;
    private ByteBuffer window = EMPTY;

    private @Nullable Extent shown;
    private long windowStart;
    private long windowEnd;

    /** A reader that goes through extents in order reads further than it is asked to. */
    public ExtentReader(Device device, boolean isInOrder) {
        this.device = device;
        readAhead = isInOrder ? LARGEST_WINDOW : 0;
    }

    /** Copies part of an extent to raw memory. */
    public void read(Extent extent, long position, long target, long size) throws IOException {
        for (long done = 0; done < size; ) {
            int at = show(extent, position + done, size - done);
            int count = (int) Math.min(size - done, windowEnd - position - done);
            RawMemory.copyFromArray(window.array(), at, target + done, count);
            done += count;
        }
    }

    public void read(Extent extent, long position, byte[] target) throws IOException {
        for (int done = 0; done < target.length; ) {
            int at = show(extent, position + done, target.length - done);
            int count = (int) Math.min(target.length - done, windowEnd - position - done);
            window.get(at, target, done, count);
            done += count;
        }
    }

    /** An unsigned number of 1 to 8 bytes. */
    public long number(Extent extent, long position, int size) throws IOException {
        int at = show(extent, position, size);
        if (size == Long.BYTES && position + size <= windowEnd) {
            return RawMemory.wordAt(window.array(), at);
        }
        long value = 0;
        for (int i = 0; i < size; i++) {
            at = show(extent, position + i, 1);
            value |= (window.get(at) & 0xffL) << (i * Byte.SIZE);
        }
        return value;
    }

    /** Reads a whole extent, only to verify it. */
    public void verify(Extent extent) throws IOException {
        for (long position = 0; position < extent.length(); position = windowEnd) {
            show(extent, position, LARGEST_WINDOW);
        }
    }

    /** Brings a position into the window, with what follows if the device is needed, and returns its index there. */
    @SuppressWarnings("ReferenceEquality")
    private int show(Extent extent, long position, long wanted) throws IOException {
        if (extent != shown || position < windowStart || position >= windowEnd) {
            if (position < 0 || position >= extent.length()) {
                throw damage(extent, extent.end(), "it ends too early");
            }
            shown = null;
            int blockSize = Extent.blockSize(extent.isCompressed());
            windowStart = position & -(long) blockSize;
            long end = Math.min(position + Math.max(wanted, readAhead), windowStart + LARGEST_WINDOW);
            windowEnd = Math.min((end + blockSize - 1) & -(long) blockSize, extent.length());
            fillWindow(extent, blockSize);
            shown = extent;
        }
        return (int) (position - windowStart);
    }

    private void fillWindow(Extent extent, int blockSize) throws IOException {
        int size = (int) (windowEnd - windowStart);
        int blocks = (size + blockSize - 1) / blockSize;
        if (extent.isCompressed()) {
            readTable(extent, blockSize, blocks);
        }
        long first = boundary(extent, blockSize, 0);
        stored = fill(stored, extent, first, (int) (boundary(extent, blockSize, blocks) - first));
        window = withCapacity(window, size);
        for (int block = 0; block < blocks; block++) {
            long offset = boundary(extent, blockSize, block);
            int from = (int) (offset - first);
            int count = (int) (boundary(extent, blockSize, block + 1) - offset) - Extent.CHECKSUM;
            if (stored.getInt(from + count) != Extent.checksum(crc, stored.array(), from, count, offset)) {
                throw damage(extent, offset, "a block fails its checksum");
            }
            int at = block * blockSize;
            int blockLength = Math.min(blockSize, size - at);
            if (count == blockLength) {
                window.put(at, stored.array(), from, count);
            } else if (!tryDecompress(from, count, at, blockLength)) {
                throw damage(extent, offset, "a block can't be decompressed");
            }
        }
    }

    /** The offset in the segment of one of the window's blocks, or of the end of its last. */
    private long boundary(Extent extent, int blockSize, int block) {
        if (!extent.isCompressed()) {
            long number = windowStart / blockSize + block;
            return Math.min(extent.offset() + number * (blockSize + Extent.CHECKSUM), extent.end());
        }
        int entry = windowStart == 0 ? block - 1 : block;
        return extent.offset() + (entry < 0 ? 0 : table.getInt(entry * Integer.BYTES));
    }

    /** The table has no checksum. An entry that is wrong but plausible makes its blocks fail theirs. */
    private void readTable(Extent extent, int blockSize, int blocks) throws IOException {
        long tableStart = extent.end() - (extent.length() + blockSize - 1) / blockSize * Integer.BYTES;
        long offset = tableStart + Math.max(0, windowStart / blockSize - 1) * Integer.BYTES;
        table = fill(table, extent, offset, (windowStart == 0 ? blocks : blocks + 1) * Integer.BYTES);
        for (int block = 0; block < blocks; block++) {
            long from = boundary(extent, blockSize, block);
            long size = boundary(extent, blockSize, block + 1) - from - Extent.CHECKSUM;
            if (from < extent.offset() || size <= 0 || size > blockSize) {
                throw damage(extent, offset, "the table of blocks is out of order");
            }
        }
    }

    private boolean tryDecompress(int from, int count, int at, int expected) {
        try {
            return expected
                    == LZ4Factory.safeInstance()
                            .safeDecompressor()
                            .decompress(stored.array(), from, count, window.array(), at, expected);
        } catch (LZ4Exception e) {
            return false;
        }
    }

    private ByteBuffer fill(ByteBuffer old, Extent extent, long offset, int size) throws IOException {
        ByteBuffer buffer = withCapacity(old, size).limit(size);
        try {
            device.read(extent.segment(), offset, buffer);
        } catch (EOFException e) {
            throw damage(extent, offset, "it ends too early");
        }
        return buffer;
    }

    private static ByteBuffer withCapacity(ByteBuffer old, int size) {
        return old.capacity() >= size ? old.clear() : ByteBuffer.allocate(size).order(ByteOrder.LITTLE_ENDIAN);
    }

    private DamageException damage(Extent extent, long offset, String what) {
        return new DamageException(device, extent.segment(), offset, what);
    }
}
