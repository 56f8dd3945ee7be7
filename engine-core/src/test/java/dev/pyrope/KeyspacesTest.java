package dev.pyrope;

import static dev.pyrope.testing.Data.MIB;
import static dev.pyrope.testing.Data.bytes;
import static dev.pyrope.testing.Data.key;
import static dev.pyrope.testing.Data.numberAt;
import static dev.pyrope.testing.Data.scanKeys;
import static dev.pyrope.testing.Data.text;
import static dev.pyrope.testing.Data.textAt;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.pyrope.testing.Add;
import dev.pyrope.testing.Layout;
import dev.pyrope.testing.StoreFixture;
import dev.pyrope.testing.Task;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class KeyspacesTest extends StoreFixture {
    private final Keyspace red = store.keyspace("red");
    private final Keyspace blue = store.keyspace("blue");
    private final byte[] name = bytes("key");

    @Test
    void theStoreIsTheKeyspaceNamedZero() {
        store.keyspace("0").upsert(name, bytes("value"));

        assertThat(store.name()).isEqualTo("0");
        assertThat(text(store.read(name))).isEqualTo("value");
        session.select(red);
        session.select(store);
        assertThat(textAt(session, Slice.of(name))).isEqualTo("value");
    }

    @Test
    void oneKeyHasAValueInEachOfManyKeyspaces() {
        List<String> names =
                IntStream.range(0, 3000).mapToObj(i -> "späce " + i).toList();
        names.forEach(space -> store.keyspace(space).upsert(name, bytes(space)));

        for (String space : names) {
            Keyspace keyspace = store.keyspace(space);
            assertThat(text(keyspace.read(name))).isEqualTo(space).isEqualTo(keyspace.name());
            assertThat(keyspace.size()).isOne();
        }
        assertThat(store.stats().keys()).isEqualTo(3000);
    }

    @Test
    void aSessionSeesOnlyTheSelectedKeyspace() {
        red.upsert(bytes("red"), name);
        blue.upsert(bytes("blue"), name);

        try (StoreSession own = red.openSession()) {
            assertThat(scanKeys(own, 10)).containsExactly("red");
            own.select(blue);
            assertThat(scanKeys(own, 10)).containsExactly("blue");
            assertThat(own.delete(Slice.of("red"))).isFalse();
        }
    }

    @Test
    void clearEmptiesOneKeyspace() {
        red.upsert(name, bytes("red"), Duration.ofSeconds(1));
        blue.upsert(name, bytes("blue"));

        red.clear();

        assertThat(red.read(name)).isNull();
        assertThat(red.size()).isZero();
        assertThat(red.expiringSize()).isZero();
        assertThat(text(blue.read(name))).isEqualTo("blue");
        assertThat(store.stats().keys()).isOne();
    }

    @Test
    void swapExchangesKeysCountsAndExpiriesForEveryHandle() {
        red.upsert(name, bytes("red"), Duration.ofSeconds(1));
        blue.upsert(name, bytes("blue"));
        blue.upsert(bytes("second"), name);
        StoreSession onBlue = blue.openSession();

        session.select(red);
        session.swap(blue);

        assertThat(textAt(session, Slice.of(name))).isEqualTo("blue");
        assertThat(textAt(onBlue, Slice.of(name))).isEqualTo("red");
        assertThat(List.of(red.size(), red.expiringSize(), blue.size(), blue.expiringSize()))
                .containsExactly(2L, 0L, 1L, 1L);
        assertThat(red.name()).isEqualTo("red");

        clock.advance(1000);
        Task.await(() -> blue.size() == 0);
        assertThat(red.size()).isEqualTo(2);
    }

    @Test
    void swappingAKeyspaceWithItselfChangesNothing() {
        store.upsert(name, bytes("value"));
        session.swap(store);

        assertThat(text(store.read(name))).isEqualTo("value");
    }

    @Test
    void aKeyspaceOfAnotherStoreIsRefused() {
        try (Store foreign = Layout.TINY.builder(16 * MIB).open()) {
            for (Keyspace keyspace : List.of(foreign, foreign.keyspace("red"))) {
                assertThatIllegalArgumentException().isThrownBy(() -> session.select(keyspace));
                assertThatIllegalArgumentException().isThrownBy(() -> session.swap(keyspace));
            }
        }
        assertNothingIsHeld();
    }

    /** More clears than there are 16-bit ids, so one that was reused too early would bring an old key back. */
    @Test
    void noKeyComesBackHoweverOftenAKeyspaceIsCleared() {
        blue.upsert(name, bytes("kept"));
        session.select(red);
        for (int i = 0; i < 140_000; i++) {
            assertThat(session.modify(key(i % 2), new Add(1))).isTrue();
            assertThat(numberAt(session, key(i % 2))).isOne();
            assertThat(session.size()).isOne();
            session.clear();
        }

        assertThat(scanKeys(session, 100)).isEmpty();
        assertThat(text(blue.read(name))).isEqualTo("kept");
    }

    @Test
    void readersNeverCatchASwapHalfDone() {
        red.upsert(name, bytes("red"));
        blue.upsert(name, bytes("blue"));
        Task<?> swapping = elsewhere(other -> {
            other.select(red);
            IntStream.range(0, 2000).forEach(i -> other.swap(blue));
        });

        List<String> pair = new ArrayList<>();
        do {
            pair.clear();
            session.select(red);
            Transaction transaction = session.transaction().reads(Slice.of(name));
            session.select(blue);
            transaction.reads(Slice.of(name)).run(() -> {
                pair.add(textAt(session, Slice.of(name)));
                session.select(red);
                pair.add(textAt(session, Slice.of(name)));
            });
            assertThat(pair).containsExactlyInAnyOrder("red", "blue");
        } while (!swapping.isDone());
        swapping.join();
    }

    @Test
    void theCountStaysExactWhenClearsRaceWithWrites() {
        Task.inParallel(3, thread -> {
            for (int i = 0; i < 20_000; i++) {
                store.upsert(bytes("key" + i % 700), name, Duration.ofHours(1));
                store.delete(bytes("key" + i * 7 % 700));
                if (thread == 0 && i % 100 == 0) {
                    store.clear();
                }
            }
        });

        assertThat(store.size()).isEqualTo(scanKeys(session, 100).size()).isEqualTo(store.expiringSize());
    }
}
