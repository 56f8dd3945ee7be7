package dev.pyrope.durability;

import static dev.pyrope.durability.Records.batch;
import static dev.pyrope.testing.Data.bytesAt;
import static dev.pyrope.testing.Data.key;
import static dev.pyrope.testing.Data.put;
import static dev.pyrope.testing.Data.textAt;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.fail;

import dev.pyrope.Durability;
import dev.pyrope.Slice;
import dev.pyrope.StorageException;
import dev.pyrope.Store;
import dev.pyrope.StoreSession;
import dev.pyrope.WouldBlockException;
import dev.pyrope.internal.file.FileKind;
import dev.pyrope.testing.Add;
import dev.pyrope.testing.TappedDevice.Action;
import dev.pyrope.testing.TappedDevice.Hold;
import dev.pyrope.testing.Task;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Each test starts with three times the memory in files, so that the first keys are cold. */
class ColdReadTest extends DeviceFixture {
    private static final int[] FAR_APART = {0, 200, 400, 600, 800, 1000, 1200, 1400};

    private final Records records = new Records(3000, 1000);
    private Store store;
    private StoreSession session;

    @BeforeEach
    void fill() {
        store = open(onFiles().durability(Durability.NONE).indexSize(1 << 16));
        session = store.openSession();
        records.writeTo(store);
    }

    @Test
    void theReadCacheSparesTheDevice() {
        checkFarApart();
        long reads = store.stats().deviceReads();
        long calls = device.count(Action.READ, FileKind.LOG);

        for (int round = 0; round < 10; round++) {
            checkFarApart();
        }

        assertThat(reads).isGreaterThanOrEqualTo(FAR_APART.length);
        assertThat(device.count(Action.READ, FileKind.LOG)).isEqualTo(calls);
        assertThat(store.stats().readCacheHits()).isGreaterThanOrEqualTo(10L * FAR_APART.length);
        assertThat(store.stats().readCacheBytes()).isPositive();
    }

    @Test
    void aSingleReadStaysOnTheCallersThread() {
        Thread caller = Thread.currentThread();
        AtomicInteger own = new AtomicInteger();
        device.tap(call -> own.addAndGet(Thread.currentThread().equals(caller) ? 1 : 0));

        records.check(session, 0);

        assertThat(own).hasPositiveValue();
    }

    @Test
    void prefetchOverlapsItsReadsAndLeavesNoneForLater() {
        Task<?> prefetch;
        try (Hold reads = holdReads()) {
            prefetch = Task.run(() -> session.prefetch(batch(session, FAR_APART)));
            reads.awaitCalls(4);
            prefetch.assertWaiting();
        }
        prefetch.join();
        long calls = device.count(Action.READ, FileKind.LOG);

        checkFarApart();

        assertThat(device.count(Action.READ, FileKind.LOG)).isEqualTo(calls);
    }

    @Test
    void tryPrefetchNeverWaitsAndSaysOnceWhenABatchCanGoOn() {
        AtomicInteger arrivals = new AtomicInteger();
        try (Hold reads = holdReads()) {
            assertThat(session.tryPrefetch(batch(session, FAR_APART), arrivals::incrementAndGet))
                    .isFalse();
            reads.awaitCalls(1);
            assertThat(arrivals).hasValue(0);
        }
        Task.await(() -> arrivals.get() > 0);

        assertThat(session.tryPrefetch(batch(session, FAR_APART), () -> fail("nothing was to be read")))
                .isTrue();
        assertThat(session.tryBatch(this::checkFarApart, () -> {})).isTrue();
        store.close();
        assertThat(arrivals).hasValue(1);
    }

    @Test
    void aBatchIsRefusedAColdKeyAndNothingChanges() {
        List<Runnable> operations = List.of(
                () -> session.read(key(0), value -> fail("read")),
                () -> put(session, key(200), "new"),
                () -> session.modify(key(400), new Add(1)),
                () -> session.delete(key(600)),
                () -> session.transaction().writes(key(2999)).writes(key(800)).run(() -> {
                    session.delete(key(2999));
                    session.delete(key(800));
                }));

        try (Hold reads = holdReads()) {
            for (Runnable operation : operations) {
                assertThatExceptionOfType(WouldBlockException.class)
                        .as("operation %d", operations.indexOf(operation))
                        .isThrownBy(() -> session.tryBatch(operation, () -> {}));
            }
        }

        records.checkAllIn(store);
    }

    @Test
    void aReadThatTheDeviceHoldsUpStopsNobodyAndUndoesNothing() {
        Task<byte[]> slow;
        try (Hold first = holdOneRead()) {
            slow = Task.call(() -> bytesAt(store.openSession(), key(0)));
            first.awaitCalls(1);

            records.check(session, 1);
            put(session, key(0), "newer");
            records.writeTo(store.keyspace("enough to make it cold again"));
            store.checkpoint();
        }

        assertThat(slow.join()).isIn(records.value(0), Slice.of("newer").array());
        assertThat(textAt(session, key(0))).isEqualTo("newer");
    }

    @Test
    void aBatchDoesNotWaitForATransactionThatWaitsForTheDevice() {
        store.upsert(key(0).array(), new byte[MEMORY / 8]); // too large to be prefetched
        records.writeTo(store.keyspace("enough to make it cold"));
        List<Runnable> writes = List.of(
                () -> put(session, key(-1), "new"),
                () -> session.transaction().writes(key(-1)).run(() -> put(session, key(-1), "new")));
        StoreSession slow = store.openSession();
        AtomicBoolean hasLocks = new AtomicBoolean();
        Task<?> transaction;
        try (Hold reads = device.hold(call -> call.action() == Action.READ && hasLocks.get())) {
            transaction = Task.run(() -> slow.transaction()
                    .reads(key(0))
                    .reads(key(-1))
                    .run(() -> {
                        hasLocks.set(true);
                        assertThat(bytesAt(slow, key(0))).hasSize(MEMORY / 8);
                    }));
            reads.awaitCalls(1);

            for (Runnable write : writes) {
                assertThatExceptionOfType(WouldBlockException.class)
                        .isThrownBy(() -> session.tryBatch(write, () -> {}));
            }
            session.transaction()
                    .reads(key(-1))
                    .run(() -> assertThat(bytesAt(session, key(-1))).isNull());
        }
        transaction.join();
    }

    @Test
    void aModifyThatTheDeviceHoldsUpAppliesToTheNewestValue() {
        Task<?> slow;
        try (Hold first = holdOneRead()) {
            slow = Task.run(() -> store.openSession().modify(key(0), new Add(1)));
            first.awaitCalls(1);

            session.modify(key(0), new Add(10));
            records.writeTo(store.keyspace("enough to make it cold again"));
        }
        slow.join();

        ByteBuffer expected = ByteBuffer.wrap(records.value(0)).order(ByteOrder.LITTLE_ENDIAN);
        assertThat(ByteBuffer.wrap(bytesAt(session, key(0)))).isEqualTo(expected.putLong(0, expected.getLong(0) + 11));
    }

    @Test
    void aPrefetchThatArrivesLateBringsNoDeletedKeyBack() {
        CompletableFuture<Void> arrived = new CompletableFuture<>();
        try (Hold first = holdOneRead()) {
            session.tryPrefetch(batch(session, 0), () -> arrived.complete(null));
            first.awaitCalls(1);
            assertThat(session.delete(key(0))).isTrue();
        }
        arrived.join();

        assertThat(bytesAt(session, key(0))).isNull();
        assertThat(store.size()).isEqualTo(records.count() - 1);
    }

    @Test
    void aReadOutlivesTheDeletionOfItsSegment() throws IOException {
        String oldest = device.segments().stream()
                .filter(FileKind.LOG::names)
                .findFirst()
                .orElseThrow();
        Task<?> slow;
        try (Hold first = holdOneRead()) {
            slow = Task.run(() -> records.check(store.openSession(), 0));
            first.awaitCalls(1);
            while (device.segments().contains(oldest)) {
                records.writeTo(store.keyspace("garbage"));
                store.checkpoint();
            }
        }

        slow.join();
    }

    @Test
    void aFailedReadFailsOnlyItsOperation() {
        device.tap(call -> {
            if (call.action() == Action.READ) {
                throw new IOException("Input/output error");
            }
        });
        session.prefetch(batch(session, FAR_APART));

        assertThatExceptionOfType(StorageException.class)
                .isThrownBy(() -> session.delete(key(0)))
                .withMessageContaining("Input/output error");

        device.tap(call -> {});
        records.checkAllIn(store);
        assertThat(session.delete(key(0))).isTrue();
    }

    @Test
    void aPrefetchEndsThoughTheStoreIsClosedMeanwhile() {
        AtomicInteger arrivals = new AtomicInteger();
        Task<?> closing;
        try (Hold reads = holdReads()) {
            session.tryPrefetch(batch(session, FAR_APART), arrivals::incrementAndGet);
            reads.awaitCalls(1);
            closing = Task.run(store::close);
        }
        closing.join();

        Task.await(() -> arrivals.get() == 1);
    }

    private void checkFarApart() {
        for (int number : FAR_APART) {
            records.check(session, number);
        }
    }

    private Hold holdReads() {
        return device.hold(call -> call.action() == Action.READ);
    }

    private Hold holdOneRead() {
        AtomicBoolean isTaken = new AtomicBoolean();
        return device.hold(call -> call.action() == Action.READ && !isTaken.getAndSet(true));
    }
}
