package dev.pyrope.internal.oplog;

import dev.pyrope.device.Device;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;

/** A device that can fail or stall at any change, and shows what a kill or a power loss would leave. */
final class Disk implements Device {
    final AtomicInteger changes = new AtomicInteger();
    final AtomicInteger syncs = new AtomicInteger();

    /** Runs before each create, append and sync, outside the lock. */
    volatile Hook hook = change -> {};

    private final Map<String, File> files = new TreeMap<>();

    enum Change {
        CREATE,
        APPEND,
        SYNC
    }

    interface Hook {
        void before(Change change) throws IOException;
    }

    private static final class File {
        byte[] bytes = {};
        int size;
        int synced = -1;
    }

    synchronized byte[] bytes(String segment) {
        File file = files.get(segment);
        return Arrays.copyOf(file.bytes, file.size);
    }

    synchronized void put(String segment, byte[] bytes) {
        File file = new File();
        file.bytes = bytes;
        file.size = bytes.length;
        file.synced = bytes.length;
        files.put(segment, file);
    }

    synchronized Disk afterKill() {
        Disk left = new Disk();
        files.keySet().forEach(segment -> left.put(segment, bytes(segment)));
        return left;
    }

    /** Only what was synced. */
    synchronized Disk afterWorstPowerLoss() {
        Disk left = new Disk();
        files.forEach((segment, file) -> {
            if (file.synced >= 0) {
                left.put(segment, Arrays.copyOf(file.bytes, file.synced));
            }
        });
        return left;
    }

    /** Unsynced bytes are cut off anywhere, and runs of the rest are zeros or noise. */
    synchronized Disk afterPowerLoss(SplittableRandom random) {
        Disk left = new Disk();
        files.forEach((segment, file) -> {
            int safe = Math.max(0, file.synced);
            byte[] bytes =
                    Arrays.copyOf(file.bytes, random.nextBoolean() ? file.size : random.nextInt(safe, file.size + 1));
            for (int runs = bytes.length > safe ? random.nextInt(3) : 0; runs > 0; runs--) {
                int from = random.nextInt(safe, bytes.length);
                int mask = random.nextBoolean() ? 0 : 0xff;
                for (int at = Math.min(bytes.length - 1, from + random.nextInt(1 << random.nextInt(10)));
                        at >= from;
                        at--) {
                    bytes[at] = (byte) (random.nextInt() & mask);
                }
            }
            if (file.synced >= 0 || random.nextInt(4) > 0) {
                left.put(segment, bytes);
            }
        });
        return left;
    }

    @Override
    public Appender create(String segment) throws IOException {
        announce(Change.CREATE);
        File file = new File();
        synchronized (this) {
            if (files.putIfAbsent(segment, file) != null) {
                throw new FileAlreadyExistsException(segment);
            }
        }
        return new Appender() {
            @Override
            public void append(ByteBuffer source) throws IOException {
                announce(Change.APPEND);
                synchronized (Disk.this) {
                    int length = source.remaining();
                    if (file.size + length > file.bytes.length) {
                        file.bytes = Arrays.copyOf(file.bytes, 2 * (file.size + length));
                    }
                    source.get(file.bytes, file.size, length);
                    file.size += length;
                }
            }

            @Override
            public void sync() throws IOException {
                announce(Change.SYNC);
                synchronized (Disk.this) {
                    file.synced = file.size;
                }
                syncs.incrementAndGet();
            }

            @Override
            public void close() throws IOException {
                sync();
            }
        };
    }

    @Override
    public synchronized void read(String segment, long offset, ByteBuffer target) throws IOException {
        if (offset + target.remaining() > size(segment)) {
            throw new EOFException(segment);
        }
        target.put(files.get(segment).bytes, (int) offset, target.remaining());
    }

    @Override
    public synchronized long size(String segment) throws IOException {
        if (!files.containsKey(segment)) {
            throw new NoSuchFileException(segment);
        }
        return files.get(segment).size;
    }

    @Override
    public synchronized List<String> segments() {
        return List.copyOf(files.keySet());
    }

    @Override
    public synchronized void delete(String segment) {
        files.remove(segment);
    }

    @Override
    public void close() {}

    private void announce(Change change) throws IOException {
        changes.incrementAndGet();
        hook.before(change);
    }
}
