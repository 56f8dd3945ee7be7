package dev.pyrope.contract;

import static dev.pyrope.testing.Data.MIB;
import static dev.pyrope.testing.Data.bytesAt;
import static dev.pyrope.testing.Data.key;
import static dev.pyrope.testing.Data.numberAt;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.pyrope.Modifier;
import dev.pyrope.MutableValue;
import dev.pyrope.Session;
import dev.pyrope.Shape;
import dev.pyrope.Slice;
import dev.pyrope.Value;
import dev.pyrope.testing.Add;
import dev.pyrope.testing.Pause;
import dev.pyrope.testing.Task;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The promises of {@link Modifier} and {@link Shape}. */
abstract class ModifierRules extends Rules {
    private final List<Stored> seen = new ArrayList<>();

    ModifierRules(SessionContract contract) {
        super(contract);
    }

    @Test
    void anAbsentKeyGoesThroughNeedsInitialInitialAndAfter() {
        Script script = new Script()
                .creates(shape -> shape.length(3).expiresAt(soon).etag(9), value -> {
                    see(value);
                    value.putBytes(0, Slice.of("new"));
                })
                .then(this::see);
        assertThat(session.modify(key, script)).isTrue();
        assertThat(script.steps).startsWith("needsInitial").endsWith("initial", "after");
        assertThat(seen).containsExactly(new Stored("\0\0\0", soon, 9), new Stored("new", soon, 9));
        assertThat(stored()).isEqualTo(new Stored("new", soon, 9));
        assertThat(session.size()).isOne();
    }

    @Test
    void theShapeOfAnAbsentKeyStartsEmpty() {
        store("old", soon, 9);
        session.delete(key);
        session.modify(key, new Script().creates(shape -> {}, value -> {}));
        assertThat(stored()).isEqualTo(new Stored(""));
    }

    @Test
    void decliningOrDeletingAnAbsentKeyChangesNothing() {
        for (Script script : List.of(new Script(), new Script().creates(Shape::delete, value -> {}))) {
            assertThat(session.modify(key, script)).isFalse();
            assertThat(script.steps).containsExactly("needsInitial");
            assertThat(stored()).isNull();
            assertThat(session.size()).isZero();
        }
    }

    @Test
    void anUpdateInPlaceIsFollowedByAfter() {
        store("old", soon, 9);
        Script script =
                new Script().updates(value -> value.putByte(0, (byte) 'O')).then(this::see);
        assertThat(session.modify(key, script)).isTrue();
        assertThat(script.steps).containsExactly("inPlace", "after");
        assertThat(seen).containsExactly(new Stored("Old", soon, 9)).containsExactly(stored());
    }

    @Test
    void changingNothingInPlaceDeclinesTheOperation() {
        store("old");
        Script script = new Script().updates(this::see);
        assertThat(session.modify(key, script)).isFalse();
        assertThat(script.steps).containsExactly("inPlace");
        assertThat(seen).containsExactly(new Stored("old"));
    }

    @Test
    void aCopyStartsFromTheOldShapeWithZeroBytes() {
        store("old", soon, 9);
        Script script = new Script()
                .examines(old -> assertThat(Stored.of(old)).isEqualTo(new Stored("old", soon, 9)))
                .copies(shape -> {}, (old, value) -> {
                    see(old);
                    see(value);
                    value.putBytes(0, old, 1, 2);
                })
                .then(this::see);
        assertThat(session.modify(key, script)).isTrue();
        assertThat(script.steps).endsWith("needsCopy", "copy", "after");
        assertThat(seen)
                .containsExactly(new Stored("old", soon, 9), new Stored("\0\0\0", soon, 9), new Stored("ld\0", soon, 9))
                .endsWith(stored());
        assertThat(session.size()).isOne();
    }

    @Test
    void aCopyMayChangeLengthExpiryAndEtag() {
        store("old");
        session.modify(
                key,
                new Script().copies(shape -> shape.length(1).expiresAt(soon).etag(-1), (old, value) -> {}));
        assertThat(stored()).isEqualTo(new Stored("\0", soon, -1));
        session.modify(
                key,
                new Script().copies(shape -> shape.expiresAt(Value.NO_EXPIRY).etag(Value.NO_ETAG), (old, value) -> {}));
        assertThat(stored()).isEqualTo(new Stored("\0"));
    }

    @Test
    void decliningACopyLeavesTheKeyAlone() {
        store("old", soon, 9);
        Script script = new Script();
        assertThat(session.modify(key, script)).isFalse();
        assertThat(script.steps).endsWith("needsCopy");
        assertThat(stored()).isEqualTo(new Stored("old", soon, 9));
    }

    @Test
    void aShapeThatDeletesSkipsCopyAndAfter() {
        store("old");
        Script script = new Script().copies(Shape::delete, (old, value) -> {});
        assertThat(session.modify(key, script)).isTrue();
        assertThat(script.finalSteps()).isEmpty();
        assertThat(stored()).isNull();
        assertThat(session.size()).isZero();
    }

    @ParameterizedTest
    @ValueSource(ints = {-1, Integer.MIN_VALUE, Value.MAX_LENGTH + 1, Integer.MAX_VALUE})
    void aShapeRefusesAnImpossibleLength(int length) {
        Script script = new Script().creates(shape -> shape.length(length), value -> {});
        assertThatIllegalArgumentException().isThrownBy(() -> session.modify(key, script));
        assertThat(stored()).isNull();
    }

    @ParameterizedTest
    @ValueSource(ints = {8, 20, 5000, 2 * MIB})
    void theDefaultCopyKeepsWhatFitsAndAppliesInPlace(int length) {
        byte[] expected = new byte[12];
        expected[0] = 1;
        expected[11] = 7;
        session.upsert(key, Slice.of(expected));
        session.modify(key, new AddAtLength(length));
        expected[0] = 2;
        assertThat(Arrays.mismatch(bytesAt(session, key), Arrays.copyOf(expected, length)))
                .isEqualTo(-1);
    }

    @Test
    void aDefaultCopyThatInPlaceRefusesFailsAndChangesNothing() {
        store("old");
        Modifier neverAsksForRoom = new Modifier() {
            @Override
            public boolean needsInitial(Shape shape) {
                return true;
            }

            @Override
            public boolean inPlace(MutableValue value) {
                return value.tryResize(1000);
            }
        };
        assertThatIllegalStateException().isThrownBy(() -> session.modify(key, neverAsksForRoom));
        assertThatIllegalStateException().isThrownBy(() -> session.modify(key(1), neverAsksForRoom));
        assertThat(stored()).isEqualTo(new Stored("old"));
        assertThat(session.size()).isOne();
    }

    @Test
    void theFillingStepsRunOnceEvenWhenTheStoreMustMakeRoom() {
        for (int i = 0; i < 20_000; i++) {
            int length = 500 + i * 31 % 3000;
            Script script = new Script()
                    .creates(shape -> shape.length(length), value -> value.putLong(0, 1))
                    .copies(shape -> shape.length(length), (old, value) -> value.putLong(0, old.getLong(0) + 1));
            session.modify(key(i % 2000), script);
            assertThat(script.finalSteps()).isEqualTo(List.of(i < 2000 ? "initial" : "copy", "after"));
        }
        assertThat(numberAt(session, key(1234))).isEqualTo(10);
    }

    @Test
    void theKeyIsStillLockedDuringAfter() {
        Session other = openSession();
        Task<?> writer;
        try (Pause inAfter = Pause.during(pause -> session.modify(
                key, new Script().creates(shape -> shape.length(8), value -> {}).then(value -> pause.run())))) {
            writer = Task.run(() -> other.modify(key, new Add(1))).assertWaiting();
        }
        writer.join();
        assertThat(numberAt(session, key)).isOne();
    }

    private void see(Value value) {
        seen.add(Stored.of(value));
    }

    /** Adds one to a counter, and asks for a copy unless the value has the given length. */
    private record AddAtLength(int length) implements Modifier {
        @Override
        public boolean needsInitial(Shape shape) {
            return false;
        }

        @Override
        public boolean inPlace(MutableValue value) {
            return value.length() == length && new Add(1).inPlace(value);
        }

        @Override
        public boolean needsCopy(Value old, Shape shape) {
            shape.length(length);
            return true;
        }
    }
}
