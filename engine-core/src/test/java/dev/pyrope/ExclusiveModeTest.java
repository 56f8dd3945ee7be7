package dev.pyrope;

import static dev.pyrope.testing.Data.MIB;
import static dev.pyrope.testing.Data.bytes;
import static dev.pyrope.testing.Data.key;
import static dev.pyrope.testing.Data.numberAt;
import static dev.pyrope.testing.Data.put;
import static dev.pyrope.testing.Data.scanKeys;
import static dev.pyrope.testing.Data.text;
import static dev.pyrope.testing.Data.textAt;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.fail;

import dev.pyrope.testing.Add;
import dev.pyrope.testing.Pause;
import dev.pyrope.testing.StoreFixture;
import dev.pyrope.testing.Task;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** {@link Transaction#exclusive}, and how {@link Session#tryBatch} avoids waiting for it. */
class ExclusiveModeTest extends StoreFixture {

    private final Slice a = Slice.of("a");

    @Test
    void theBodyMayDoAnything() {
        Keyspace other = store.keyspace("other");

        session.transaction().exclusive().run(() -> {
            put(session, a, "swapped away");
            session.swap(other);
            put(session, key(1), "cleared");
            session.clear();
            session.transaction().writes(key(2)).run(() -> put(session, key(2), "inner"));
            session.transaction().exclusive().run(() -> put(session, key(3), "inner"));
            assertThat(scanKeys(session, 10)).containsExactlyInAnyOrder("key:2", "key:3");
        });

        assertThat(text(other.read(bytes("a")))).isEqualTo("swapped away");
        assertNothingIsHeld(a);
    }

    @Test
    void theBodyMayWriteManyKeysIntoASmallIndex() {
        session.transaction()
                .exclusive()
                .run(() -> IntStream.range(0, 5000).forEach(i -> session.modify(key(i), new Add(i))));

        IntStream.range(0, 5000)
                .forEach(i -> assertThat(numberAt(session, key(i))).isEqualTo(i));
    }

    @Test
    void everyOtherSessionWaitsUntilItEnds() {
        List<Consumer<StoreSession>> operations = List.of(
                other -> assertThat(textAt(other, a)).isEqualTo("whole"),
                other -> put(other, key(1), "value"),
                other -> scanKeys(other, 10),
                other -> other.transaction().reads(key(2)).run(() -> {}),
                other -> other.transaction().exclusive().run(() -> {}),
                other -> store.keyspace("other").clear());
        List<Task<Object>> waiting;
        try (Pause halfway =
                Pause.during(pause -> session.transaction().exclusive().run(() -> {
                    session.transaction().exclusive().run(() -> put(session, a, "half"));
                    pause.run();
                    put(session, a, "whole");
                }))) {
            waiting = operations.stream()
                    .map(this::elsewhere)
                    .map(Task::assertWaiting)
                    .toList();
        }
        waiting.forEach(Task::join);
    }

    @Test
    void itWaitsForARunningTransactionToFinish() {
        Task<?> exclusive;
        try (Pause running =
                Pause.during(pause -> session.transaction().writes(a).run(() -> {
                    pause.run();
                    put(session, a, "whole");
                }))) {
            exclusive = elsewhere(other -> other.transaction()
                            .exclusive()
                            .run(() -> assertThat(textAt(other, a)).isEqualTo("whole")))
                    .assertWaiting();
        }
        exclusive.join();
    }

    @Test
    void noKeyExpiresDuringABodyThatHasToMakeRoom() {
        session.upsert(a, Slice.of("value"), clock.millis() + 10);

        session.transaction().exclusive().run(() -> {
            assertThat(textAt(session, a)).isEqualTo("value");
            clock.advance(5000);
            assertThatExceptionOfType(StoreFullException.class)
                    .isThrownBy(() -> session.upsert(key(1), Slice.of(new byte[16 * MIB])));
            assertThat(textAt(session, a)).isEqualTo("value");
        });
    }

    @Test
    void countsAndNamesNeverWait() {
        store.upsert(bytes("a"), bytes("value"), Duration.ofHours(1));
        try (Pause exclusive = holdTheStore()) {
            assertThat(store.size()).isOne();
            assertThat(store.expiringSize()).isOne();
            assertThat(store.stats().keys()).isOne();
            assertThat(store.keyspace("new").size()).isZero();
        }
    }

    @Test
    void aBodyThatThrowsGivesTheStoreBack() {
        assertThatExceptionOfType(ArithmeticException.class)
                .isThrownBy(() -> session.transaction().exclusive().run(() -> {
                    throw new ArithmeticException();
                }));

        assertNothingIsHeld(a);
    }

    @Test
    void anInterruptDoesNotEndTheWait() {
        Task<?> waiter;
        try (Pause exclusive = holdTheStore()) {
            waiter = elsewhere(other -> {
                        put(other, a, "written");
                        assertThat(Thread.interrupted()).isTrue();
                    })
                    .assertWaiting();
            waiter.interrupt();
            waiter.assertWaiting();
        }
        waiter.join();
    }

    @Test
    void aRefusedBatchIsToldOnceWhenToTryAgain() {
        StoreSession other = store.openSession();
        AtomicInteger calls = new AtomicInteger();
        try (Pause exclusive = holdTheStore()) {
            for (int i = 0; i < 3; i++) {
                assertThat(other.tryBatch(() -> fail("ran during exclusive mode"), calls::incrementAndGet))
                        .isFalse();
            }
            assertThat(calls).hasValue(0);
        }
        Task.await(() -> calls.get() == 3);

        runWhenAvailable(other, () -> put(other, a, "value"));
        assertNothingIsHeld(a);
        assertThat(calls).hasValue(3);
    }

    @Test
    void aWakeUpThatThrowsHarmsNobodyElse() {
        StoreSession other = store.openSession();
        CompletableFuture<Void> woken = new CompletableFuture<>();
        try (Pause exclusive = holdTheStore()) {
            other.tryBatch(() -> {}, () -> {
                throw new ArithmeticException("thrown on purpose");
            });
            other.tryBatch(() -> {}, () -> woken.complete(null));
        }

        woken.join();
        assertNothingIsHeld(a);
    }

    @Test
    void aBatchThatHasBegunGoesOnWhileExclusiveModeIsAwaited() {
        Task<?> exclusive;
        try (Pause inBatch = Pause.during(pause -> runWhenAvailable(session, () -> {
            pause.run();
            session.transaction().writes(a).run(() -> put(session, a, "from the batch"));
        }))) {
            exclusive = elsewhere(other -> other.transaction()
                            .exclusive()
                            .run(() -> assertThat(textAt(other, a)).isEqualTo("from the batch")))
                    .assertWaiting();
        }
        exclusive.join();
    }

    /** The exclusive bodies read and write in two steps, so any overlap loses a count; a lost wake-up hangs. */
    @Test
    void batchesOperationsAndExclusiveBodiesNeverOverlapNorMissAWakeUp() {
        session.modify(a, new Add(0));
        Task.inParallel(6, thread -> {
            try (StoreSession own = store.openSession()) {
                for (int i = 0; i < 1000; i++) {
                    switch (thread % 3) {
                        case 0 -> own.modify(a, new Add(1));
                        case 1 -> runWhenAvailable(own, () -> own.modify(a, new Add(1)));
                        default ->
                            own.transaction().exclusive().run(() -> {
                                long seen = numberAt(own, a);
                                Task.letOthersRun();
                                own.upsert(a, Slice.of(Codec.int64().encode(seen + 1)));
                            });
                    }
                    Task.letOthersRun();
                }
            }
        });

        assertThat(numberAt(session, a)).isEqualTo(6000);
    }

    private Pause holdTheStore() {
        return Pause.during(pause -> session.transaction().exclusive().run(pause));
    }

    private static void runWhenAvailable(Session session, Runnable body) {
        while (true) {
            CompletableFuture<Void> available = new CompletableFuture<>();
            if (session.tryBatch(body, () -> available.complete(null))) {
                return;
            }
            available.join();
        }
    }
}
