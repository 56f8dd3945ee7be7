package dev.pyrope.internal.file;

import dev.pyrope.device.Device.Appender;
import dev.pyrope.internal.memory.RawMemory;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.zip.CRC32C;
import net.jpountz.lz4.LZ4Factory;

/** Writes a new segment: its header, then {@linkplain Extent extents}, one after another. For one thread at a time. */
public final class ExtentWriter {
    private static final int OUTPUT = 256 << 10;

    private final Appender appender;
    private final String segment;
    private final boolean compresses;
    private final ByteBuffer block;
    private final ByteBuffer output = ByteBuffer.allocate(OUTPUT).order(ByteOrder.LITTLE_ENDIAN);
    private final CRC32C crc = new CRC32C();

    /** The offset in the segment of the output buffer's first byte. */
    private long appended;

    // The extent being written.
    private long start = FileKind.HEADER_SIZE;
    private long length;
    private int[] blockEnds = new int[16];
    private int blocks;

    public ExtentWriter(Appender appender, FileKind kind, String segment, boolean compresses) {
        this.appender = appender;
        this.segment = segment;
        this.compresses = compresses;
        block = ByteBuffer.allocate(Extent.blockSize(compresses)).order(ByteOrder.LITTLE_ENDIAN);
        output.put(kind.header(segment));
    }

    public void putByte(int value) throws IOException {
        block.put((byte) value);
        endBlockIfFull();
    }

    public void putInt(int value) throws IOException {
        putBytewise(value, Integer.BYTES);
    }

    public void putLong(long value) throws IOException {
        if (block.remaining() > Long.BYTES) {
            block.putLong(value);
        } else {
            putBytewise(value, Long.BYTES);
        }
    }

    /** Writes the array's length, then its bytes. */
    public void putArray(byte[] bytes) throws IOException {
        putInt(bytes.length);
        for (int done = 0; done < bytes.length; endBlockIfFull()) {
            int count = Math.min(bytes.length - done, block.remaining());
            block.put(bytes, done, count);
            done += count;
        }
    }

    /** Writes raw memory. */
    public void put(long address, long size) throws IOException {
        for (long done = 0; done < size; endBlockIfFull()) {
            int count = (int) Math.min(size - done, block.remaining());
            RawMemory.copyToArray(address + done, block.array(), block.position(), count);
            block.position(block.position() + count);
            done += count;
        }
    }

    /** Ends the extent, which can be read from then on. It is not synced. */
    public Extent finish() throws IOException {
        if (block.position() > 0) {
            endBlock();
        }
        for (int i = 0; i < blocks; i++) {
            makeRoom(Integer.BYTES);
            output.putInt(blockEnds[i]);
        }
        makeRoom(OUTPUT);
        Extent extent = new Extent(segment, start, length, appended - start, compresses);
        start = appended;
        length = 0;
        blocks = 0;
        return extent;
    }

    private void putBytewise(long value, int size) throws IOException {
        for (int i = 0; i < size; i++) {
            putByte((int) (value >>> (i * Byte.SIZE)));
        }
    }

    private void endBlockIfFull() throws IOException {
        if (!block.hasRemaining()) {
            endBlock();
        }
    }

    private void endBlock() throws IOException {
        int size = block.position();
        makeRoom(2 * block.capacity());
        int at = output.position();
        int stored = compresses
                ? LZ4Factory.safeInstance().fastCompressor().compress(block.array(), 0, size, output.array(), at)
                : size;
        if (stored >= size) {
            stored = size;
            output.put(at, block.array(), 0, size);
        }
        output.position(at + stored).putInt(Extent.checksum(crc, output.array(), at, stored, appended + at));
        length += size;
        block.clear();
        if (compresses) {
            noteBlockEnd(Math.toIntExact(appended + output.position() - start));
        }
    }

    private void noteBlockEnd(int end) {
        if (blocks == blockEnds.length) {
            blockEnds = Arrays.copyOf(blockEnds, 2 * blocks);
        }
        blockEnds[blocks++] = end;
    }

    private void makeRoom(int size) throws IOException {
        if (output.remaining() < size) {
            appended += output.position();
            appender.append(output.flip());
            output.clear();
        }
    }
}
