package dev.pyrope.durability;

import static dev.pyrope.testing.Data.MIB;
import static dev.pyrope.testing.Data.inspect;
import static dev.pyrope.testing.Data.key;
import static dev.pyrope.testing.Data.noise;
import static dev.pyrope.testing.Data.seeded;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import dev.pyrope.Durability;
import dev.pyrope.Slice;
import dev.pyrope.StorageException;
import dev.pyrope.Store;
import dev.pyrope.StoreFullException;
import dev.pyrope.StoreSession;
import dev.pyrope.Value;
import dev.pyrope.WouldBlockException;
import dev.pyrope.internal.file.FileKind;
import dev.pyrope.internal.store.StoreInternals;
import dev.pyrope.testing.Add;
import dev.pyrope.testing.Tape;
import dev.pyrope.testing.TappedDevice;
import dev.pyrope.testing.TappedDevice.Action;
import dev.pyrope.testing.Task;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a large object costs on its way to the device and back. */
class StoredObjectTest extends DeviceFixture {
    private static final Slice KEY = key(0);
    private static final byte[] START = noise(0, 200_000);

    private final Tape.Type type = new Tape.Type();

    @Test
    void aChangeLogsOnlyItselfAndACheckpointSerializesOnce() {
        Store store = open(onFaultyDisk(Durability.BACKGROUND_SYNC).objectType(type));
        StoreSession session = store.openSession();
        session.upsert(KEY, type, new Tape(START), Value.NO_EXPIRY);
        type.serialized.set(0);
        store.checkpoint();
        store.checkpoint();
        long written = device.bytesWritten();
        Tape.append(session, KEY, noise(1, 2));
        session.move(KEY, store, key(1));
        store.sync();

        assertThat(device.bytesWritten() - written).isLessThan(300);
        assertThat(type.serialized).hasValue(1);
        assertThat(type.deserialized).hasValue(0);
        StoreSession recovered = recover().openSession();
        assertThat(Tape.at(recovered, KEY)).isNull();
        assertThat(Tape.at(recovered, key(1))).startsWith(START).hasSize(START.length + 2);
    }

    @Test
    void theFirstChangeToLargeBytesAfterACheckpointLogsOnlyItselfToo() {
        Store store = open(onFaultyDisk(Durability.BACKGROUND_SYNC).memory(16 * MIB));
        store.upsert(KEY.array(), START);
        store.checkpoint();
        long written = device.bytesWritten();
        store.openSession().modify(KEY, new Add(1));
        store.sync();

        assertThat(device.bytesWritten() - written).isLessThan(300);
        assertThat(recover().read(KEY.array()))
                .isEqualTo(store.read(KEY.array()))
                .isNotEqualTo(START);
    }

    @ParameterizedTest
    @ValueSource(strings = {"update", "move", "delete"})
    void aCheckpointUnderWayGetsTheObjectAsItWasAtTheCut(String change) {
        Store store = open(onFaultyDisk(Durability.NONE).objectType(type));
        StoreSession session = store.openSession();
        session.upsert(KEY, type, new Tape(START), Value.NO_EXPIRY);
        Task<?> checkpoint;
        try (TappedDevice.Hold hold =
                device.hold(call -> call.action() == Action.CREATE && call.kind() == FileKind.LOG)) {
            checkpoint = Task.run(store::checkpoint);
            hold.awaitCalls(1);
            switch (change) {
                case "update" -> {
                    assertThatExceptionOfType(WouldBlockException.class)
                            .isThrownBy(() -> session.tryBatch(() -> Tape.append(session, KEY, noise(1, 2)), () -> {}));
                    Tape.append(session, KEY, noise(1, 2));
                    Tape.append(session, KEY, noise(1, 2));
                }
                case "move" -> {
                    session.move(KEY, store, key(1));
                    Tape.append(session, key(1), noise(1, 2));
                }
                default -> session.delete(KEY);
            }
        }
        checkpoint.join();

        assertThat(type.serialized).hasValue(1);
        assertThat(type.deserialized).hasValue(0);
        Store recovered = recover();
        assertThat(Tape.at(recovered.openSession(), KEY)).isEqualTo(START);
        assertThat(recovered.size()).isOne();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aColdObjectIsNotLoadedForEachRead(boolean inTransaction) {
        Store store = open(onFaultyDisk(Durability.NONE).objectType(type));
        StoreSession session = store.openSession();
        Tape.append(session, KEY, START);
        StoreInternals.makeCold(store);
        assertThat(inspect(session, KEY, Value::footprint)).isEqualTo(START.length + 300L);
        assertThat(type.deserialized).hasValue(0);

        Runnable reads = () -> IntStream.range(0, 5)
                .forEach(read -> assertThat(Tape.at(session, KEY, type)).isEqualTo(START));
        for (int round = 0; round < 5; round++) {
            if (inTransaction) {
                session.transaction().reads(KEY).run(reads);
            } else {
                reads.run();
            }
        }
        assertThat(type.deserialized.get()).isBetween(1, 2);
    }

    @Test
    void transactionsInBatchesDoNotLoadAnObjectEachTime() {
        Store first = open(onFaultyDisk(Durability.NONE).objectType(type));
        Tape.append(first.openSession(), KEY, START);
        first.checkpoint();
        StoreSession session = recover().openSession();
        for (int round = 0; round < 10; round++) {
            session.tryBatch(
                    () -> session.transaction()
                            .reads(KEY)
                            .run(() -> assertThat(Tape.at(session, KEY, type)).isEqualTo(START)),
                    () -> {});
        }
        assertThat(type.deserialized.get()).isBetween(1, 2);
    }

    @Test
    void anObjectThatHasGrownAsFarAsItMayIsStillLoadedOnlyOnce() {
        Store store = open(onFaultyDisk(Durability.NONE).objectType(type));
        StoreSession session = store.openSession();
        assertThatExceptionOfType(StoreFullException.class).isThrownBy(() -> {
            while (Tape.append(session, KEY, new byte[10_000])) {}
        });
        StoreInternals.makeCold(store);
        type.deserialized.set(0);
        for (int read = 0; read < 5; read++) {
            assertThat(Tape.at(session, KEY, type)).hasSizeGreaterThan(MEMORY / 2);
        }
        assertThat(type.deserialized).hasValue(1);
    }

    @ParameterizedTest
    @ValueSource(ints = {10, 10_000})
    void anOperationThatIsCutShortByAnExceptionIsNotLogged(int size) {
        StoreSession session =
                open(onFaultyDisk(Durability.ALWAYS_SYNC).objectType(type)).openSession();
        Tape.append(session, KEY, noise(1, size));
        assertThatExceptionOfType(ArithmeticException.class)
                .isThrownBy(() -> session.update(KEY, type, (tape, log) -> {
                    tape.splice(size, 0, new byte[2], log);
                    log.putByte(0);
                    throw new ArithmeticException();
                }));
        assertThat(Tape.at(recover().openSession(), KEY))
                .startsWith(noise(1, size))
                .hasSize(size + 2);
    }

    @Test
    void anObjectThatOutgrewALaterBudgetIsRecoveredReadAndShrunk() {
        Store store =
                open(onFaultyDisk(Durability.BACKGROUND_SYNC).memory(16 * MIB).objectType(type));
        Tape.append(store.openSession(), KEY, noise(1, 2 * MIB));
        store.checkpoint();
        Tape.append(store.openSession(), KEY, noise(2, 10));
        store.sync();

        StoreSession session = recover().openSession();
        assertThat(Tape.at(session, KEY)).hasSize(2 * MIB + 10);
        assertThatExceptionOfType(StoreFullException.class).isThrownBy(() -> Tape.append(session, KEY, noise(3, 2)));
        session.shrink(KEY, type, (tape, log) -> tape.splice(0, 2 * MIB, new byte[0], log));
        assertThat(Tape.at(session, KEY)).isEqualTo(noise(2, 10));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aStoreIsRefusedWithoutItsTypeAndLosesNothing(boolean isCheckpointed) {
        Store store = open(onFaultyDisk(Durability.ALWAYS_SYNC).objectType(type));
        Tape.append(store.openSession(), KEY, noise(1, 10));
        if (isCheckpointed) {
            store.checkpoint();
        }
        assertThatExceptionOfType(StorageException.class)
                .isThrownBy(this::afterPowerLoss)
                .withMessageContaining("\"tape\"");
        assertThat(Tape.at(recover().openSession(), KEY)).isEqualTo(noise(1, 10));
    }

    /** Each transaction takes bytes from one tape to another, or exchanges two, so the total is the same at every moment. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void checkpointsAndSpillsAmongWritersNeitherLoseNorRepeatAChange(boolean isLogged) {
        int tapes = 60;
        int length = 30_000;
        Store store = open(onFaultyDisk(isLogged ? Durability.BACKGROUND_SYNC : Durability.NONE)
                .objectType(type));
        try (StoreSession session = store.openSession()) {
            IntStream.range(0, tapes).forEach(number -> Tape.append(session, key(number), new byte[length]));
        }
        long seed = seeded("objects among checkpoints").nextLong();
        AtomicBoolean isOver = new AtomicBoolean();
        Task<?> writers = Task.run(() -> Task.inParallel(3, number -> {
            SplittableRandom random = new SplittableRandom(seed + number);
            try (StoreSession session = store.openSession()) {
                while (!isOver.get()) {
                    int from = random.nextInt(random.nextInt(8) == 0 ? tapes : 6);
                    exchange(store, session, key(from), key((from + random.nextInt(1, 6)) % tapes), random.nextInt(40));
                }
            }
        }));
        try {
            for (int round = 0; round < Integer.getInteger("rounds", 12); round++) {
                store.checkpoint();
                try (Store recovered = recover();
                        StoreSession session = recovered.openSession()) {
                    assertThat(recovered.size()).isEqualTo(tapes);
                    assertThat(IntStream.range(0, tapes)
                                    .map(number -> Tape.at(session, key(number)).length)
                                    .sum())
                            .isEqualTo(tapes * length);
                }
            }
        } finally {
            isOver.set(true);
            writers.join();
        }
    }

    private void exchange(Store store, StoreSession session, Slice from, Slice to, int count) {
        Slice aside = Slice.of("aside " + from);
        session.transaction().writes(from).writes(to).writes(aside).run(() -> {
            if (count < 4) {
                session.move(from, store, aside);
                session.move(to, store, from);
                session.move(aside, store, to);
            } else {
                session.shrink(from, type, (tape, log) -> tape.splice(0, count, new byte[0], log));
                Tape.append(session, to, new byte[count]);
            }
        });
    }

    private Store recover() {
        return open(small().device(disk.afterPowerLoss())
                .durability(Durability.NONE)
                .objectType(type));
    }
}
