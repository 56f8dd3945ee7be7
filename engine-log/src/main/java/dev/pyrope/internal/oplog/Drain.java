package dev.pyrope.internal.oplog;

import dev.pyrope.device.Device;
import java.io.IOException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Moves a {@link Backlog} into segments. For one thread at a time. A segment is durable before the next one is made, so
 * only the last can be torn.
 */
final class Drain {
    private final Device device;
    private final long id;
    private final Backlog backlog;
    private @Nullable SegmentWriter segment;
    private Page page;
    private int writtenOfPage;

    Drain(Device device, long id, Backlog backlog) {
        this.device = device;
        this.id = id;
        this.backlog = backlog;
        page = backlog.last();
    }

    /** Writes at least what was appended before the call, and returns the position reached. */
    long write() throws IOException {
        Page last = backlog.last();
        writePage();
        while (page != last) {
            backlog.release(page);
            enter(Objects.requireNonNull(page.next));
            writePage();
        }
        return page.start + writtenOfPage;
    }

    void sync() throws IOException {
        if (segment != null) {
            segment.sync();
        }
    }

    /** Frees what will never be written, and lets go of the segment. The backlog must be stopped. */
    void close() throws IOException {
        for (Page unwritten = page; unwritten != null; unwritten = unwritten.next) {
            if (unwritten.leading != null) {
                unwritten.leading.free();
            }
        }
        page = backlog.last();
        closeSegment();
    }

    private void enter(Page next) throws IOException {
        page = next;
        writtenOfPage = 0;
        if (next.beginsSegment) {
            sync();
            closeSegment();
        }
        Spill large = next.leading;
        if (large != null) {
            segmentAt(next.start - large.size()).write(large);
            backlog.release(large);
        }
    }

    private void writePage() throws IOException {
        int used = page.used();
        if (used > writtenOfPage) {
            page.awaitPublished(writtenOfPage, used);
            segmentAt(page.start + writtenOfPage).write(page.bytes, writtenOfPage, used);
            writtenOfPage = used;
        }
    }

    private SegmentWriter segmentAt(long position) throws IOException {
        if (segment == null) {
            segment = SegmentWriter.create(device, id, position);
        }
        return segment;
    }

    private void closeSegment() throws IOException {
        SegmentWriter open = segment;
        segment = null;
        if (open != null) {
            open.close();
        }
    }
}
