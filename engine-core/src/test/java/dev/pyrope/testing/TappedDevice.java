package dev.pyrope.testing;

import dev.pyrope.device.Device;
import dev.pyrope.internal.file.FileKind;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.function.Predicate;

/** Counts the calls to another device, and shows each to a tap first, which may delay or fail it. */
public final class TappedDevice implements Device {
    public enum Action {
        CREATE,
        APPEND,
        /** Closing an appender is one too. */
        SYNC,
        READ,
        DELETE
    }

    public record Call(Action action, FileKind kind) {}

    public interface Tap {
        void before(Call call) throws IOException;
    }

    private static final FileKind[] KINDS = FileKind.values();

    private final Device device;
    private final AtomicLongArray calls = new AtomicLongArray(Action.values().length * KINDS.length);
    private final AtomicLong written = new AtomicLong();
    private final Map<String, FileKind> kinds = new ConcurrentHashMap<>();
    private volatile Tap tap = call -> {};

    public TappedDevice(Device device) {
        this.device = device;
    }

    public void tap(Tap tap) {
        this.tap = tap;
    }

    /** Keeps the calls that match waiting, until the result is closed. The predicate runs on the calling thread. */
    public Hold hold(Predicate<Call> which) {
        Hold hold = new Hold();
        tap(call -> {
            if (which.test(call)) {
                hold.arrivals.incrementAndGet();
                hold.released.join();
            }
        });
        return hold;
    }

    public long count(Action action, FileKind kind) {
        return calls.get(slot(action, kind));
    }

    public long bytesWritten() {
        return written.get();
    }

    @Override
    public Appender create(String segment) throws IOException {
        FileKind kind = kindOf(segment);
        note(Action.CREATE, kind);
        Appender appender = device.create(segment);
        return new Appender() {
            private boolean isClosed;

            @Override
            public void append(ByteBuffer source) throws IOException {
                note(Action.APPEND, kind);
                written.addAndGet(source.remaining());
                appender.append(source);
            }

            @Override
            public void sync() throws IOException {
                note(Action.SYNC, kind);
                appender.sync();
            }

            @Override
            public void close() throws IOException {
                try (appender) {
                    if (!isClosed) {
                        isClosed = true;
                        note(Action.SYNC, kind);
                    }
                }
            }
        };
    }

    @Override
    public void read(String segment, long offset, ByteBuffer target) throws IOException {
        note(Action.READ, kindOf(segment));
        device.read(segment, offset, target);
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
        note(Action.DELETE, kindOf(segment));
        device.delete(segment);
    }

    @Override
    public String locate(String segment) {
        return device.locate(segment);
    }

    @Override
    public void close() throws IOException {
        device.close();
    }

    private FileKind kindOf(String segment) {
        return kinds.computeIfAbsent(segment, FileKind::of);
    }

    private void note(Action action, FileKind kind) throws IOException {
        calls.incrementAndGet(slot(action, kind));
        tap.before(new Call(action, kind));
    }

    @SuppressWarnings("EnumOrdinal")
    private static int slot(Action action, FileKind kind) {
        return action.ordinal() * KINDS.length + kind.ordinal();
    }

    /** Calls that are kept waiting. */
    public static final class Hold implements AutoCloseable {
        private final AtomicInteger arrivals = new AtomicInteger();
        private final CompletableFuture<Void> released = new CompletableFuture<>();

        public void awaitCalls(int count) {
            Task.await(() -> arrivals.get() >= count);
        }

        @Override
        public void close() {
            released.complete(null);
        }
    }
}
