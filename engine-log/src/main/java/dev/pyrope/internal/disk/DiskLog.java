package dev.pyrope.internal.disk;

import dev.pyrope.device.Device;
import dev.pyrope.device.Device.Appender;
import dev.pyrope.internal.file.ExtentWriter;
import dev.pyrope.internal.file.FileKind;
import dev.pyrope.internal.log.HeapValues;
import dev.pyrope.internal.log.HybridLog;
import java.io.Closeable;
import java.io.IOException;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * The {@linkplain Frame frames} of a log, and the segments that hold them. Looking a frame up never waits. Writing takes
 * a lock, whose holder may rely on pages staying in memory.
 */
public final class DiskLog implements Closeable {
    /** A new segment is about this part of all, so that dead ones can be deleted in steps that are small beside the rest. */
    private static final int SEGMENTS = 16;

    private static final long LARGEST_SEGMENT = 1 << 30;
    private static final int LEAST_PAGES_PER_SEGMENT = 8;

    /** The segment being written. */
    private record Open(String name, Appender appender, ExtentWriter output) {}

    private final Device device;
    private final HybridLog log;
    private final HeapValues heapValues;
    private final boolean compresses;
    private final ConcurrentSkipListMap<Long, Frame> frames = new ConcurrentSkipListMap<>();
    private final Map<String, Long> segmentSizes = new ConcurrentHashMap<>();
    private final AtomicLong segmentBytes = new AtomicLong();
    private final AtomicLong coldBytes = new AtomicLong();
    private final ReentrantLock writing = new ReentrantLock(true);

    // Written under the lock.
    private volatile long flushed;
    private @Nullable Open open;
    private long nextSegment;

    /** The frames below this address are durable, and the segments from this number on hold none of them. */
    private long synced;

    private long firstUnsyncedSegment;

    /** Why nothing more can be written. */
    private volatile @Nullable IOException failure;

    public DiskLog(Device device, HybridLog log, HeapValues heapValues, boolean compresses) {
        this.heapValues = heapValues;
        this.device = device;
        this.log = log;
        this.compresses = compresses;
    }

    public Device device() {
        return device;
    }

    /** Takes over the segments of a checkpoint, before anything is written. */
    public void restoreSegments(Collection<String> segments) throws IOException {
        for (String segment : segments) {
            FileKind.LOG.checkHeader(device, segment);
            resize(segment, device.size(segment));
            nextSegment = Math.max(nextSegment, FileKind.LOG.number(segment) + 1);
        }
        noteSynced();
    }

    /** Takes over the frames of a checkpoint, which hold all below an address. */
    public void restoreFrames(List<Frame> restored, long end) {
        restored.forEach(frame -> frames.put(frame.start(), frame));
        flushed = end;
        noteSynced();
        coldBytes.set(bytesOf(log.begin(), log.head()));
    }

    /** The address below which every record of the log is on the device. */
    public long flushed() {
        return Math.max(flushed, log.begin());
    }

    /** The bytes of all segments, needed or not. */
    public long segmentBytes() {
        return segmentBytes.get();
    }

    /** The {@linkplain Frame#bytes bytes} of the frames that are not in memory. */
    public long coldBytes() {
        return coldBytes.get();
    }

    /** Makes the flushed records below the end of a frame cold. */
    public void evictBelow(long address) {
        coldBytes.addAndGet(bytesOf(log.head(), address));
        log.evictBelow(address);
    }

    /** Cuts the first cold frame from the log. */
    public void truncate(Frame first) {
        Long next = frames.higherKey(first.start());
        log.truncate(next == null ? log.head() : Math.min(next, log.head()));
        coldBytes.addAndGet(-first.bytes());
    }

    /** The frame that holds an address, or null. */
    public @Nullable Frame frameAt(long address) {
        Map.Entry<Long, Frame> entry = frames.floorEntry(address);
        return entry != null && address < entry.getValue().end() ? entry.getValue() : null;
    }

    /** A live view of the frames that start in a range, in order. */
    public Collection<Frame> frames(long from, long to) {
        return frames.subMap(from, Math.max(from, to)).values();
    }

    /** Replaces a frame's description, unless it has been forgotten. */
    public void update(Frame frame) {
        frames.replace(frame.start(), frame);
    }

    /**
     * Writes one more frame of the read-only records below a limit, and returns false if there are none. An epoch must
     * have drained since they became read-only. After a failure it fails until {@link #tryRewind}.
     */
    public boolean flushSome(long limit) throws IOException {
        writing.lock();
        try {
            checkSound();
            long start = log.slotFrom(flushed(), limit);
            if (start >= limit) {
                flushed = Math.max(flushed, limit);
                return false;
            }
            Open segment = openSegment();
            long cut = log.cut().address(); // a checkpoint consists of whole frames
            try (FrameWriter writer = new FrameWriter(log, heapValues, segment.output)) {
                Frame frame = writer.write(start, cut > start ? Math.min(cut, limit) : limit);
                frames.put(start, frame);
                resize(segment.name, frame.extent().end());
                flushed = log.slotFrom(frame.end(), limit);
                log.noteStored(flushed);
            }
            return true;
        } catch (IOException | RuntimeException | OutOfMemoryError e) {
            throw fail(e); // part of a frame may have been written, which would displace all that follow
        } finally {
            writing.unlock();
        }
    }

    /**
     * Gets over a failure, by forgetting the frames that are not known to be durable, so that they are written again.
     * Returns false if some of them are no longer in memory.
     */
    public boolean tryRewind() throws IOException {
        writing.lock();
        try {
            long from = Math.max(synced, log.begin());
            if (failure == null || from < log.head()) {
                return failure == null;
            }
            frames.tailMap(from).clear();
            flushed = from;
            abandonSegment();
            deleteUnsyncedSegments();
            failure = null;
            return true;
        } finally {
            writing.unlock();
        }
    }

    /** Runs a step that frees pages, unless a flush may be reading them. Returns whether it ran. */
    public boolean tryBetweenFlushes(Runnable step) {
        if (!writing.tryLock()) {
            return false;
        }
        try {
            step.run();
            return true;
        } finally {
            writing.unlock();
        }
    }

    /** Makes every frame durable. Segments that are no longer written were synced as they were closed. */
    public void sync() throws IOException {
        writing.lock();
        try {
            checkSound();
            if (open != null) {
                open.appender.sync();
            }
            noteSynced();
        } catch (IOException | RuntimeException e) {
            throw fail(e);
        } finally {
            writing.unlock();
        }
    }

    /** The bytes of the segments that hold nothing at or above the log's beginning. */
    public long deadBytes() {
        return deadSegments().stream().mapToLong(this::sizeOf).sum();
    }

    /** Deletes the segments that hold nothing at or above the log's beginning, but for these. Returns whether any went. */
    public boolean deleteDead(Set<String> kept) throws IOException {
        frames.headMap(log.begin()).clear();
        if (kept.containsAll(deadSegments())) {
            return false;
        }
        List<String> dead;
        writing.lock();
        try {
            dead = deadSegments().stream().filter(name -> !kept.contains(name)).toList();
            if (open != null && dead.contains(open.name)) {
                close();
            }
        } finally {
            writing.unlock();
        }
        for (String segment : dead) {
            delete(segment);
        }
        return true;
    }

    /** Deletes all segments but these. The log is of no use afterwards. */
    public void deleteAllBut(Set<String> kept) throws IOException {
        close();
        for (String segment : segmentSizes.keySet()) {
            if (!kept.contains(segment)) {
                device.delete(segment);
            }
        }
    }

    /** Syncs and ends the segment being written. */
    @Override
    public void close() throws IOException {
        writing.lock();
        try {
            Open segment = open;
            open = null;
            if (segment != null) {
                segment.appender.close();
                noteSynced();
            }
        } catch (IOException | RuntimeException e) {
            throw fail(e);
        } finally {
            writing.unlock();
        }
    }

    /** The write or sync that has failed, if any. A failed deletion is none. */
    public @Nullable IOException failure() {
        return failure;
    }

    private void noteSynced() {
        if (failure == null) {
            synced = flushed;
            firstUnsyncedSegment = nextSegment;
        }
    }

    private void checkSound() throws IOException {
        if (failure != null) {
            throw failure;
        }
    }

    private IOException fail(Throwable cause) {
        IOException checked = cause instanceof IOException io ? io : new IOException(cause.toString(), cause);
        failure = checked;
        return checked;
    }

    private void abandonSegment() {
        try {
            close();
        } catch (IOException expected) {
            // Only what was synced before the failure is relied on.
        }
    }

    /** They hold what a failure left, and the disk may have no room for a second copy. */
    private void deleteUnsyncedSegments() throws IOException {
        for (String segment : device.segments()) {
            if (FileKind.LOG.names(segment) && FileKind.LOG.number(segment) >= firstUnsyncedSegment) {
                delete(segment);
            }
        }
    }

    private void delete(String segment) throws IOException {
        device.delete(segment);
        resize(segment, 0);
        segmentSizes.remove(segment);
    }

    /** Frames go to segments in order, so the dead ones are those before the first frame's. */
    private List<String> deadSegments() {
        Map.Entry<Long, Frame> first = frames.ceilingEntry(log.begin());
        return segmentSizes.keySet().stream()
                .filter(name -> first == null
                        || name.compareTo(first.getValue().extent().segment()) < 0)
                .sorted()
                .toList();
    }

    private Open openSegment() throws IOException {
        long size = Math.max((long) LEAST_PAGES_PER_SEGMENT * log.pageSize(), segmentBytes.get() / SEGMENTS);
        if (open != null && sizeOf(open.name) >= Math.min(size, LARGEST_SEGMENT)) {
            close();
        }
        if (open == null) {
            String name = FileKind.LOG.name(nextSegment++);
            Appender appender = device.create(name);
            open = new Open(name, appender, new ExtentWriter(appender, FileKind.LOG, name, compresses));
        }
        return open;
    }

    private long bytesOf(long from, long to) {
        return frames(from, to).stream().mapToLong(Frame::bytes).sum();
    }

    private long sizeOf(String segment) {
        return segmentSizes.getOrDefault(segment, 0L);
    }

    private void resize(String segment, long size) {
        segmentBytes.addAndGet(size - sizeOf(segment));
        segmentSizes.put(segment, size);
    }
}
