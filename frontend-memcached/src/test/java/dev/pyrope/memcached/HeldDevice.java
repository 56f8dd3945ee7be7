package dev.pyrope.memcached;

import dev.pyrope.device.Device;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.StampedLock;

/** A device in memory that outlives its stores, and whose reads and syncs a test can hold up or fail. */
final class HeldDevice implements Device {
    volatile boolean fails;

    private final Device files = Device.inMemory();
    private final StampedLock hold = new StampedLock();
    private final Semaphore held = new Semaphore(0);

    void hold() {
        hold.asWriteLock().lock();
    }

    void awaitHeldCaller() throws InterruptedException {
        held.acquire();
    }

    void letGo() {
        hold.tryUnlockWrite();
    }

    /** The files as a killed process would leave them. Nothing may be writing. */
    HeldDevice copy() throws IOException {
        HeldDevice copy = new HeldDevice();
        for (String segment : segments()) {
            ByteBuffer bytes = ByteBuffer.allocate((int) size(segment));
            files.read(segment, 0, bytes);
            try (Appender appender = copy.create(segment)) {
                appender.append(bytes.flip());
            }
        }
        return copy;
    }

    @Override
    public Appender create(String segment) throws IOException {
        Appender file = files.create(segment);
        return new Appender() {
            @Override
            public void append(ByteBuffer source) throws IOException {
                file.append(source);
            }

            @Override
            public void sync() throws IOException {
                pass();
                file.sync();
            }

            @Override
            public void close() throws IOException {
                file.close();
            }
        };
    }

    @Override
    public void read(String segment, long offset, ByteBuffer target) throws IOException {
        pass();
        files.read(segment, offset, target);
    }

    @Override
    public long size(String segment) throws IOException {
        return files.size(segment);
    }

    @Override
    public List<String> segments() throws IOException {
        return files.segments();
    }

    @Override
    public void delete(String segment) throws IOException {
        files.delete(segment);
    }

    @Override
    public String locate(String segment) {
        return segment;
    }

    @Override
    public void close() {}

    private void pass() throws IOException {
        if (hold.isWriteLocked()) {
            held.release();
        }
        hold.unlockRead(hold.readLock());
        if (fails) {
            throw new IOException("the disk has failed");
        }
    }
}
