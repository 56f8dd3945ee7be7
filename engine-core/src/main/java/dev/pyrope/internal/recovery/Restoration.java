package dev.pyrope.internal.recovery;

import dev.pyrope.device.Device;
import dev.pyrope.internal.checkpoint.Checkpoint;
import dev.pyrope.internal.disk.ColdRecords;
import dev.pyrope.internal.disk.Frame;
import dev.pyrope.internal.disk.FrameLoader;
import dev.pyrope.internal.disk.Reach;
import dev.pyrope.internal.file.ExtentInput;
import dev.pyrope.internal.file.FileKind;
import dev.pyrope.internal.index.IndexImage;
import dev.pyrope.internal.log.Header;
import dev.pyrope.internal.log.HybridLog;
import dev.pyrope.internal.log.Key;
import dev.pyrope.internal.log.LogRecord;
import dev.pyrope.internal.memory.Priority;
import dev.pyrope.internal.write.Engine;
import java.io.IOException;
import java.util.List;

/** Takes a checkpoint's log and index over as they are: reads the index, and as many of the newest pages as fit. */
final class Restoration {
    private final Engine engine;
    private final HybridLog log;
    private final Device device;
    private final Checkpoint checkpoint;
    private final List<Frame> frames;
    private final Report report;

    Restoration(Engine engine, Checkpoint checkpoint, Report report) {
        this.engine = engine;
        this.checkpoint = checkpoint;
        this.report = report;
        log = engine.log();
        device = engine.disk().device();
        frames = checkpoint.log().frames();
    }

    /** Where the log goes on. Pages of another size start afresh, and the older records stay cold until they are moved. */
    static long endOf(Checkpoint.Log saved, int pageSize) {
        return saved.pageSize() == pageSize ? saved.end() : (saved.end() + pageSize - 1) & -(long) pageSize;
    }

    /** The index's table must have the image's size. Returns false if its overflow does not fit. */
    boolean tryRestore(long pagedFrom) throws IOException {
        long end = endOf(checkpoint.log(), log.pageSize());
        long begin = frames.isEmpty() ? end : frames.get(0).start();
        Checkpoint.Index image = checkpoint.index();
        if (image != null
                && !IndexImage.tryRead(
                        new ExtentInput(device, FileKind.INDEX, image.segment()), engine.index(), begin)) {
            return false;
        }
        List<Frame> warm = frames.subList(firstThatFits(pagedFrom, end), frames.size());
        log.restoreMarks(begin, warm.isEmpty() ? end : warm.get(0).start());
        load(warm, end);
        engine.disk().restoreFrames(frames, end);
        return image == null || tryReplay(image.end());
    }

    /** If not all fit, a quarter of the budget is left for the read cache and for writers. */
    private int firstThatFits(long pagedFrom, long end) {
        long room = engine.budget().available(Priority.ORDINARY) - log.pageSize();
        int first = firstWithin(room, pagedFrom, end);
        return first == 0 ? 0 : firstWithin(room - engine.budget().limit() / 4, pagedFrom, end);
    }

    private int firstWithin(long room, long pagedFrom, long end) {
        long blobBytes = 0;
        int first = frames.size();
        for (; first > 0 && frames.get(first - 1).start() >= pagedFrom; first--) {
            Frame frame = frames.get(first - 1);
            blobBytes += frame.blobBytes();
            if (end - log.startOfPage(frame.start()) + blobBytes > room) {
                break;
            }
        }
        return first;
    }

    private void load(List<Frame> warm, long end) throws IOException {
        report.begin("loading records", warm.stream().mapToLong(Frame::bytes).sum());
        FrameLoader loader = new FrameLoader(device, log, engine.space().blobs());
        long loaded = 0;
        for (Frame frame : warm) {
            loader.load(frame);
            engine.expiryHints().note(frame.start(), frame.earliestExpiry());
            loaded += frame.bytes();
            report.reached(loaded);
        }
        log.restoreGapUntil(end);
        if (end != log.startOfPage(end)) {
            log.restorePageAtTail();
        }
    }

    /** Adds the records that are newer than the index's image. */
    private boolean tryReplay(long from) throws IOException {
        report.begin("indexing records", checkpoint.log().end() - from);
        Key key = engine.newKey();
        ColdRecords cold = engine.newColdRecords(true);
        for (Frame frame : engine.disk().frames(from, Long.MAX_VALUE)) {
            for (long address = frame.start(); address < frame.end(); cold.release()) {
                long record =
                        address >= log.head() ? log.locate(address) : cold.fetchFrom(frame, address, Reach.DEVICE_ONCE);
                long header = LogRecord.header(record);
                if (!Header.isFree(header)
                        && !IndexImage.tryReplay(engine.index(), key.hashOf(record), address, log.begin())) {
                    cold.release();
                    return false;
                }
                address += Header.slotSize(header);
            }
            report.reached(frame.end() - from);
        }
        return true;
    }
}
