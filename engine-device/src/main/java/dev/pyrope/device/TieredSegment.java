package dev.pyrope.device;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.NoSuchFileException;
import java.util.List;

/** A segment and its copies, one for each tier and the nearest first. The monitor guards the removal of copies. */
final class TieredSegment {
    private final String name;
    private final long number;
    private final List<Copy> copies;
    private volatile long size;
    private volatile boolean ended;

    /** The number orders segments by age. */
    TieredSegment(String name, long number, List<Tier> tiers) {
        this.name = name;
        this.number = number;
        copies = tiers.stream().map(tier -> new Copy(this, tier)).toList();
    }

    String name() {
        return name;
    }

    long number() {
        return number;
    }

    List<Copy> copies() {
        return copies;
    }

    long size() {
        return size;
    }

    /** Called once every readable copy has the bytes. */
    void growTo(long bytes) {
        size = bytes;
    }

    boolean hasEnded() {
        return ended;
    }

    void end() {
        ended = true;
    }

    /** The index of the farthest tier that has all of it, or -1. */
    int farthestWhole() {
        int tier = copies.size() - 1;
        while (tier >= 0 && !copies.get(tier).isWhole()) {
            tier--;
        }
        return tier;
    }

    String locate() {
        Copy nearest = copies.stream().filter(Copy::isReadable).findFirst().orElse(copies.get(copies.size() - 1));
        return nearest.device().locate(name);
    }

    /** A copy may be dropped during the read, but only after a farther one is whole, so the search goes on outwards. */
    void read(long offset, ByteBuffer target) throws IOException {
        if (offset > size - target.remaining()) {
            throw Segments.endsEarly(locate(), offset, target.remaining());
        }
        int position = target.position();
        IOException failure = null;
        for (Copy copy : copies) {
            if (copy.isReadable()) {
                try {
                    copy.device().read(name, offset, target.position(position));
                    return;
                } catch (IOException e) {
                    failure = e;
                }
            }
        }
        throw failure != null ? failure : new NoSuchFileException(locate());
    }

    /** Extends a copy that is not written through to a length, and syncs it. After a failure it starts afresh. */
    void extend(Copy copy, long length, ByteBuffer buffer) throws IOException {
        try {
            if (!copy.isOpen()) {
                copy.begin(Mark.COPYING);
            }
            while (copy.length() < length) {
                read(copy.length(), buffer.clear().limit((int) Math.min(buffer.capacity(), length - copy.length())));
                copy.append(buffer.flip());
            }
            copy.sync();
        } catch (IOException | RuntimeException e) {
            Segments.cleanUp(e, copy::end);
            throw e;
        }
    }

    /** Makes a copy whole, once the segment has its final size. */
    void complete(Copy copy, ByteBuffer buffer) throws IOException {
        extend(copy, size, buffer);
        copy.end();
        copy.declareWhole();
    }

    synchronized void dropIfKeptFarther(Copy copy) throws IOException {
        if (copy.isWhole() && copies.indexOf(copy) < farthestWhole()) {
            copy.discard();
        }
    }

    /** The nearest first, so that a crash leaves nothing to be copied again, which a second could leave torn. */
    synchronized void erase() throws IOException {
        for (Copy copy : copies) {
            copy.discard();
        }
    }
}
