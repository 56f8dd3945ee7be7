package dev.pyrope;

import static dev.pyrope.testing.Data.MIB;
import static dev.pyrope.testing.Data.inspect;
import static dev.pyrope.testing.Data.key;
import static dev.pyrope.testing.Data.noise;
import static dev.pyrope.testing.Data.put;
import static dev.pyrope.testing.Data.text;
import static dev.pyrope.testing.Data.textAt;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.fail;

import dev.pyrope.testing.Add;
import dev.pyrope.testing.ManualClock;
import dev.pyrope.testing.Tape;
import dev.pyrope.testing.Task;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Keys that hold objects, in a store without a device. Each size is one that is packed, or one that is not. */
class ObjectTest {
    private static final Slice KEY = Slice.of("key");
    private static final Slice OTHER = Slice.of("other");

    private final ManualClock clock = new ManualClock();
    private final Tape.Type type = new Tape.Type();

    @AutoClose
    private final Store store =
            Store.builder().memory(16 * MIB).clock(clock).objectType(type).open();

    private final StoreSession session = store.openSession();

    @Test
    void anOpenStoreLearnsAllOfSomeTypesOrNone() {
        Flag flag = new Flag("flag");

        assertThatIllegalArgumentException()
                .isThrownBy(() -> store.addObjectTypes(List.of(flag, new Flag(type.name()))));
        assertThatIllegalArgumentException().isThrownBy(() -> session.upsert(KEY, flag, 1, Value.NO_EXPIRY));

        store.addObjectTypes(List.of(flag, type));
        session.upsert(KEY, flag, 1, Value.NO_EXPIRY);
        assertThat(session.read(KEY, flag, held -> assertThat(held).isOne())).isTrue();
    }

    @ParameterizedTest
    @ValueSource(ints = {10, 10_000})
    void anObjectIsNoBytesAndBytesAreNoObject(int size) {
        Tape.append(session, KEY, noise(1, size));
        put(session, OTHER, "text");

        assertThatThrownBy(() -> store.read(KEY.array()))
                .isInstanceOf(WrongTypeException.class)
                .hasMessageContaining("tape");
        assertThatThrownBy(() -> session.modify(KEY, new Add(1))).isInstanceOf(WrongTypeException.class);
        assertThatThrownBy(() -> Tape.at(session, OTHER)).isInstanceOf(WrongTypeException.class);
        assertThatThrownBy(() -> Tape.append(session, OTHER, noise(1, 1))).isInstanceOf(WrongTypeException.class);
        assertThat(Tape.at(session, KEY)).isEqualTo(noise(1, size));
        assertThat(inspect(session, KEY, Value::type).name()).isEqualTo("tape");
        assertThat(inspect(session, KEY, Value::footprint)).isBetween((long) size, size + 300L);
        assertThat(inspect(session, OTHER, Value::type)).isNull();
        List<String> scanned = new ArrayList<>();
        store.scan((key, value) -> scanned.add(text(key)));
        assertThat(scanned).containsExactly("other");

        put(session, KEY, "replaced");
        assertThat(textAt(session, KEY)).isEqualTo("replaced");
        assertThat(store.stats().liveBytes()).isLessThan(200);
    }

    @Test
    void aTypeThatTheStoreWasNotGivenIsRefusedBeforeItsCallbackRuns() {
        Tape.Type stranger = new Tape.Type() {
            @Override
            public String name() {
                return "stranger";
            }
        };
        assertThatIllegalArgumentException()
                .isThrownBy(() -> session.update(KEY, stranger, (tape, log) -> fail("ran")))
                .withMessageContaining("stranger");
        assertThatIllegalArgumentException()
                .isThrownBy(() ->
                        Store.builder().objectType(type).objectType(Tape.TYPE).open())
                .withMessageContaining("tape");
    }

    @Test
    void anUpdaterThatWritesNoOperationChangesNothingAndItsSinkDiesWithIt() {
        ByteSink[] kept = {null};
        assertThat(session.update(KEY, type, (tape, log) -> kept[0] = log)).isFalse();
        assertThat(store.size()).isZero();
        assertThatIllegalStateException().isThrownBy(() -> kept[0].putByte(1));
    }

    @ParameterizedTest
    @ValueSource(ints = {10, 10_000})
    void aKeyEndsWithItsObjectAndStillShowsTheExpiryItWasGiven(int size) {
        long now = clock.millis();
        Tape.append(session, KEY, noise(1, size));
        session.update(KEY, type, (tape, log) -> tape.endAt(now + 100, log));
        assertThat(inspect(session, KEY, Value::expiresAt)).isEqualTo(Value.NO_EXPIRY);
        session.changeExpiry(KEY, old -> now + 500);
        assertThat(inspect(session, KEY, Value::expiresAt)).isEqualTo(now + 500);
        session.update(KEY, type, (tape, log) -> tape.endAt(Value.NO_EXPIRY, log));
        clock.advance(200);
        assertThat(store.persist(KEY.array())).isTrue();

        session.update(KEY, type, (tape, log) -> tape.endAt(now + 1000, log));
        clock.advance(801);
        Task.await(() -> store.size() == 0);
        assertThat(store.stats().liveBytes()).isZero();
    }

    @Test
    void aLargeObjectIsChangedAndMovedWithoutBeingSerialized() {
        Tape.append(session, KEY, noise(1, 100_000));
        Tape.append(session, KEY, noise(2, 2));
        session.changeExpiry(KEY, old -> clock.millis() + 5);
        assertThat(session.move(KEY, store.keyspace("away"), OTHER)).isTrue();

        assertThat(store.size()).isZero();
        session.select(store.keyspace("away"));
        assertThat(Tape.at(session, OTHER)).hasSize(100_002);
        assertThat(inspect(session, OTHER, Value::expiresAt)).isEqualTo(clock.millis() + 5);
        assertThat(type.serialized.get() + type.deserialized.get()).isZero();
    }

    @ParameterizedTest
    @ValueSource(ints = {1000, 100_000})
    void aFullStoreRefusesGrowthButLetsObjectsShrinkAndHasRoomAgainThen(int size) {
        int[] count = {0};
        assertThatExceptionOfType(StoreFullException.class).isThrownBy(() -> {
            while (Tape.append(session, key(count[0]), noise(count[0], size))) {
                count[0]++;
            }
        });
        assertThat(store.stats().memoryUsed()).isBetween(14L * MIB, 16L * MIB);
        assertThat(Tape.at(session, key(count[0]))).isNull();

        for (int number = 0; number < count[0]; number++) {
            assertThat(Tape.at(session, key(number))).isEqualTo(noise(number, size));
            session.shrink(key(number), type, (tape, log) -> tape.splice(2, size - 2, new byte[0], log));
        }
        assertThat(Tape.append(session, KEY, noise(0, size))).isTrue();
    }

    @Test
    void anObjectBeyondTheBudgetIsRefusedAndTheKeyKeepsItsValue() {
        Tape.append(session, KEY, noise(1, 10));
        assertThatExceptionOfType(StoreFullException.class)
                .isThrownBy(() -> Tape.append(session, KEY, new byte[20 * MIB]));
        assertThatExceptionOfType(StoreFullException.class)
                .isThrownBy(() -> session.upsert(KEY, type, new Tape(new byte[20 * MIB]), Value.NO_EXPIRY));
        assertThat(Tape.at(session, KEY)).isEqualTo(noise(1, 10));
    }

    @Test
    void aStoreThatOneUpdateHasOverdrawnStillDeletesAndShrinksAfterABackup(@TempDir Path backup) {
        put(session, key(0), "small");
        Tape.append(session, KEY, new byte[5 * MIB]);
        Tape.append(session, OTHER, new byte[5 * MIB]);
        Tape.append(session, OTHER, new byte[8 * MIB]);
        store.backup(backup);

        assertThat(session.delete(key(0))).isTrue();
        session.shrink(KEY, type, (tape, log) -> tape.splice(0, 2, new byte[0], log));
        assertThat(session.delete(OTHER)).isTrue();
        put(session, key(0), "room again");
        assertThat(store.stats().memoryUsed()).isLessThan(7 * MIB);
    }

    @Test
    void expiriesDoNotTakeAFullStoreBeyondItsBudget() {
        int[] count = {0};
        assertThatExceptionOfType(StoreFullException.class).isThrownBy(() -> {
            while (Tape.append(session, key(count[0]), new byte[200])) {
                count[0]++;
            }
        });
        for (int number = 0; number < count[0]; number++) {
            try {
                session.changeExpiry(key(number), old -> Long.MAX_VALUE);
            } catch (StoreFullException refused) {
                break;
            }
        }
        assertThat(store.stats().memoryUsed()).isLessThanOrEqualTo(16 * MIB);
    }

    @Test
    void aSmallObjectIsRenamedAtTheDataLimit() {
        Tape.append(session, KEY, noise(1, 10));
        store.setDataLimit(1, EvictionPolicy.NONE);
        assertThat(session.move(KEY, store, OTHER)).isTrue();
        assertThat(Tape.at(session, OTHER)).isEqualTo(noise(1, 10));
    }

    @Test
    void compactionKeepsObjectsAndGivesBackThoseOfAClearedKeyspace() {
        Tape.append(session, KEY, noise(1, 5000));
        session.select(store.keyspace("cleared"));
        for (int number = 0; number < 80; number++) {
            Tape.append(session, key(number), new byte[100_000]);
        }
        session.clear();
        Task.await(() -> store.stats().memoryUsed() < MIB);
        session.select(store);
        assertThat(Tape.at(session, KEY)).isEqualTo(noise(1, 5000));
        assertThat(type.serialized).hasValue(0);
    }

    private record Flag(String name) implements ObjectType<Integer> {
        @Override
        public Integer create() {
            return 0;
        }

        @Override
        public void operate(Integer flag, ByteSource operation) {
            fail("a flag is only ever replaced");
        }

        @Override
        public void serialize(Integer flag, ByteSink target) {
            target.putByte(flag);
        }

        @Override
        public Integer deserialize(ByteSource source) {
            return source.getByte();
        }

        @Override
        public long size(Integer flag) {
            return 16;
        }
    }
}
