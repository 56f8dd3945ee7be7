package dev.pyrope.testing;

import dev.pyrope.device.Device;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.zip.CRC32;

/**
 * A device on the heap that does the worst that {@link Device} allows. The same seed and calls give the same faults.
 *
 * <p>The fault model:
 *
 * <ul>
 *   <li>A <b>power loss</b> keeps the synced bytes. Each segment's other bytes are kept, lost, cut off at any byte, or
 *       kept sector by sector in any order, with zeros or noise between. A segment that was never synced may vanish.
 *   <li>A <b>kill</b> keeps every byte, and the next opening syncs them.
 *   <li>A <b>failed append</b> has written any part of its bytes.
 *   <li>A <b>failed sync</b> turns the unsynced bytes to zeros, and later syncs succeed, as on Linux.
 *   <li>A <b>full disk</b> fails each append that would pass its capacity, having written what fits.
 *   <li>A deletion is at once and for good. Synced bytes never change.
 * </ul>
 *
 * <p>A crash is a copy: it leaves this device running, so it can be taken at any instant, from any thread.
 */
public final class FaultyDevice implements Device {
    private static final int SECTOR = 512;

    private final Map<String, Segment> segments = new TreeMap<>();
    private final List<String> misuses = new ArrayList<>();
    private final SplittableRandom random;
    private Predicate<String> ignoresSyncs = segment -> false;
    private long capacity = Long.MAX_VALUE;
    private long used;
    private boolean failsNextWrite;
    private boolean hasFailed;
    private boolean unplugged;

    public FaultyDevice(long seed) {
        random = new SplittableRandom(seed);
    }

    /** What the next process would find if this one were killed now, or had closed the device. */
    public synchronized FaultyDevice afterKill() {
        FaultyDevice next = successor();
        segments.forEach((name, segment) -> next.add(name, segment.copy()));
        return next;
    }

    /** What the next process would find if the power failed now. */
    public synchronized FaultyDevice afterPowerLoss() {
        FaultyDevice next = successor();
        segments.forEach((name, segment) -> {
            if (segment.isListed || random.nextBoolean()) {
                next.add(name, segment.remains(random));
            }
        });
        return next;
    }

    /** Fails the next create, append, sync or close of an appender, and no later one. */
    public synchronized void failNextWrite() {
        failsNextWrite = true;
    }

    /** Makes the disk full once it holds this many more bytes. */
    public synchronized void leaveRoomFor(long bytes) {
        capacity = used + bytes;
    }

    /** Acts as if the syncs of these segments had been removed from the caller, after a crash too. */
    public synchronized void ignoreSyncsOf(Predicate<String> names) {
        ignoresSyncs = names;
    }

    /** Fails every later call. */
    public synchronized void unplug() {
        unplugged = true;
    }

    /** Whether a write has failed by {@link #failNextWrite} or for lack of room. */
    public synchronized boolean hasFailed() {
        return hasFailed;
    }

    /** The calls that broke the rules of {@link Device}. */
    public synchronized List<String> misuses() {
        return List.copyOf(misuses);
    }

    @Override
    public synchronized Appender create(String name) throws IOException {
        checkPlugged();
        if (segments.containsKey(name)) {
            throw new FileAlreadyExistsException(name);
        }
        if (failsNextWrite) {
            throw failure("Too many open files");
        }
        Segment segment = new Segment();
        segment.isOpen = true;
        add(name, segment);
        return new FaultyAppender(name, segment);
    }

    @Override
    public synchronized void read(String name, long offset, ByteBuffer target) throws IOException {
        Segment segment = find(name);
        if (offset > segment.size - target.remaining()) {
            throw new EOFException(name + " ends before the " + target.remaining() + " bytes at offset " + offset);
        }
        target.put(segment.bytes, (int) offset, target.remaining());
    }

    @Override
    public synchronized long size(String name) throws IOException {
        return find(name).size;
    }

    @Override
    public synchronized List<String> segments() throws IOException {
        checkPlugged();
        return List.copyOf(segments.keySet());
    }

    @Override
    public synchronized void delete(String name) throws IOException {
        checkPlugged();
        Segment segment = segments.remove(name);
        if (segment != null) {
            used -= segment.size;
            if (segment.isOpen) {
                misuses.add(name + " was deleted while its appender was open");
            }
        }
    }

    @Override
    public void close() {
        unplug();
    }

    /** Each segment's length and checksum. */
    @Override
    public synchronized String toString() {
        return segments.toString();
    }

    private FaultyDevice successor() {
        FaultyDevice next = new FaultyDevice(random.nextLong());
        next.ignoresSyncs = ignoresSyncs;
        return next;
    }

    private void add(String name, Segment segment) {
        segments.put(name, segment);
        used += segment.size;
    }

    private Segment find(String name) throws IOException {
        checkPlugged();
        Segment segment = segments.get(name);
        if (segment == null) {
            throw new NoSuchFileException(name);
        }
        return segment;
    }

    private void checkPlugged() throws IOException {
        if (unplugged) {
            throw new IOException("No such device");
        }
    }

    private IOException failure(String reason) {
        failsNextWrite = false;
        hasFailed = true;
        return new IOException(reason);
    }

    /** Copies share the array, so bytes below {@link #size} are changed only in a new one. */
    private static final class Segment {
        byte[] bytes = {};
        int size;
        int synced;
        boolean isListed;
        boolean isOpen;

        void append(ByteBuffer source, int count) {
            if (size + count > bytes.length) {
                bytes = Arrays.copyOf(bytes, Math.max(size + count, 2 * size));
            }
            source.get(bytes, size, count);
            size += count;
        }

        void markSynced() {
            synced = size;
            isListed = true;
        }

        void zeroUnsynced() {
            bytes = bytes.clone();
            Arrays.fill(bytes, synced, size, (byte) 0);
        }

        Segment copy() {
            Segment copy = new Segment();
            copy.bytes = bytes;
            copy.size = size;
            copy.markSynced();
            return copy;
        }

        Segment remains(SplittableRandom random) {
            Segment left = copy();
            if (synced < size) {
                switch (random.nextInt(5)) {
                    case 0 -> {}
                    case 1 -> left.size = synced;
                    case 2 -> left.size = random.nextInt(synced, size);
                    default -> left.loseSectors(synced, random);
                }
            }
            left.markSynced();
            return left;
        }

        private void loseSectors(int from, SplittableRandom random) {
            bytes = bytes.clone();
            int oneIn = 1 + random.nextInt(2 + (size - from) / SECTOR);
            for (int start = from / SECTOR * SECTOR; start < size; start += SECTOR) {
                if (random.nextInt(oneIn) == 0) {
                    boolean isNoise = random.nextBoolean();
                    for (int at = Math.max(start, from); at < Math.min(start + SECTOR, size); at++) {
                        bytes[at] = isNoise ? (byte) random.nextInt() : 0;
                    }
                }
            }
        }

        @Override
        public String toString() {
            CRC32 sum = new CRC32();
            sum.update(bytes, 0, size);
            return size + " bytes #" + Long.toHexString(sum.getValue());
        }
    }

    private final class FaultyAppender implements Appender {
        private final String name;
        private final Segment segment;
        private boolean isBroken;

        FaultyAppender(String name, Segment segment) {
            this.name = name;
            this.segment = segment;
        }

        @Override
        public void append(ByteBuffer source) throws IOException {
            synchronized (FaultyDevice.this) {
                checkUsable();
                int length = source.remaining();
                int count = failsNextWrite ? random.nextInt(length + 1) : (int) Math.min(length, capacity - used);
                segment.append(source, count);
                used += count;
                if (failsNextWrite || count < length) {
                    isBroken = true;
                    throw failure(failsNextWrite ? "Input/output error" : "No space left on device");
                }
            }
        }

        @Override
        public void sync() throws IOException {
            synchronized (FaultyDevice.this) {
                checkUsable();
                syncOrFail();
            }
        }

        @Override
        public void close() throws IOException {
            synchronized (FaultyDevice.this) {
                if (segment.isOpen) {
                    segment.isOpen = false;
                    checkPlugged();
                    syncOrFail();
                }
            }
        }

        private void syncOrFail() throws IOException {
            if (failsNextWrite) {
                segment.zeroUnsynced();
                isBroken = true;
                throw failure("Input/output error");
            }
            if (!ignoresSyncs.test(name)) {
                segment.markSynced();
            }
        }

        private void checkUsable() throws IOException {
            checkPlugged();
            if (!segment.isOpen) {
                throw new IOException("The appender of " + name + " is closed");
            }
            if (isBroken) {
                misuses.add("The appender of " + name + " was used after it had failed");
            }
        }
    }
}
