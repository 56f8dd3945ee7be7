package dev.pyrope.durability;

import static dev.pyrope.internal.store.StoreInternals.makeCold;
import static dev.pyrope.internal.store.StoreInternals.openWithoutThreads;
import static dev.pyrope.internal.store.StoreInternals.stepStorage;
import static dev.pyrope.testing.Data.bytes;
import static dev.pyrope.testing.Data.key;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pyrope.Durability;
import dev.pyrope.Slice;
import dev.pyrope.StorageException;
import dev.pyrope.Store;
import dev.pyrope.StoreSession;
import dev.pyrope.internal.file.FileKind;
import dev.pyrope.testing.FaultyDevice;
import dev.pyrope.testing.TappedDevice;
import dev.pyrope.testing.TappedDevice.Action;
import dev.pyrope.testing.TappedDevice.Call;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.concurrent.atomic.AtomicInteger;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What a store does about a device that fails for a while. */
class FailureTest extends DeviceFixture {
    private final Records records = new Records(300, 1000);

    @ParameterizedTest
    @EnumSource(names = {"NONE", "CHECKPOINTS"})
    void withoutALogTheNextCheckpointSavesWhatAFullDiskCouldNotTake(Durability mode) {
        Store store = open(onFaultyDisk(mode));
        Records latest = new Records(100, 1000);
        latest.writeTo(store);
        store.checkpoint();
        for (int room = 0; room < latest.bytes(); room += 9001) {
            latest = latest.rewritten();
            latest.writeTo(store);
            disk.leaveRoomFor(room);
            assertRefused(store::checkpoint);
            assertRefused(() -> store.upsert(bytes("refused"), bytes("value")));

            disk.leaveRoomFor(Integer.MAX_VALUE);
            store.checkpoint();

            assertThat(store.stats().failure()).isEmpty();
            latest.checkAllIn(afterPowerLoss());
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"CHECKPOINTS", "BACKGROUND_SYNC"})
    void nothingOfAnAbandonedTransactionIsKept(Durability mode) {
        Store store = open(onFaultyDisk(mode));
        records.writeTo(store);
        store.sync();
        try (StoreSession session = store.openSession()) {
            assertThatThrownBy(() -> session.abandon("too early")).isInstanceOf(IllegalStateException.class);
            session.transaction().exclusive().run(() -> {
                session.clear();
                session.abandon("it took too long");
            });
        }

        assertThatThrownBy(store::checkpoint).hasMessageContaining("it took too long");
        store.setDurability(Durability.NONE);
        store.close();
        records.checkAllIn(afterPowerLoss());
    }

    @Test
    void aCheckpointThatFailsAtAnyCallCanBeTakenAgain() {
        for (int failing = 0; ; failing++) {
            FaultyDevice fresh = new FaultyDevice(failing);
            device = new TappedDevice(fresh);
            Store store = open(small().device(device).durability(Durability.NONE));
            records.writeTo(store);
            AtomicInteger callsLeft = new AtomicInteger(failing);
            device.tap(call -> {
                if (call.action() != Action.DELETE && callsLeft.getAndDecrement() == 0) {
                    fresh.failNextWrite();
                }
            });
            try {
                store.checkpoint();
                assertThat(failing).isGreaterThan(10);
                device.tap(call -> {});
                return;
            } catch (StorageException expected) {
                store.checkpoint();
            }
            records.checkAllIn(open(small().device(fresh.afterPowerLoss())));
        }
    }

    @Test
    void recordsThatLeftMemoryUnsyncedAreNeverCalledSaved() {
        try (Store store = openWithoutThreads(onFaultyDisk(Durability.NONE), 1)) {
            records.writeTo(store);
            makeCold(store);
            device.tap(call -> {
                if (call.equals(new Call(Action.SYNC, FileKind.LOG))) {
                    disk.failNextWrite();
                }
            });
            assertRefused(store::checkpoint);

            device.tap(call -> {});
            assertRefused(store::checkpoint);
        } catch (StorageException closing) {
            assertThat(closing).hasMessageContaining("Input/output error");
        }
    }

    @Test
    void halfOfATransactionIsNeverSaved() {
        Store store = open(onFaultyDisk(Durability.NONE));
        StoreSession session = store.openSession();
        disk.leaveRoomFor(0);
        assertRefused(() -> session.transaction().exclusive().run(() -> {
            for (int number = 0; number < 3000; number++) {
                session.upsert(key(number), Slice.of(records.value(number)));
            }
        }));

        disk.leaveRoomFor(Integer.MAX_VALUE);

        assertRefused(store::checkpoint);
        assertThat(afterPowerLoss().size()).isZero();
    }

    @Test
    void anUncheckedFailureHalfwayThroughAFrameDisplacesNothing() {
        Store store = open(onFaultyDisk(Durability.NONE));
        Records large = new Records(3, 200_000);
        large.writeTo(store);
        AtomicInteger appends = new AtomicInteger();
        device.tap(call -> {
            if (call.action() == Action.APPEND && appends.incrementAndGet() == 2) {
                throw new UncheckedIOException(new IOException("The network is down"));
            }
        });

        assertRefused(store::checkpoint);
        store.checkpoint();

        large.checkAllIn(afterPowerLoss());
    }

    @Test
    void filesThatCannotBeDeletedStopNoWriteAndGoLater() throws IOException {
        try (Store store = openWithoutThreads(onFaultyDisk(Durability.BACKGROUND_SYNC), 1)) {
            device.tap(call -> {
                if (call.action() == Action.DELETE) {
                    throw new IOException("The far tier is away");
                }
            });
            for (int round = 0; round < 2; round++) {
                records.writeTo(store);
                store.checkpoint();
            }
            records.checkAllIn(afterPowerLoss());
            assertThat(logs.messages())
                    .filteredOn(line -> line.contains("far tier is away"))
                    .hasSize(1);

            device.tap(call -> {});
            clock.advance(1000);
            stepStorage(store);

            assertThat(disk.segments()).filteredOn(FileKind.CHECKPOINT::names).hasSize(1);
        }
    }

    private static void assertRefused(ThrowingCallable write) {
        assertThatExceptionOfType(StorageException.class).isThrownBy(write).withMessageContaining("refuses writes");
    }
}
