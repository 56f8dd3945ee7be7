package dev.pyrope.device;

import static dev.pyrope.device.Bytes.random;
import static dev.pyrope.device.Bytes.read;
import static dev.pyrope.device.Bytes.write;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.pyrope.device.Device.Appender;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class TieredDeviceTest {
    private final Disk near = new Disk();
    private final Disk far = new Disk();

    @Test
    void byDefaultASyncWaitsForEveryTier() throws IOException {
        try (Device device = Device.tiered().tier(near.open()).tier(far.open()).open();
                Appender appender = device.create("a")) {
            appender.append(ByteBuffer.allocate(10));
            appender.sync();
            assertThat(near.synced("a")).isEqualTo(10);
            assertThat(far.synced("a")).isEqualTo(10);
        }
    }

    @Test
    void aSyncDoesNotWaitBeyondTheCommitTierButClosingDoes() throws Exception {
        byte[] bytes = random(1, 3 << 20);
        Device device = committingNear(Tier.UNLIMITED);
        far.pause();
        write(device, "a", bytes);
        assertThat(near.synced("a")).isEqualTo(bytes.length);
        Future<?> closing = startAndSeeWait(device);
        far.resume();
        closing.get();
        assertThat(far.names()).containsExactly("a");
        assertThat(ByteBuffer.wrap(far.bytes("a"))).isEqualTo(ByteBuffer.wrap(bytes));
        assertThat(far.synced("a")).isEqualTo(bytes.length);
    }

    @Test
    void anOpenSegmentReachesTheFarTierUnasked() throws Exception {
        try (Device device = committingNear(Tier.UNLIMITED);
                Appender appender = device.create("a")) {
            for (int length = 1; length <= 3; length++) {
                appender.append(ByteBuffer.allocate(1));
                appender.sync();
                while (!far.names().contains("a") || far.synced("a") < length) {
                    Thread.sleep(1);
                }
            }
            assertThat(far.bytes("a")).hasSize(3);
        }
    }

    @Test
    void theOldestClosedSegmentsLeaveAFullTierAndAreReadFromTheNext() throws IOException {
        try (Device device =
                Device.tiered().tier(near.open(), 30).tier(far.open()).open()) {
            try (Appender oldest = device.create("open")) {
                oldest.append(ByteBuffer.allocate(10));
                for (String name : new String[] {"z", "y", "x", "w"}) {
                    write(device, name, random(name.charAt(0), 10));
                }
            }
            assertThat(near.names()).containsExactly("open", "w", "x");
            assertThat(read(device, "x")).isEqualTo(random('x', 10));
            assertThat(far.reads()).isZero();
            assertThat(read(device, "z")).isEqualTo(random('z', 10));
            assertThat(far.reads()).isOne();
            device.delete("w");
            write(device, "v", new byte[10]);
            assertThat(near.names()).containsExactly("open", "v", "x");
        }
        Device.tiered().tier(near.open(), 10).tier(far.open()).open().close();
        assertThat(near.names()).hasSize(1);
        assertThat(far.names()).containsExactly("open", "v", "x", "y", "z");
    }

    @Test
    void aFullTierSlowsWritersAndKeepsWhatTheFarTierLacks() throws Exception {
        try (Device device = committingNear(10)) {
            far.pause();
            write(device, "a", random(1, 10));
            Future<?> writing = startAndSeeWait(() -> write(device, "b", random(2, 10)));
            assertThat(near.bytes("a")).isEqualTo(random(1, 10));
            assertThat(near.bytes("b")).isEmpty();
            far.resume();
            writing.get();
            assertThat(near.names()).containsExactly("b");
            assertThat(read(device, "a")).isEqualTo(random(1, 10));
        }
    }

    @Test
    void aDeleteWaitsUntilTheFarTierHasWhatCameBefore() throws Exception {
        write(far.open(), "old", new byte[1]);
        try (Device device = committingNear(Tier.UNLIMITED)) {
            far.pause();
            write(device, "new", new byte[1]);
            Future<?> deleting = startAndSeeWait(() -> device.delete("old"));
            far.resume();
            deleting.get();
            assertThat(far.names()).containsExactly("new");
        }
    }

    @Test
    void syncsOfOneSegmentNeverFillTheBacklogButOthersDo() throws Exception {
        try (Device device = committingNear(Tier.UNLIMITED);
                Appender a = device.create("a");
                Appender b = device.create("b")) {
            far.pause();
            for (int i = 0; i < 2 * Backlog.MOST_STEPS; i++) {
                a.sync();
            }
            AtomicInteger rounds = new AtomicInteger();
            Future<?> syncing = startAndSeeWait(() -> {
                while (rounds.incrementAndGet() < Backlog.MOST_STEPS) {
                    b.sync();
                    a.sync();
                }
            });
            assertThat(rounds.get()).isLessThanOrEqualTo(Backlog.MOST_STEPS / 2);
            far.resume();
            syncing.get();
        }
    }

    @Test
    void aFarTierThatFailsCatchesUpOnceItIsBack() throws IOException {
        try (Device device = committingNear(20)) {
            far.breakAfter(3, true);
            write(device, "a", random(1, 10));
            write(device, "b", random(2, 10));
            assertThatIOException().isThrownBy(() -> device.delete("a")).withMessageContaining("the disk is broken");
            assertThatIOException()
                    .isThrownBy(() -> write(device, "c", new byte[1]))
                    .withMessageContaining("the disk is broken");
            assertThat(read(device, "a")).isEqualTo(random(1, 10));
            far.mend();
            device.delete("c");
        }
        assertThat(far.names()).containsExactly("a", "b");
        assertThat(far.bytes("a")).isEqualTo(random(1, 10));
    }

    @Test
    void closingReportsAFarTierThatIsBehindAndTheNextRunFillsIt() throws IOException {
        Device device = committingNear(Tier.UNLIMITED);
        far.breakNow();
        write(device, "a", random(1, 10));
        assertThatIOException().isThrownBy(device::close).withMessageContaining("can't catch up");
        far.mend();
        committingNear(Tier.UNLIMITED).close();
        assertThat(far.bytes("a")).isEqualTo(random(1, 10));
    }

    @Test
    void aReadThatFailsGoesToTheNextTier() throws IOException {
        try (Device device = Device.tiered().tier(near.open()).tier(far.open()).open()) {
            write(device, "a", random(1, 10));
            near.breakNow();
            assertThat(read(device, "a")).isEqualTo(random(1, 10));
            far.breakNow();
            assertThatIOException().isThrownBy(() -> read(device, "a")).withMessage("the disk is broken");
        }
    }

    @Test
    void anAppenderThatFailedVouchesForNothingMore() throws IOException {
        try (Device device = Device.tiered().tier(near.open()).tier(far.open()).open()) {
            Appender appender = device.create("a");
            appender.append(ByteBuffer.allocate(1));
            far.breakNow();
            assertThatIOException().isThrownBy(appender::sync);
            far.mend();
            assertThatIOException().isThrownBy(appender::sync).withMessageContaining("the disk is broken");
            assertThatIllegalStateException().isThrownBy(() -> device.delete("a"));
            assertThatIOException().isThrownBy(appender::close);
            device.delete("a");
        }
        assertThat(near.names()).isEmpty();
        assertThat(far.names()).isEmpty();
    }

    @Test
    void theCommitTierIsNotCopiedAgainAfterACrashInClosing() throws IOException {
        try (Device device = Device.tiered().tier(near.open()).tier(far.open()).open()) {
            Appender appender = device.create("a");
            appender.append(ByteBuffer.wrap(random(1, 10)));
            far.breakAfter(2, false);
            assertThatIOException().isThrownBy(appender::close);
        }
        assertThat(far.names()).containsExactly("a", Mark.WRITING.of("a"));
        far.breakAfter(1, false);
        Device.tiered().tier(near.open()).tier(far.open()).open().close();
        assertThat(far.names()).containsExactly("a");
        assertThat(far.bytes("a")).isEqualTo(random(1, 10));
    }

    @Test
    void aNewCommitTierHasEverythingOnceTheDeviceIsOpen() throws IOException {
        write(near.open(), "a", random(1, 10));
        try (Device device =
                Device.tiered().tier(near.open(), 0).tier(far.open()).open()) {
            assertThat(far.synced("a")).isEqualTo(10);
            assertThat(near.names()).isEmpty();
            assertThat(read(device, "a")).isEqualTo(random(1, 10));
        }
    }

    @Test
    void tiersThatDisagreeAreRefusedUntouchedAndClosed(@TempDir Path root) throws IOException {
        Device one = Device.files(root.resolve("one"));
        Device other = Device.files(root.resolve("other"));
        write(one, "a", new byte[1]);
        write(other, "a", new byte[2]);
        assertThatIOException()
                .isThrownBy(() -> Device.tiered().tier(one, 0).tier(other).open())
                .withMessageContainingAll(one.locate("a") + " has 1 bytes", other.locate("a") + " has 2 bytes");
        assertThat(Path.of(one.locate("a"))).hasSize(1);
        assertThatIOException().isThrownBy(other::segments).withMessageContaining("closed");
    }

    @Test
    void mistakesInBuildingAreNamed() throws IOException {
        Device tier = near.open();
        assertThatIllegalStateException().isThrownBy(Device.tiered()::open).withMessageContaining("last tier");
        assertThatIllegalStateException().isThrownBy(Device.tiered().tier(tier, 1)::open);
        assertThatIllegalStateException().isThrownBy(Device.tiered()::commit);
        assertThatIllegalStateException().isThrownBy(Device.tiered().tier(tier).commit()::commit);
        assertThatIllegalArgumentException().isThrownBy(() -> Device.tiered().tier(tier, -1));
        TieredBuilder builder = Device.tiered().tier(tier);
        assertThatIllegalArgumentException().isThrownBy(() -> builder.tier(tier));
        try (Device device = builder.open()) {
            assertThatIllegalStateException().isThrownBy(builder::open);
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> Device.tiered().tier(device));
            assertThatIllegalArgumentException().isThrownBy(() -> device.create(Mark.COPYING.of("a")));
        }
    }

    private Device committingNear(long capacity) throws IOException {
        return Device.tiered()
                .tier(near.open(), capacity)
                .commit()
                .tier(far.open())
                .open();
    }

    /** Starts the work on another thread, and returns once that waits for the backlog. */
    private static Future<?> startAndSeeWait(Closeable work) throws InterruptedException {
        FutureTask<Void> task = new FutureTask<>(() -> {
            work.close();
            return null;
        });
        Thread thread = new Thread(task);
        thread.start();
        while (thread.getState() != Thread.State.WAITING && !task.isDone()) {
            Thread.sleep(1);
        }
        assertThat(task).isNotDone();
        return task;
    }
}
