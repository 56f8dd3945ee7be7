package dev.pyrope.resp;

import dev.pyrope.device.Device;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;

/** A device in memory whose reads and syncs a test can stall or spoil. It outlives its stores, so it can be reopened. */
final class SlowDevice implements Device {
    /** Lets callers through, unless it is shut. */
    static final class Gate {
        private final AtomicInteger passed = new AtomicInteger();
        private volatile CompletableFuture<Void> opened = CompletableFuture.completedFuture(null);
        private volatile CompletableFuture<Void> reached = new CompletableFuture<>();

        void shut() {
            reached = new CompletableFuture<>();
            opened = new CompletableFuture<>();
        }

        void open() {
            opened.complete(null);
        }

        /** Waits until somebody has come to the gate since it was shut. */
        void awaitCaller() throws Exception {
            reached.get();
        }

        int passed() {
            return passed.get();
        }

        private void pass() {
            CompletableFuture<Void> current = opened;
            if (!current.isDone()) {
                reached.complete(null);
                current.join();
            }
            passed.incrementAndGet();
        }
    }

    final Gate reads = new Gate();
    final Gate syncs = new Gate();
    volatile boolean failsSyncs;
    volatile boolean spoilsReads;

    private final Device device = Device.inMemory();

    @Override
    public Appender create(String segment) throws IOException {
        Appender appender = device.create(segment);
        return new Appender() {
            @Override
            public void append(ByteBuffer source) throws IOException {
                appender.append(source);
            }

            @Override
            public void sync() throws IOException {
                syncs.pass();
                if (failsSyncs) {
                    throw new IOException("the disk is on fire");
                }
            }

            @Override
            public void close() throws IOException {
                try (appender) {
                    sync();
                }
            }
        };
    }

    @Override
    public void read(String segment, long offset, ByteBuffer target) throws IOException {
        reads.pass();
        int start = target.position();
        device.read(segment, offset, target);
        for (int at = start; spoilsReads && at < target.position(); at += 64) {
            target.put(at, (byte) ~target.get(at));
        }
    }

    @Override
    public long size(String segment) throws IOException {
        return device.size(segment);
    }

    @Override
    public List<String> segments() throws IOException {
        return device.segments();
    }

    @Override
    public void delete(String segment) throws IOException {
        device.delete(segment);
    }

    @Override
    public String locate(String segment) {
        return "/slow/" + segment;
    }

    @Override
    public void close() {}
}
