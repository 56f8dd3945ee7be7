package dev.pyrope.durability;

import static dev.pyrope.testing.Data.bytes;
import static dev.pyrope.testing.Data.key;
import static dev.pyrope.testing.Data.put;
import static dev.pyrope.testing.Data.scanKeys;
import static dev.pyrope.testing.Data.text;
import static dev.pyrope.testing.Data.textAt;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pyrope.Durability;
import dev.pyrope.StorageException;
import dev.pyrope.Store;
import dev.pyrope.StoreFullException;
import dev.pyrope.StoreSession;
import dev.pyrope.WouldBlockException;
import dev.pyrope.internal.file.FileKind;
import dev.pyrope.testing.TappedDevice.Action;
import dev.pyrope.testing.TappedDevice.Call;
import dev.pyrope.testing.TappedDevice.Hold;
import dev.pyrope.testing.Task;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** What each {@link Durability} promises, in a store whose own threads do the work. */
class ModesTest extends DeviceFixture {
    private static final Call LOG_SYNC = new Call(Action.SYNC, FileKind.OPERATIONS);
    private static final byte[] KEY = bytes("key");

    @ParameterizedTest
    @EnumSource
    void closingSavesInEveryModeButNone(Durability mode) {
        try (Store store = onFaultyDisk(mode).open()) {
            store.upsert(KEY, bytes("checkpointed"));
            store.checkpoint();
            store.upsert(KEY, bytes("last"));
        }

        assertThat(text(afterPowerLoss().read(KEY))).isEqualTo(mode == Durability.NONE ? "checkpointed" : "last");
    }

    @ParameterizedTest
    @EnumSource(names = {"CHECKPOINTS", "BACKGROUND_SYNC"})
    void aChangeIsSavedUnaskedAsTimePasses(Durability mode) {
        Store store = open(onFaultyDisk(mode).checkpointInterval(Duration.ofSeconds(3)));

        store.upsert(KEY, bytes("value"));

        Task.await(() -> {
            clock.advance(1000);
            try (Store recovered = afterPowerLoss()) {
                return recovered.read(KEY) != null;
            }
        });
    }

    @ParameterizedTest
    @EnumSource
    void syncAsyncCompletesOnceTheChangeIsDurable(Durability mode) {
        Store store = open(onFaultyDisk(mode));
        StoreSession session = store.openSession();
        CompletableFuture<Void> synced;
        try (Hold syncs = device.hold(call -> call.action() == Action.SYNC)) {
            session.tryBatch(() -> put(session, key(1), "value"), () -> {});
            synced = store.syncAsync();
            syncs.awaitCalls(1);
            assertThat(synced).isNotDone();
        }
        synced.join();

        assertThat(textAt(afterPowerLoss().openSession(), key(1))).isEqualTo("value");
    }

    static Stream<Named<Function<StoreSession, Object>>> waysToSeeAChange() {
        return Stream.of(
                Named.of("read of a new value", session -> textAt(session, key(1))),
                Named.of("read of a deleted key", session -> textAt(session, key(2))),
                Named.of("delete of a deleted key", session -> session.delete(key(2))),
                Named.of("count", StoreSession::size),
                Named.of("scan", session -> scanKeys(session, 100)),
                Named.of(
                        "transaction",
                        session -> session.transaction().reads(key(1)).run(() -> textAt(session, key(1)))));
    }

    @ParameterizedTest
    @MethodSource("waysToSeeAChange")
    void alwaysSyncShowsNoChangeThatCouldStillBeLost(Function<StoreSession, Object> look) {
        Store store = open(onFaultyDisk(Durability.ALWAYS_SYNC));
        StoreSession writer = store.openSession();
        put(writer, key(2), "old");
        Task<Object> reader;
        try (Hold syncs = device.hold(LOG_SYNC::equals)) {
            writer.tryBatch(
                    () -> {
                        put(writer, key(1), "new");
                        writer.delete(key(2));
                    },
                    () -> {});
            reader = Task.call(() -> look.apply(store.openSession()));
            syncs.awaitCalls(1);
            reader.assertWaiting();
        }
        reader.join();

        assertThat(scanKeys(afterPowerLoss().openSession(), 100)).containsExactly("key:1");
    }

    @Test
    void alwaysSyncCountsNoTransactionThatIsStillUnderWay() {
        Store store = open(onFaultyDisk(Durability.ALWAYS_SYNC));
        StoreSession writer = store.openSession();
        StoreSession counter = store.openSession();
        List<Task<Long>> count = new ArrayList<>();

        writer.transaction().writes(key(1)).run(() -> {
            put(writer, key(1), "value");
            assertThat(writer.size()).isOne();
            Task.run(() -> assertThatExceptionOfType(WouldBlockException.class)
                            .isThrownBy(() -> counter.tryBatch(counter::size, () -> {})))
                    .join();
            count.add(Task.call(counter::size).assertWaiting());
        });

        assertThat(count.get(0).join()).isOne();
    }

    @Test
    void writersThatWaitTogetherShareOneSync() {
        Store store = open(onFaultyDisk(Durability.ALWAYS_SYNC));
        store.upsert(KEY, KEY);
        long before = device.count(Action.SYNC, FileKind.OPERATIONS);
        List<Task<Object>> writers;
        try (Hold syncs = device.hold(LOG_SYNC::equals)) {
            writers = IntStream.range(0, 30)
                    .mapToObj(number -> Task.run(() -> put(store.openSession(), key(number), "value")))
                    .toList();
            Task.await(() -> store.size() == 31);
            writers.forEach(Task::assertWaiting);
        }
        writers.forEach(Task::join);

        assertThat(device.count(Action.SYNC, FileKind.OPERATIONS) - before).isBetween(1L, 3L);
        assertThat(afterPowerLoss().size()).isEqualTo(31);
    }

    @Test
    void aFailedSyncFailsEveryWaiterAndEveryLaterWrite() {
        Store store = open(onFaultyDisk(Durability.ALWAYS_SYNC));
        store.upsert(KEY, bytes("kept"));
        List<Task<Object>> writers;
        try (Hold syncs = device.hold(LOG_SYNC::equals)) {
            writers = IntStream.range(0, 5)
                    .mapToObj(number -> Task.run(() -> put(store.openSession(), key(number), "value")))
                    .toList();
            Task.await(() -> store.size() == 6);
            syncs.awaitCalls(1);
            disk.failNextWrite();
        }

        writers.forEach(writer -> assertThatThrownBy(writer::join).isInstanceOf(StorageException.class));
        assertThatExceptionOfType(StorageException.class)
                .isThrownBy(() -> store.delete(KEY))
                .withMessageContaining("Input/output error");
        assertThatThrownBy(store.syncAsync()::join).hasCauseInstanceOf(StorageException.class);
        assertThat(store.stats().failure().orElseThrow()).contains("Input/output error");
        assertThatExceptionOfType(StorageException.class).isThrownBy(store::close);
        assertThat(text(afterPowerLoss().read(KEY))).isEqualTo("kept");
    }

    @ParameterizedTest
    @EnumSource
    void aFullDiskFailsWritersThatWaitForRoomAndKeepsWhatWasSynced(Durability mode) {
        Store store = open(onFaultyDisk(mode));
        Records saved = new Records(500, 1000);
        saved.writeTo(store);
        store.sync();
        disk.leaveRoomFor(MEMORY);

        Task.inParallel(
                3,
                thread -> assertThatExceptionOfType(StorageException.class)
                        .isThrownBy(() -> new Records(10_000, 1000).writeTo(store.keyspace("more" + thread)))
                        .withMessageContaining("No space left"));

        saved.checkAllIn(afterPowerLoss());
        try {
            store.close();
        } catch (StorageException e) {
            assertThat(e).hasMessageContaining("No space left");
        }
    }

    @Test
    void deferredWritesLeaveTheDeviceUntouchedUntilACheckpoint() {
        Store store = open(onFiles().durability(Durability.NONE).deferWrites(true));
        Records tooMany = new Records(3000, 1000);
        assertThatExceptionOfType(StoreFullException.class).isThrownBy(() -> tooMany.writeTo(store));
        assertThat(directory).isEmptyDirectory();

        store.checkpoint();
        tooMany.writeTo(store);
        store.checkpoint();
        store.close();

        tooMany.checkAllIn(open(onFiles()));
    }

    @Test
    void deferredWritesEndWithAChangeOfMode() throws IOException {
        Store store = open(onFaultyDisk(Durability.NONE).deferWrites(true));
        Records records = new Records(300, 1000);
        records.writeTo(store);
        assertThat(disk.segments()).isEmpty();

        store.setDurability(Durability.ALWAYS_SYNC);

        records.checkAllIn(afterPowerLoss());
    }

    @Test
    void deferredWritesStillRecoverWhatIsThere() {
        Records records = new Records(3000, 1000);
        try (Store store = onFiles().open()) {
            records.writeTo(store);
        }

        records.checkAllIn(open(onFiles().durability(Durability.NONE).deferWrites(true)));
    }
}
