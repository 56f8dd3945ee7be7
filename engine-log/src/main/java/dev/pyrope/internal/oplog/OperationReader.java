package dev.pyrope.internal.oplog;

import dev.pyrope.device.Device;
import dev.pyrope.internal.file.DamageException;
import dev.pyrope.internal.file.FileKind;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.util.List;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Replays an operation log.
 *
 * <p>A segment that has a successor must hold whole entries up to the position in the successor's name. What follows them
 * is a tail that an earlier recovery dropped. The last segment ends at its first bad frame, which is a torn tail unless a
 * later {@link Frame} vouches for it.
 */
public final class OperationReader {
    private static final System.Logger LOG = System.getLogger("dev.pyrope");
    private static final long PROGRESS_STEP = 1 << 20;

    private final Device device;
    private final long leastVersion;
    private final @Nullable EffectSink sink;
    private final LongConsumer progress;
    private long position;
    private long bytesOfEarlierSegments;

    /** Without a sink it only verifies. */
    OperationReader(Device device, long position, long leastVersion, @Nullable EffectSink sink, LongConsumer progress) {
        this.device = device;
        this.position = position;
        this.leastVersion = leastVersion;
        this.sink = sink;
        this.progress = progress;
    }

    /**
     * Replays the whole entries whose version is at least {@code leastVersion}, and returns the position at which to go
     * on. Drops a torn tail with a warning. Changes nothing on the device.
     *
     * @param position 0, or one that {@link OperationLog#roll} returned
     * @param progress gets the bytes read so far, now and then
     * @throws DamageException if synced bytes are wrong or missing; the entries before them have been replayed
     */
    public static long replay(
            Device device, long id, long position, long leastVersion, EffectSink sink, LongConsumer progress)
            throws IOException {
        OperationReader reader = new OperationReader(device, position, leastVersion, sink, progress);
        reader.replayLog(id);
        return reader.position;
    }

    /** The position after the last entry that was replayed or skipped, even after a failure. */
    long position() {
        return position;
    }

    void replayLog(long id) throws IOException {
        List<SegmentName> names = SegmentName.list(device, id).stream()
                .filter(name -> name.start() >= position)
                .toList();
        if (!names.isEmpty() && names.get(0).start() > position) {
            String missing = new SegmentName(id, position, 0).toString();
            throw new DamageException(device, missing, 0, "it is missing, though later segments are there");
        }
        for (int at = 0; at < names.size(); at++) {
            if (at + 1 < names.size()) {
                replayUpTo(names.get(at).toString(), names.get(at + 1));
            } else {
                replayLast(names.get(at).toString());
            }
        }
    }

    private void replayUpTo(String segment, SegmentName successor) throws IOException {
        if (successor.start() == position) {
            return;
        }
        FileKind.OPERATIONS.checkHeader(device, segment);
        long size = device.size(segment);
        FrameReader frames = new FrameReader(device, segment, size);
        replayEntries(frames, size, successor.start());
        if (position < successor.start()) {
            long offset = frames.offset();
            String missing = device.locate(new SegmentName(successor.id(), position, 0).toString());
            String what = frames.isVouchedFor(offset)
                    ? "a frame fails its checksum"
                    : "its entries end early, or " + missing + " is missing";
            throw new DamageException(device, segment, offset, what);
        }
    }

    private void replayLast(String segment) throws IOException {
        long size = device.size(segment);
        FrameReader frames = new FrameReader(device, segment, size);
        try {
            FileKind.OPERATIONS.checkHeader(device, segment);
        } catch (DamageException e) {
            if (frames.isVouchedFor(0)) {
                throw e;
            }
            warnOfTornTail(segment, 0, size);
            return;
        }
        long endOfEntries = replayEntries(frames, size, Long.MAX_VALUE);
        if (frames.isVouchedFor(frames.offset())) {
            throw new DamageException(device, segment, frames.offset(), "a frame fails its checksum");
        }
        if (endOfEntries < size) {
            warnOfTornTail(segment, endOfEntries, size);
        }
    }

    /** Replays whole entries up to a position, and returns the offset of the first frame that was of no use. */
    private long replayEntries(FrameReader frames, long size, long end) throws IOException {
        Decoder decoder = sink == null ? null : new Decoder(frames, sink);
        long start = position;
        long reported = 0;
        long unused = -1;
        while (position < end && (frames.available() > 0 || frames.advance())) {
            long length = frames.readNumber();
            long version = frames.readNumber();
            if (length <= 0 || length > end - start - frames.consumed()) {
                throw frames.malformed("an entry's length is impossible");
            }
            if (!frames.has(length)) {
                unused = frames.currentOffset();
                break;
            }
            if (decoder != null && version >= leastVersion) {
                decoder.decode(length);
            } else {
                frames.skip(length);
            }
            position = start + frames.consumed();
            if (frames.offset() - reported >= PROGRESS_STEP) {
                reported = frames.offset();
                progress.accept(bytesOfEarlierSegments + reported);
            }
        }
        bytesOfEarlierSegments += size;
        progress.accept(bytesOfEarlierSegments);
        return unused < 0 ? frames.offset() : unused;
    }

    private void warnOfTornTail(String segment, long offset, long size) {
        LOG.log(
                Level.WARNING,
                () -> device.locate(segment) + " has a torn tail, as a crash leaves one. Dropped its last "
                        + (size - offset) + " bytes, from offset " + offset
                        + ", which are not known to have been synced.");
    }
}
