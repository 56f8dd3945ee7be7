package dev.pyrope.durability;

import static dev.pyrope.testing.Data.MIB;
import static dev.pyrope.testing.Data.key;
import static dev.pyrope.testing.Data.seeded;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.Durability;
import dev.pyrope.Slice;
import dev.pyrope.Store;
import dev.pyrope.StoreSession;
import dev.pyrope.internal.file.FileKind;
import dev.pyrope.testing.Stamp;
import dev.pyrope.testing.TappedDevice.Action;
import dev.pyrope.testing.TappedDevice.Hold;
import dev.pyrope.testing.Task;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** A store that holds more than its memory. */
class SpillTest extends DeviceFixture {
    @Test
    void theSmallestBudgetHoldsTenTimesItselfWithDefaultSettings() {
        int budget = 16_000_000;
        Records records = new Records(budget * 10 / 10_000, 10_000);
        try (Store store = Store.builder().memory(budget).directory(directory).open()) {
            Task<?> writing = Task.run(() -> records.writeTo(store));
            Task.await(() -> {
                assertThat(store.stats().memoryUsed()).isLessThanOrEqualTo(budget);
                return writing.isDone();
            });
            writing.join();
        }

        Store reopened = open(Store.builder().memory(budget).directory(directory));
        records.checkAllIn(reopened);
        assertThat(reopened.stats().memoryUsed()).isLessThanOrEqualTo(budget);
    }

    @ParameterizedTest(name = "{0} values of {1} bytes, compression {2}")
    @CsvSource({"25000, 8, false", "200, 20000, true", "12, 300000, false"})
    void valuesOfAnySizeComeBackWithMoreMemoryAndWithLess(int count, int length, boolean compression) {
        Records records = new Records(count, length);
        try (Store store = onFiles().compression(compression).open()) {
            records.writeTo(store);
        }
        try (Store larger = onFiles().memory(32 * MIB).pageSize(MIB).open()) {
            records.checkAllIn(larger);
            records.rewritten().writeTo(larger);
        }

        records.rewritten().checkAllIn(open(onFiles()));
    }

    @ParameterizedTest
    @EnumSource
    void aSlowDeviceSlowsWritersAndFailsNone(Durability mode) {
        Store store = open(onFaultyDisk(mode));
        Records records = new Records(4000, 1000);
        Task<?> plain;
        Task<?> transactional;
        try (Hold appends = device.hold(call -> call.action() == Action.APPEND)) {
            plain = Task.run(() -> records.writeTo(store));
            transactional = Task.run(() -> {
                StoreSession session = store.keyspace("other").openSession();
                for (int i = 0; i < records.count(); i++) {
                    int number = i;
                    session.transaction()
                            .writes(key(number))
                            .run(() -> session.upsert(key(number), Slice.of(records.value(number))));
                }
            });
            appends.awaitCalls(1);
            plain.assertWaiting();
            transactional.assertWaiting();
            assertThat(store.stats().memoryUsed()).isLessThanOrEqualTo(MEMORY);
        }
        plain.join();
        transactional.join();

        records.checkAllIn(store);
        records.checkAllIn(store.keyspace("other"));
    }

    @Test
    void anInterruptFailsNothingAndIsLeftPending() {
        Records records = new Records(3000, 1000);
        Task<Boolean> interrupted = Task.call(() -> {
            Thread.currentThread().interrupt();
            try (Store store = onFiles().open()) {
                records.writeTo(store);
                store.sync();
                records.checkAllIn(store);
                store.checkpoint();
                store.backup(directory.resolve("backup"));
                store.setDurability(Durability.ALWAYS_SYNC);
                new Records(3, 1000).writeTo(store);
            }
            try (Store store = onFiles().open()) {
                StoreSession session = store.openSession();
                session.prefetch(Records.batch(session, 100, 500, 900));
                records.checkAllIn(store);
            }
            return Thread.currentThread().isInterrupted();
        });

        assertThat(interrupted.join()).isTrue();
    }

    /** Each key has one writer, whose versions only rise, so nobody may see one older than was there before it began. */
    @Test
    void scansAndReadsSeeEachKeyOnceAndNeverAnOlderValueWhileRecordsMove() {
        SplittableRandom random = seeded("scansAndReadsSeeEachKeyOnceAndNeverAnOlderValueWhileRecordsMove");
        int keys = 4000;
        Store store = open(onFaultyDisk(Durability.CHECKPOINTS));
        AtomicIntegerArray versions = new AtomicIntegerArray(keys);
        StoreSession writer = store.openSession();
        IntStream.range(0, keys).forEach(owner -> writer.upsert(key(owner), new Stamp(owner, 0, 600).toSlice()));
        AtomicBoolean stop = new AtomicBoolean();
        SplittableRandom choices = random.split();
        Task<?> writing = Task.run(() -> {
            while (!stop.get()) {
                int owner = random.nextInt(keys / 2) * 2;
                Stamp next = new Stamp(owner, versions.get(owner) + 1, random.nextInt(Stamp.MIN_LENGTH, 1200));
                writer.upsert(key(owner), next.toSlice());
                versions.set(owner, next.version());
                clock.advance(1);
            }
        });

        try (StoreSession session = store.openSession()) {
            for (int scans = 0; scans < 3 || device.count(Action.DELETE, FileKind.LOG) < 10; scans++) {
                int[] floor = IntStream.range(0, keys).map(versions::get).toArray();
                int[] visits = new int[keys];
                long cursor = 0;
                do {
                    cursor = session.scan(cursor, 20, (key, value) -> {
                        int owner = Integer.parseInt(key.toString().substring("key:".length()));
                        visits[owner]++;
                        checkNotOlder(Stamp.verify(owner, value), floor[owner]);
                    });
                    int owner = choices.nextInt(keys);
                    int version = versions.get(owner);
                    assertThat(session.read(key(owner), value -> checkNotOlder(Stamp.verify(owner, value), version)))
                            .isTrue();
                } while (cursor != 0);
                assertThat(visits).containsOnly(1);
                assertThat(writing.isDone()).isFalse();
            }
        } finally {
            stop.set(true);
            writing.join();
        }
    }

    private static void checkNotOlder(Stamp found, int version) {
        if (found.version() < version) {
            throw new AssertionError("Found " + found + " after version " + version + " was written");
        }
    }
}
