package dev.pyrope.device;

import static dev.pyrope.device.Bytes.random;
import static dev.pyrope.device.Bytes.read;
import static dev.pyrope.device.Bytes.write;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pyrope.device.Device.Appender;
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
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** What every {@link Device} must do. A test class for a device extends this. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
public abstract class DeviceContract {
    Device device;

    /** Opens the device, which is empty the first time in each test. */
    protected abstract Device open() throws IOException;

    /** Whether a device that is opened again has the segments of the one before. */
    protected boolean isPersistent() {
        return true;
    }

    @BeforeEach
    void openDevice() throws IOException {
        device = open();
    }

    @AfterEach
    void closeDevice() throws IOException {
        device.close();
    }

    @Test
    void bytesCanBeReadAsSoonAsTheyAreAppended() throws IOException {
        try (Appender appender = device.create("a")) {
            assertThat(device.segments()).containsExactly("a");
            assertThat(device.size("a")).isZero();
            appender.append(ByteBuffer.wrap(new byte[] {1, 2, 3}));
            assertThat(read(device, "a")).containsExactly(1, 2, 3);
            appender.append(ByteBuffer.allocate(0));
            appender.append(ByteBuffer.wrap(new byte[] {4}));
            assertThat(read(device, "a", 2, 2)).containsExactly(3, 4);
        }
    }

    @Test
    void onlyWhatRemainsOfABufferIsUsed() throws IOException {
        byte[] bytes = random(1, 700_000);
        for (ByteBuffer buffer : List.of(ByteBuffer.allocate(700_020), ByteBuffer.allocateDirect(700_020))) {
            String name = buffer.isDirect() ? "direct" : "heap";
            ByteBuffer source = buffer.put(7, bytes).position(7).limit(700_007).asReadOnlyBuffer();
            try (Appender appender = device.create(name)) {
                appender.append(source);
                assertThat(source.position()).isEqualTo(source.limit()).isEqualTo(700_007);
                buffer.clear().put(0, new byte[700_020]);
            }
            device.read(name, 0, buffer.position(9).limit(700_009));
            assertThat(buffer.position()).isEqualTo(buffer.limit()).isEqualTo(700_009);
            assertThat(buffer.clear()).isEqualTo(ByteBuffer.allocate(700_020).put(9, bytes));
        }
    }

    @Test
    void aLongSegmentIsKeptWhole() throws IOException {
        byte[] bytes = random(2, (13 << 20) + 5);
        write(device, "long", bytes);
        assertThat(Arrays.mismatch(read(device, "long"), bytes)).isEqualTo(-1);
    }

    @Test
    void aReadPastTheEndNamesTheSegment() throws IOException {
        write(device, "short", new byte[10]);
        assertThat(read(device, "short", 10, 0)).isEmpty();
        for (long[] range : new long[][] {{0, 11}, {10, 1}, {11, 0}, {1L << 40, 1}, {Long.MAX_VALUE, 8}}) {
            assertThatThrownBy(() -> read(device, "short", range[0], (int) range[1]))
                    .isInstanceOf(EOFException.class)
                    .hasMessageContaining(device.locate("short"));
        }
        assertThatIllegalArgumentException().isThrownBy(() -> read(device, "short", -1, 1));
    }

    @Test
    void aMissingSegmentIsNamed() throws IOException {
        for (String other : List.of("a", "b")) {
            assertThatThrownBy(() -> device.size("absent"))
                    .isInstanceOf(NoSuchFileException.class)
                    .hasMessageContaining("absent");
            assertThatThrownBy(() -> read(device, "absent", 0, 0))
                    .isInstanceOf(NoSuchFileException.class)
                    .hasMessageContaining("absent");
            device.delete("absent");
            write(device, other, new byte[1]);
        }
    }

    @Test
    void aSegmentIsNeverOverwritten() throws IOException {
        try (Appender appender = device.create("a")) {
            appender.append(ByteBuffer.wrap(new byte[] {1}));
            assertThatThrownBy(() -> device.create("a")).isInstanceOf(FileAlreadyExistsException.class);
        }
        assertThatThrownBy(() -> device.create("a")).isInstanceOf(FileAlreadyExistsException.class);
        assertThat(read(device, "a")).containsExactly(1);
    }

    @Test
    void aDeletedNameCanBeUsedAgain() throws IOException {
        write(device, "a", new byte[] {1, 2, 3});
        assertThat(read(device, "a")).containsExactly(1, 2, 3);
        device.delete("a");
        assertThat(device.segments()).isEmpty();
        assertThatThrownBy(() -> read(device, "a", 0, 1)).isInstanceOf(NoSuchFileException.class);
        write(device, "a", new byte[] {4});
        assertThat(read(device, "a")).containsExactly(4);
    }

    @Test
    void namesAreListedInOrder() throws IOException {
        List<String> names = List.of("-", "0", "a", "a-", "a-0", "a0", "z".repeat(100));
        for (int i : new int[] {3, 6, 0, 5, 2, 1, 4}) {
            write(device, names.get(i), new byte[0]);
        }
        assertThat(device.segments()).isEqualTo(names);
    }

    @Test
    void otherNamesAreRefused() throws IOException {
        for (String other : List.of("a", "b")) {
            for (String name : List.of("", "A", "a.b", "../a", "a/b", "a\n", "\0", "é", "a".repeat(101))) {
                assertThatIllegalArgumentException().isThrownBy(() -> device.create(name));
                assertThatIllegalArgumentException().isThrownBy(() -> device.size(name));
                assertThatIllegalArgumentException().isThrownBy(() -> device.delete(name));
                assertThatIllegalArgumentException().isThrownBy(() -> read(device, name, 0, 1));
            }
            write(device, other, new byte[1]);
        }
    }

    @Test
    void aClosedAppenderOnlyCloses() throws IOException {
        Appender appender = device.create("a");
        appender.close();
        appender.close();
        assertThatIOException().isThrownBy(() -> appender.append(ByteBuffer.allocate(1)));
        assertThatIOException().isThrownBy(appender::sync);
        assertThat(device.size("a")).isZero();
    }

    @Test
    void aClosedDeviceOnlyCloses() throws IOException {
        write(device, "a", new byte[1]);
        assertThat(read(device, "a")).hasSize(1);
        Appender appending = device.create("b");
        Appender syncing = device.create("c");
        Appender closing = device.create("d");
        device.close();
        device.close();
        assertThatIOException().isThrownBy(() -> device.create("e")).withMessageContaining("closed");
        assertThatIOException().isThrownBy(() -> read(device, "a", 0, 1)).withMessageContaining("closed");
        assertThatIOException().isThrownBy(() -> device.size("a")).withMessageContaining("closed");
        assertThatIOException().isThrownBy(() -> device.delete("a")).withMessageContaining("closed");
        assertThatIOException().isThrownBy(device::segments).withMessageContaining("closed");
        assertThatIOException().isThrownBy(() -> appending.append(ByteBuffer.allocate(1)));
        assertThatIOException().isThrownBy(syncing::sync);
        assertThatIOException().isThrownBy(closing::close);
        closing.close();
    }

    @Test
    void aPendingInterruptFailsNothingAndStaysPending() throws IOException {
        byte[] bytes = random(3, 5 << 20);
        Thread.currentThread().interrupt();
        try {
            write(device, "a", bytes);
            write(device, "b", new byte[1]);
            device.delete("b");
            assertThat(device.segments()).containsExactly("a");
            assertThat(Arrays.mismatch(read(device, "a"), bytes)).isEqualTo(-1);
            reopen();
        } finally {
            assertThat(Thread.interrupted()).isTrue();
        }
    }

    @Test
    void interruptsDuringCallsFailNothing() throws Exception {
        byte[] bytes = random(4, 50_000);
        FutureTask<Void> work = new FutureTask<>(() -> {
            try (Appender appender = device.create("a")) {
                for (int i = 0; i < 20; i++) {
                    appender.append(ByteBuffer.wrap(bytes));
                    appender.sync();
                    assertThat(read(device, "a", 50_000L * i, 50_000)).isEqualTo(bytes);
                }
            }
            return null;
        });
        Thread worker = new Thread(work);
        worker.start();
        while (!work.isDone()) {
            worker.interrupt();
            LockSupport.parkNanos(20_000);
        }
        work.get();
        assertThat(device.size("a")).isEqualTo(1_000_000);
    }

    @Test
    void readersFollowAWriterAcrossSegments() throws Exception {
        int piece = 3000;
        int perSegment = 40;
        int pieces = 10 * perSegment;
        AtomicInteger written = new AtomicInteger();
        List<Future<?>> readers = new ArrayList<>();
        for (int i = 0; i < 3; i++) {
            SplittableRandom choices = new SplittableRandom(i);
            readers.add(Background.start("reader", () -> {
                for (int count = 0; count < pieces; LockSupport.parkNanos(20_000)) {
                    count = written.get();
                    if (count > 0) {
                        int at = choices.nextBoolean() ? count - 1 : choices.nextInt(count);
                        assertThat(read(device, "s" + at / perSegment, (long) (at % perSegment) * piece, piece))
                                .isEqualTo(random(at, piece));
                    }
                }
                return null;
            }));
        }
        try {
            while (written.get() < pieces) {
                try (Appender appender = device.create("s" + written.get() / perSegment)) {
                    do {
                        appender.append(ByteBuffer.wrap(random(written.get(), piece)));
                    } while (written.incrementAndGet() % perSegment != 0);
                }
            }
        } finally {
            written.set(pieces);
        }
        for (Future<?> reader : readers) {
            reader.get();
        }
    }

    @Test
    void behavesLikeAMapOfByteArrays() throws IOException {
        SplittableRandom choices = new SplittableRandom(Bytes.seed());
        Map<String, byte[]> model = new TreeMap<>();
        for (int step = 0; step < 120; step++) {
            String name = "s" + choices.nextInt(6);
            byte[] bytes = model.get(name);
            if (choices.nextInt(20) == 0) {
                reopen();
                model.keySet().removeIf(segment -> !isPersistent());
            } else if (bytes == null) {
                model.put(name, writeInPieces(name, choices));
            } else if (choices.nextInt(3) == 0) {
                device.delete(name);
                model.remove(name);
            } else {
                int from = choices.nextInt(bytes.length + 1);
                int to = choices.nextInt(from, bytes.length + 1);
                assertThat(device.size(name)).isEqualTo(bytes.length);
                assertThat(read(device, name, from, to - from)).isEqualTo(Arrays.copyOfRange(bytes, from, to));
            }
            assertThat(device.segments()).containsExactlyElementsOf(model.keySet());
        }
    }

    final void reopen() throws IOException {
        device.close();
        device = open();
    }

    private byte[] writeInPieces(String name, SplittableRandom choices) throws IOException {
        byte[] bytes = random(choices.nextLong(), choices.nextInt(1 << choices.nextInt(1, 18)));
        try (Appender appender = device.create(name)) {
            for (int at = 0, count; at < bytes.length; at += count) {
                count = 1 + choices.nextInt(bytes.length - at);
                appender.append(ByteBuffer.wrap(bytes, at, count));
                if (choices.nextInt(8) == 0) {
                    appender.sync();
                }
            }
        }
        return bytes;
    }
}
