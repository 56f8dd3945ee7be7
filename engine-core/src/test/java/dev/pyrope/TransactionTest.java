package dev.pyrope;

import static dev.pyrope.testing.Data.bytes;
import static dev.pyrope.testing.Data.key;
import static dev.pyrope.testing.Data.numberAt;
import static dev.pyrope.testing.Data.put;
import static dev.pyrope.testing.Data.scanKeys;
import static dev.pyrope.testing.Data.text;
import static dev.pyrope.testing.Data.textAt;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.pyrope.testing.Add;
import dev.pyrope.testing.Pause;
import dev.pyrope.testing.StoreFixture;
import dev.pyrope.testing.Task;
import java.util.stream.IntStream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TransactionTest extends StoreFixture {
    private final Slice a = Slice.of("a");
    private final Slice b = Slice.of("b");

    @Test
    void theBodyRunsOnceAndSeesItsOwnWrites() {
        put(session, b, "read only");

        assertThat(session.transaction().writes(a).reads(b).run(() -> {
                    put(session, a, textAt(session, b));
                    assertThat(session.delete(a)).isTrue();
                    session.modify(a, new Add(1));
                    assertThat(numberAt(session, a)).isOne();
                }))
                .isTrue();

        assertThat(numberAt(session, a)).isOne();
        assertNothingIsHeld(a, b);
    }

    @Test
    void aKeyMayBeDeclaredRepeatedlyAndTheStrongerUseWins() {
        session.transaction().reads(a).writes(a).reads(a).writes(b).writes(b).run(() -> {
            put(session, a, "a");
            put(session, b, "b");
        });

        assertThat(store.size()).isEqualTo(2);
        assertNothingIsHeld(a, b);
    }

    @Test
    void thousandsOfKeysMayShareBucketsAndOneSlice() {
        Slice reused = new Slice();
        Transaction transaction = session.transaction();
        IntStream.range(0, 5000).forEach(i -> transaction.writes(reused.wrap(key(i).array())));

        transaction.run(() -> IntStream.range(0, 5000).forEach(i -> session.modify(key(i), new Add(i))));

        IntStream.range(0, 5000)
                .forEach(i -> assertThat(numberAt(session, key(i))).isEqualTo(i));
    }

    /** The index is one bucket, so holding a key's lock is not enough. */
    @Test
    void theBodyMayUseKeysOnlyAsDeclared() {
        Slice undeclared = Slice.of("undeclared");
        put(session, b, "old");

        session.transaction()
                .writes(a)
                .reads(b)
                .run(() -> assertAllRefused(
                        () -> textAt(session, undeclared),
                        () -> put(session, undeclared, "new"),
                        () -> put(session, b, "new"),
                        () -> session.modify(b, new Add(1)),
                        () -> session.delete(b),
                        () -> scanKeys(session, 10),
                        session::clear,
                        () -> session.swap(store.keyspace("other"))));

        assertThat(textAt(session, b)).isEqualTo("old");
        assertThat(store.size()).isOne();
    }

    @Test
    void aKeyBelongsToTheKeyspaceSelectedWhenItWasDeclared() {
        Keyspace other = store.keyspace("other");
        Transaction transaction = session.transaction().writes(a);
        session.select(other);

        transaction.writes(b).run(() -> {
            put(session, b, "other");
            assertAllRefused(() -> put(session, a, "other"));
            session.select(store);
            put(session, a, "zero");
        });

        assertThat(text(store.read(bytes("a")))).isEqualTo("zero");
        assertThat(text(other.read(bytes("b")))).isEqualTo("other");
    }

    @Test
    void declaredKeysOutliveAClearThatComesBeforeTheRun() {
        put(session, a, "old");
        Transaction transaction = session.transaction().writes(a);
        store.clear();

        transaction.run(() -> session.modify(a, new Add(1)));

        assertThat(numberAt(session, a)).isOne();
    }

    @Test
    void aTransactionInheritsNothingFromTheOneBefore() {
        session.transaction().writes(a).exclusive().run(() -> {});
        session.transaction().writes(b).run(() -> assertAllRefused(() -> put(session, a, "new")));

        assertThat(store.size()).isZero();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theBodyCannotUseAnotherSessionNorCloseAnything(boolean exclusive) {
        StoreSession other = store.openSession();
        Transaction transaction = session.transaction().writes(a);

        (exclusive ? transaction.exclusive() : transaction)
                .run(() -> assertAllRefused(
                        () -> textAt(other, a),
                        () -> other.transaction().writes(b).run(() -> {}),
                        () -> other.tryBatch(() -> {}, () -> {}),
                        () -> store.read(bytes("a")),
                        store::clear,
                        session::close,
                        store::close));

        assertNothingIsHeld(a, b);
    }

    @Test
    void aCallbackCannotStartATransaction() {
        put(session, a, "value");

        session.read(
                a,
                value -> assertAllRefused(
                        () -> session.transaction().writes(b).run(() -> {}),
                        () -> session.transaction().exclusive().run(() -> {})));

        assertNothingIsHeld(a, b);
    }

    @Test
    void aTransactionCannotRunOnceItsSessionIsClosed() {
        Transaction transaction = session.transaction().writes(a);
        session.close();

        assertAllRefused(() -> transaction.run(() -> {}));
    }

    @Test
    void whatTheBodyWroteBeforeItThrewIsKept() {
        assertThatExceptionOfType(ArithmeticException.class)
                .isThrownBy(() -> session.transaction().writes(a).reads(b).run(() -> {
                    put(session, a, "kept");
                    throw new ArithmeticException();
                }));

        assertThat(textAt(session, a)).isEqualTo("kept");
        assertNothingIsHeld(a, b);
    }

    @Test
    void anInnerTransactionIsPartOfTheOuterOne() {
        session.transaction().writes(a).reads(b).run(() -> {
            assertThat(session.transaction().writes(a).run(() -> session.modify(a, new Add(1))))
                    .isTrue();
            assertAllRefused(
                    () -> session.transaction().writes(b).run(() -> put(session, b, "new")),
                    () -> session.transaction().reads(key(1)).run(() -> textAt(session, key(1))),
                    () -> session.transaction().exclusive().run(session::clear));
            session.modify(a, new Add(1));
            assertThat(textAt(session, b)).isNull();
        });

        assertThat(numberAt(session, a)).isEqualTo(2);
        assertNothingIsHeld(a, b);
    }

    @Test
    void nobodySeesAWrittenKeyUntilTheBodyEnds() {
        Task<?> reader;
        try (Pause halfway =
                Pause.during(pause -> session.transaction().writes(a).run(() -> {
                    session.transaction().writes(a).run(() -> put(session, a, "half"));
                    pause.run();
                    put(session, a, "whole");
                }))) {
            reader = elsewhere(other -> assertThat(textAt(other, a)).isEqualTo("whole"))
                    .assertWaiting();
        }
        reader.join();
    }

    @Test
    void readersShareAKeyAndKeepAWriterOutEvenIfItIsAbsent() {
        Task<?> writer;
        try (Pause reading =
                Pause.during(pause -> session.transaction().reads(a).run(pause))) {
            elsewhere(other -> other.transaction()
                            .reads(a)
                            .run(() -> assertThat(textAt(other, a)).isNull()))
                    .join();
            writer = elsewhere(other -> put(other, a, "new")).assertWaiting();
        }
        writer.join();

        assertThat(textAt(session, a)).isEqualTo("new");
    }

    @Test
    void closingTheStoreWaitsForTheWholeBody() {
        Task<?> closing;
        try (Pause running =
                Pause.during(pause -> session.transaction().writes(a).run(() -> {
                    pause.run();
                    put(session, a, "in time");
                }))) {
            closing = Task.run(store::close).assertWaiting();
        }
        closing.join();
    }

    @Test
    void noKeyExpiresDuringTheBody() {
        long start = clock.millis();
        session.upsert(a, Slice.of("value"), start + 10);

        session.transaction().reads(a).run(() -> {
            assertThat(textAt(session, a)).isEqualTo("value");
            clock.advance(5000);
            assertThat(session.now()).isEqualTo(start);
            assertThat(textAt(session, a)).isEqualTo("value");
        });

        assertThat(textAt(session, a)).isNull();
    }

    @Test
    void aNegativeReservationIsRefused() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> session.transaction().reserve(-1, 0));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> session.transaction().reserve(0, -1));
    }

    private static void assertAllRefused(ThrowingCallable... calls) {
        assertThat(calls).allSatisfy(assertThatIllegalStateException()::isThrownBy);
    }
}
