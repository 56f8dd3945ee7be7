package dev.pyrope.contract;

import static dev.pyrope.testing.Data.key;
import static dev.pyrope.testing.Data.noise;
import static dev.pyrope.testing.Data.numberAt;
import static dev.pyrope.testing.Data.put;
import static dev.pyrope.testing.Data.scanKeys;
import static dev.pyrope.testing.Data.textAt;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pyrope.KeyBatch;
import dev.pyrope.MutableValue;
import dev.pyrope.Session;
import dev.pyrope.Shape;
import dev.pyrope.Slice;
import dev.pyrope.Value;
import dev.pyrope.testing.Add;
import dev.pyrope.testing.Pause;
import dev.pyrope.testing.Task;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** No misuse crashes the JVM, leaks a lock or damages the store. */
abstract class MisuseRules extends Rules {
    MisuseRules(SessionContract contract) {
        super(contract);
    }

    @Test
    void aClosedSessionRefusesEverythingAndMayBeClosedAgain() {
        List<ThrowingCallable> operations = operationsOf(session);
        session.close();
        session.close();
        assertAllRefused(operations);
        assertAllRefused(List.of(session::size, session::now));
        assertStoreWorks();
    }

    @Test
    void aClosedStoreRefusesEverythingAndMayBeClosedAgain() {
        store("old");
        List<ThrowingCallable> operations = operationsOf(session);
        engine.closer().run();
        assertAllRefused(operations);
        assertAllRefused(List.of(session::size, session::now, this::openSession));
        session.close();
    }

    @Test
    void closingTheStoreWaitsForARunningCallback() {
        store("old");
        Task<?> closing;
        try (Pause reading = Pause.during(pause -> session.read(key, value -> {
            pause.run();
            assertThat(Stored.of(value)).isEqualTo(new Stored("old"));
        }))) {
            closing = Task.run(engine.closer()).assertWaiting();
        }
        closing.join();
    }

    @Test
    void closingTheStoreStopsBusyThreadsWithAnException() {
        AtomicLong operations = new AtomicLong();
        Task<?> closing = Task.run(() -> {
            Task.await(() -> operations.get() > 20_000);
            engine.closer().run();
        });
        Task.inParallel(
                4,
                thread -> assertThatIllegalStateException().isThrownBy(() -> {
                    Session own = openSession();
                    while (true) {
                        int number = (int) (operations.incrementAndGet() % 3000);
                        byte[] value = noise(number, number % 100 == 0 ? 9000 : number % 300);
                        own.upsert(key(number), Slice.of(value));
                        own.read(
                                key(number),
                                found -> assertThat(found.toByteArray()).isEqualTo(value));
                        own.delete(key(number / 2));
                        own.scan((long) number << 50, 1, (name, found) -> found.toByteArray());
                    }
                }));
        closing.join();
    }

    @ParameterizedTest
    @EnumSource
    void aKeptViewIsDead(Step step) {
        AtomicReference<Object> kept = new AtomicReference<>();
        at(step, kept::set);
        assertAllRefused(usesOf(kept.get()));
        assertStoreWorks();
        engine.closer().run();
        assertAllRefused(usesOf(kept.get()));
    }

    @ParameterizedTest
    @EnumSource
    void aViewIsDeadOnAnotherThread(Step step) {
        at(step, view -> Task.run(() -> assertAllRefused(usesOf(view))).join());
        assertStoreWorks();
    }

    @Test
    void aDeadViewCannotBeCopiedFrom() {
        AtomicReference<Object> kept = new AtomicReference<>();
        store("old");
        try (Session other = openSession()) {
            other.read(key, kept::set);
        }
        Script copying = new Script().updates(value -> value.putBytes(0, (Value) kept.get(), 0, 1));
        assertThatIllegalStateException().isThrownBy(() -> session.modify(key, copying));
    }

    @ParameterizedTest
    @EnumSource(names = {"READ", "VISIT", "NEEDS_COPY_OLD", "COPY_OLD", "AFTER"})
    void aReadOnlyViewCannotBeCastIntoWriting(Step step) {
        at(
                step,
                view -> assertThatThrownBy(() -> ((MutableValue) view).putByte(0, (byte) '!'))
                        .isInstanceOfAny(ClassCastException.class, IllegalStateException.class));
        assertThat(stored().text()).doesNotContain("!");
    }

    @ParameterizedTest
    @EnumSource
    void whatACallbackThrowsReachesTheCallerAndLeaksNothing(Step step) {
        Error thrown = new StackOverflowError();
        AtomicReference<Object> kept = new AtomicReference<>();
        assertThatThrownBy(() -> at(step, view -> {
                    kept.set(view);
                    throw thrown;
                }))
                .isSameAs(thrown);
        assertAllRefused(usesOf(kept.get()));
        Stored zeroed = new Stored("\0\0\0");
        switch (step) {
            case AFTER -> assertThat(stored()).isEqualTo(zeroed);
            case WRITER_OVER_OLD -> assertThat(stored()).isIn(zeroed, new Stored("old"));
            default -> assertThat(stored()).isEqualTo(step.needsAbsentKey() ? null : new Stored("old"));
        }
        assertStoreWorks();
    }

    @Test
    void whatWasWrittenInPlaceBeforeAThrowIsKept() {
        store("old", soon, 9);
        Script script = new Script().updates(value -> {
            value.putByte(0, (byte) 'O');
            value.tryResize(2);
            value.trySetExpiresAt(soon + 1);
            throw new ArithmeticException();
        });
        assertThatThrownBy(() -> session.modify(key, script)).isInstanceOf(ArithmeticException.class);
        assertThat(stored()).isEqualTo(new Stored("Ol", soon + 1, 9));
    }

    @Test
    void whatABatchThrowsReachesTheCallerAndLeaksNothing() {
        Runnable body = () -> {
            store("kept");
            throw new ArithmeticException();
        };
        assertThatThrownBy(() -> session.tryBatch(body, () -> {})).isInstanceOf(ArithmeticException.class);
        assertThat(stored()).isEqualTo(new Stored("kept"));
        assertStoreWorks();
    }

    @ParameterizedTest
    @EnumSource
    void aCallbackCannotCallIntoTheStoreThroughAnySession(Step step) {
        List<ThrowingCallable> operations = new ArrayList<>(operationsOf(session));
        operations.addAll(operationsOf(openSession()));
        operations.add(engine.closer()::run);
        at(step, view -> {
            assertAllRefused(operations);
            if (view instanceof Value value) {
                assertThat(value.toByteArray()).hasSize(3);
            }
        });
        assertStoreWorks();
    }

    @Test
    void aCallbackCannotCloseItsSessionUnderItself() {
        at(Step.IN_PLACE, view -> assertThatIllegalStateException().isThrownBy(session::close));
        assertStoreWorks();
    }

    @Test
    void aCallbackThatReaimsTheKeySliceMisplacesNothing() {
        byte[] name = {'k', 'e', 'y'};
        Slice shifting = Slice.of(name);
        session.upsert(shifting, new Fill(shape -> shifting.wrap(new byte[5000]), value -> name[0] = 'x'));
        assertThat(scanKeys(session, 10)).containsExactly("key");
        assertThat(stored()).isEqualTo(new Stored(""));
    }

    @Test
    void interruptsAreLeftPending() {
        List<ThrowingCallable> operations = operationsOf(session);
        Task<Boolean> interrupted = Task.call(() -> {
            Thread.currentThread().interrupt();
            for (int i = 0; i < 20_000; i++) {
                session.upsert(key(i % 2000), Slice.of(new byte[500 + i * 31 % 3000]));
            }
            operations.forEach(assertThatNoException()::isThrownBy);
            engine.closer().run();
            return Thread.currentThread().isInterrupted();
        });
        assertThat(interrupted.join()).isTrue();
    }

    @Test
    void anInterruptDoesNotEndTheWaitForAKey() {
        Session other = openSession();
        Task<Boolean> waiter;
        try (Pause writing = Pause.during(pause -> at(Step.IN_PLACE, view -> pause.run()))) {
            waiter = Task.call(() -> other.delete(key) && Thread.interrupted()).assertWaiting();
            waiter.interrupt();
            waiter.assertWaiting();
        }
        assertThat(waiter.join()).isTrue();
    }

    @Test
    void aSessionInUseRefusesASecondThread() {
        List<ThrowingCallable> operations = operationsOf(session);
        try (Pause reading = Pause.during(pause -> at(Step.READ, view -> pause.run()))) {
            assertAllRefused(operations);
        }
        assertThat(stored()).isEqualTo(new Stored("old"));
    }

    @Test
    void threadsRacingOnOneSessionLoseNoWriteThatSucceeded() {
        AtomicLong succeeded = new AtomicLong();
        Task.inParallel(3, thread -> {
            for (int i = 0; i < 20_000; i++) {
                try {
                    session.modify(key, new Add(1));
                    succeeded.incrementAndGet();
                    session.upsert(key(i % 500), Slice.of(new byte[i % 200]));
                } catch (IllegalStateException expected) {
                    Task.letOthersRun();
                }
            }
        });
        assertThat(numberAt(session, key)).isEqualTo(succeeded.get());
        assertStoreWorks();
    }

    /** Prepares the key, then runs the hook inside the step. */
    private void at(Step step, Consumer<Object> hook) {
        if (!step.needsAbsentKey()) {
            store("old");
        }
        List<Object> views = new ArrayList<>();
        step.run(session, key, hook.andThen(views::add));
        assertThat(views.size()).as("calls of the step").isPositive();
    }

    /** Another thread can count, write and clear, so no count is off and no lock or epoch is still held. */
    private void assertStoreWorks() {
        Task.run(() -> {
                    try (Session other = openSession()) {
                        assertThat(other.size()).isEqualTo(scanKeys(other, 100).size());
                        put(other, key, "works");
                        assertThat(textAt(other, key)).isEqualTo("works");
                        other.clear();
                    }
                })
                .join();
    }

    private List<ThrowingCallable> operationsOf(Session target) {
        KeyBatch batch = target.newKeyBatch().add(key);
        return List.of(
                () -> target.read(key, value -> {}),
                () -> target.read(key(1), value -> {}),
                () -> target.upsert(key, key),
                () -> target.upsert(key, key, soon),
                () -> target.upsert(key, new Fill(shape -> {}, value -> {})),
                () -> target.modify(key(1), new Add(1)),
                () -> target.delete(key),
                () -> target.scan(0, 10, (name, value) -> {}),
                () -> target.prefetch(batch),
                () -> target.tryBatch(() -> {}, () -> {}),
                target::clear);
    }

    private static List<ThrowingCallable> usesOf(Object view) {
        List<ThrowingCallable> uses = new ArrayList<>();
        if (view instanceof Shape shape) {
            uses.addAll(List.of(() -> shape.length(1), () -> shape.expiresAt(1), () -> shape.etag(1), shape::delete));
        }
        if (view instanceof Value value) {
            uses.addAll(List.of(value::length, value::expiresAt, value::etag, value::toByteArray));
            uses.addAll(List.of(() -> value.getByte(0), () -> value.getInt(0), () -> value.getLong(0)));
            uses.add(() -> value.getBytes(0, new byte[1], 0, 1));
        }
        if (view instanceof MutableValue value) {
            uses.addAll(List.of(() -> value.putByte(0, (byte) 1), () -> value.putInt(0, 1), () -> value.putLong(0, 1)));
            uses.addAll(List.of(() -> value.putBytes(0, Slice.of("x")), () -> value.putBytes(0, value, 1, 1)));
            uses.addAll(List.of(() -> value.tryResize(0), () -> value.trySetExpiresAt(1), () -> value.trySetEtag(1)));
        }
        assertThat(uses).isNotEmpty();
        return uses;
    }

    private static void assertAllRefused(List<ThrowingCallable> calls) {
        for (ThrowingCallable call : calls) {
            assertThatIllegalStateException().as("call %d", calls.indexOf(call)).isThrownBy(call);
        }
    }
}
