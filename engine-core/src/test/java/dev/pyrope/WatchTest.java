package dev.pyrope;

import static dev.pyrope.testing.Data.MIB;
import static dev.pyrope.testing.Data.bytes;
import static dev.pyrope.testing.Data.key;
import static dev.pyrope.testing.Data.numberAt;
import static dev.pyrope.testing.Data.put;
import static dev.pyrope.testing.Data.scanKeys;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.assertj.core.api.Assertions.fail;

import dev.pyrope.testing.Add;
import dev.pyrope.testing.Churn;
import dev.pyrope.testing.Layout;
import dev.pyrope.testing.Pause;
import dev.pyrope.testing.StoreFixture;
import dev.pyrope.testing.Task;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class WatchTest extends StoreFixture {
    private static final Duration SECOND = Duration.ofSeconds(1);

    private final byte[] name = bytes("watched");
    private final Slice watched = Slice.of(name);
    private final Watch watch = session.newWatch();

    static Stream<Named<Consumer<WatchTest>>> changes() {
        return Stream.of(
                Named.of("the same value again", test -> test.store.upsert(test.name, new byte[8], SECOND)),
                Named.of("a large value", test -> test.store.upsert(test.name, new byte[10_000])),
                Named.of("an update in place", test -> test.session.modify(test.watched, new Add(1))),
                Named.of("a copy", test -> test.store.modify(test.name, old -> new byte[500])),
                Named.of("a delete", test -> test.store.delete(test.name)),
                Named.of("a delete by a modifier", test -> test.store.modify(test.name, old -> null)),
                Named.of("a new expiry", test -> test.store.expire(test.name, Duration.ofHours(1))),
                Named.of("no more expiry", test -> test.store.persist(test.name)),
                Named.of("expiry", test -> test.clock.advance(SECOND)),
                Named.of("expiry and reclaiming", WatchTest::expireAndReclaim),
                Named.of("a clear", test -> test.store.clear()),
                Named.of("a swap", test -> test.session.swap(test.store.keyspace("other"))),
                Named.of("a write before a throw", WatchTest::writeAndThrow));
    }

    @ParameterizedTest
    @MethodSource("changes")
    void anyChangeCancelsTheTransaction(Consumer<WatchTest> change) {
        store.upsert(name, new byte[8], SECOND);
        session.watch(watch, key(1));
        session.watch(watch, watched);

        change.accept(this);

        assertThat(commits()).isFalse();
        assertThat(session.transaction().exclusive().unlessChanged(watch).run(() -> fail("ran")))
                .isFalse();
        assertNothingIsHeld(watched, key(1));
    }

    @Test
    void anAbsentKeyThatCameAndWentHasChanged() {
        session.watch(watch, watched);
        assertThat(commits()).isTrue();

        store.upsert(name, name);
        store.delete(name);
        assertThat(commits()).isFalse();
    }

    @Test
    void anAbsentKeyThatASwapBringsHasChanged() {
        store.keyspace("other").upsert(name, name);
        session.watch(watch, watched);
        session.swap(store.keyspace("other"));

        assertThat(commits()).isFalse();
    }

    @Test
    void whatChangesNothingCancelsNothing() {
        store.upsert(name, name);
        session.watch(watch, watched);
        session.watch(watch, key(1));

        store.read(name);
        store.persist(name);
        session.delete(key(1));
        scanKeys(session, 10);
        session.transaction().writes(watched).run(() -> {});
        store.keyspace("other").clear();

        assertThat(commits()).isTrue();
    }

    @Test
    void aKeyThatHadExpiredBeforeItWasWatchedHasNotChanged() {
        store.upsert(name, name, SECOND);
        clock.advance(SECOND);
        session.watch(watch, watched);
        Task.await(() -> store.size() == 0);

        assertThat(commits()).isTrue();
    }

    @Test
    void otherKeysGrowthAndCompactionCancelNothing() {
        store.upsert(name, name);
        session.watch(watch, watched);

        store.keyspace("other").upsert(name, name);
        for (int i = 0; store.stats().compactedPages() < 100 || store.stats().indexGrowths() < 5; i++) {
            Churn.step(session, i);
        }

        assertThat(commits()).isTrue();
    }

    @Test
    void watchingAKeyAgainDoesNotForgetItsChange() {
        session.watch(watch, watched);
        store.upsert(name, name);
        session.watch(watch, watched);

        assertThat(commits()).isFalse();
    }

    @Test
    void aClosedWatchIsEmptyAndReusable() {
        session.watch(watch, watched);
        store.upsert(name, name);
        watch.close();
        watch.close();
        store.upsert(name, name);
        assertThat(commits()).isTrue();

        session.watch(watch, watched);
        assertThat(commits()).isTrue();
        store.delete(name);
        assertThat(commits()).isFalse();
    }

    @Test
    void closingOneWatchLeavesAnotherOnTheSameKey() {
        session.watch(watch, watched);
        try (Watch second = session.newWatch()) {
            session.watch(second, watched);
        }
        store.upsert(name, name);

        assertThat(commits()).isFalse();
    }

    @Test
    void aWatchOutlivesItsSessionAndRemembersTheKeyspace() {
        Keyspace other = store.keyspace("other");
        try (StoreSession first = other.openSession()) {
            first.watch(watch, watched);
        }
        store.upsert(name, name);
        assertThat(commits()).isTrue();

        other.upsert(name, name);
        assertThat(commits()).isFalse();
    }

    @Test
    void aWatchOfAnotherStoreIsRefused() {
        try (Store foreign = Layout.TINY.builder(16 * MIB).open();
                StoreSession stranger = foreign.openSession()) {
            assertThatIllegalArgumentException().isThrownBy(() -> stranger.watch(watch, watched));
            assertThatIllegalArgumentException()
                    .isThrownBy(
                            () -> stranger.transaction().unlessChanged(watch).run(() -> {}));
        }
    }

    @Test
    void aWatchMayBeClosedAfterItsStore() {
        session.watch(watch, watched);
        store.close();

        assertThatNoException().isThrownBy(watch::close);
    }

    @Test
    void watchedKeysAreLockedWhileTheBodyRuns() {
        session.watch(watch, watched);
        Task<?> writer;
        try (Pause running =
                Pause.during(pause -> session.transaction().unlessChanged(watch).run(pause))) {
            writer = elsewhere(other -> put(other, watched, "new")).assertWaiting();
        }
        writer.join();
    }

    @Test
    void optimisticIncrementsAreExactBesidePlainOnes() {
        session.modify(watched, new Add(0));
        Task.inParallel(4, thread -> {
            try (StoreSession own = store.openSession()) {
                for (int i = 0; i < 5000; i++) {
                    own.modify(watched, new Add(1));
                    incrementOptimistically(own);
                }
            }
        });

        assertThat(numberAt(session, watched)).isEqualTo(40_000);
    }

    private void incrementOptimistically(StoreSession own) {
        boolean done = false;
        while (!done) {
            try (Watch attempt = own.newWatch()) {
                own.watch(attempt, watched);
                Slice next = Slice.of(Codec.int64().encode(numberAt(own, watched) + 1));
                done = own.transaction().writes(watched).unlessChanged(attempt).run(() -> own.upsert(watched, next));
            }
        }
    }

    private boolean commits() {
        AtomicBoolean ran = new AtomicBoolean();
        boolean result = session.transaction().unlessChanged(watch).run(() -> ran.set(true));
        assertThat(ran.get()).isEqualTo(result);
        return result;
    }

    private void expireAndReclaim() {
        clock.advance(SECOND);
        Task.await(() -> store.size() == 0);
    }

    private void writeAndThrow() {
        Modifier failing = new Modifier() {
            @Override
            public boolean needsInitial(Shape shape) {
                return false;
            }

            @Override
            public boolean inPlace(MutableValue value) {
                value.putByte(0, (byte) 1);
                throw new ArithmeticException();
            }
        };
        assertThatExceptionOfType(ArithmeticException.class).isThrownBy(() -> session.modify(watched, failing));
    }
}
