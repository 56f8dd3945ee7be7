package dev.pyrope.device;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;

/** Writes a segment through to the commit tier and those nearer, and tells the device of each sync. */
final class TieredAppender extends GuardedAppender {
    private final TieredDevice device;
    private final TieredSegment segment;
    private final List<Copy> copies;

    TieredAppender(TieredDevice device, TieredSegment segment, List<Copy> copies) {
        super(segment.locate());
        this.device = device;
        this.segment = segment;
        this.copies = copies;
    }

    @Override
    void write(ByteBuffer source) throws IOException {
        device.checkOpen();
        int length = source.remaining();
        device.awaitRoom(length);
        for (Copy copy : copies) {
            copy.append(source.duplicate());
        }
        source.position(source.limit());
        segment.growTo(segment.size() + length);
    }

    @Override
    void force() throws IOException {
        device.checkOpen();
        for (Copy copy : copies) {
            copy.sync();
        }
        device.passOn(segment, Backlog.Kind.SYNCED);
    }

    @Override
    void release() throws IOException {
        Backlog.Kind kind = Backlog.Kind.ABANDONED;
        try {
            Segments.forAll(copies, Copy::end);
            if (!hasFailed()) {
                // The commit tier first, or a crash could make recovery replace its copy.
                for (int tier = copies.size() - 1; tier >= 0; tier--) {
                    copies.get(tier).declareWhole();
                }
                kind = Backlog.Kind.CLOSED;
            }
        } finally {
            device.passOn(segment, kind);
        }
        if (kind == Backlog.Kind.CLOSED) {
            device.trimNearTiers();
        }
    }
}
