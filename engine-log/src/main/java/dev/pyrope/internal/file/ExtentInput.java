package dev.pyrope.internal.file;

import dev.pyrope.device.Device;
import java.io.IOException;

/** Reads back, in order, what an {@link ExtentWriter} put in a segment of one extent. */
public final class ExtentInput {
    private final Device device;
    private final Extent extent;
    private final ExtentReader reader;
    private long position;

    public ExtentInput(Device device, FileKind kind, String segment) throws IOException {
        this.device = device;
        extent = Extent.wholeOf(device, kind, segment);
        reader = new ExtentReader(device, true);
    }

    public int getByte() throws IOException {
        return (int) get(Byte.BYTES);
    }

    public int getInt() throws IOException {
        return (int) get(Integer.BYTES);
    }

    public long getLong() throws IOException {
        return get(Long.BYTES);
    }

    public byte[] getArray() throws IOException {
        int length = getInt();
        if (length < 0 || length > extent.length() - position) {
            throw new DamageException(device, extent.segment(), extent.end(), "it ends too early");
        }
        byte[] bytes = new byte[length];
        reader.read(extent, position, bytes);
        position += length;
        return bytes;
    }

    private long get(int size) throws IOException {
        long value = reader.number(extent, position, size);
        position += size;
        return value;
    }
}
