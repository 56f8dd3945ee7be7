package dev.pyrope.internal.check;

import dev.pyrope.device.Device;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.FileAlreadyExistsException;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** Shows one device's segments, and leaves it as it is: new segments go to another, and deleted ones are only hidden. */
final class Overlay implements Device {
    private final Device original;
    private final Device changes;
    private final Set<String> shown = ConcurrentHashMap.newKeySet();

    /** Closing the overlay closes neither device. */
    Overlay(Device original, Device changes) throws IOException {
        this.original = original;
        this.changes = changes;
        shown.addAll(original.segments());
    }

    @Override
    public Appender create(String segment) throws IOException {
        if (shown.contains(segment)) {
            throw new FileAlreadyExistsException(locate(segment));
        }
        return changes.create(segment);
    }

    @Override
    public void read(String segment, long offset, ByteBuffer target) throws IOException {
        holderOf(segment).read(segment, offset, target);
    }

    @Override
    public long size(String segment) throws IOException {
        return holderOf(segment).size(segment);
    }

    @Override
    public List<String> segments() throws IOException {
        return Stream.concat(shown.stream(), changes.segments().stream())
                .sorted()
                .toList();
    }

    @Override
    public void delete(String segment) throws IOException {
        if (!shown.remove(segment)) {
            changes.delete(segment);
        }
    }

    @Override
    public String locate(String segment) {
        return holderOf(segment).locate(segment);
    }

    @Override
    public void close() {}

    private Device holderOf(String segment) {
        return shown.contains(segment) ? original : changes;
    }
}
