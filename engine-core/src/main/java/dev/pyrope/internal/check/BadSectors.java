package dev.pyrope.internal.check;

import dev.pyrope.device.Device;
import dev.pyrope.internal.file.DamageException;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.util.List;

/** Reports what a device fails to read as damage. A repair keeps the originals, so a passing error does no harm. */
record BadSectors(Device device) implements Device {
    @Override
    public void read(String segment, long offset, ByteBuffer target) throws IOException {
        try {
            device.read(segment, offset, target);
        } catch (NoSuchFileException | AccessDeniedException | EOFException e) {
            throw e;
        } catch (IOException e) {
            throw new DamageException(device, segment, offset, "it can't be read (" + e.getMessage() + ")");
        }
    }

    @Override
    public Appender create(String segment) throws IOException {
        return device.create(segment);
    }

    @Override
    public long size(String segment) throws IOException {
        return device.size(segment);
    }

    @Override
    public List<String> segments() throws IOException {
        return device.segments();
    }

    @Override
    public void delete(String segment) throws IOException {
        device.delete(segment);
    }

    @Override
    public String locate(String segment) {
        return device.locate(segment);
    }

    @Override
    public void close() throws IOException {
        device.close();
    }
}
