package dev.pyrope.contract;

import static dev.pyrope.testing.Data.MIB;
import static dev.pyrope.testing.Data.bytesAt;
import static dev.pyrope.testing.Data.key;
import static dev.pyrope.testing.Data.noise;
import static dev.pyrope.testing.Data.put;
import static dev.pyrope.testing.Data.textAt;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIndexOutOfBoundsException;

import dev.pyrope.MutableValue;
import dev.pyrope.Slice;
import dev.pyrope.Value;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The promises of {@link Value} and {@link MutableValue}. */
abstract class ValueRules extends Rules {
    ValueRules(SessionContract contract) {
        super(contract);
    }

    @Test
    void numbersAreLittleEndianAtAnyAlignment() {
        session.upsert(key, Slice.of(new byte[14]));
        update(value -> {
            value.putByte(0, (byte) -1);
            value.putInt(1, 0x04030201);
            value.putLong(5, 0x0c0b0a0908070605L);
        });
        assertThat(bytesAt(session, key)).containsExactly(-1, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 0);
        session.read(key, value -> {
            assertThat(value.getByte(0)).isEqualTo((byte) -1);
            assertThat(value.getInt(3)).isEqualTo(0x06050403);
            assertThat(value.getLong(6)).isEqualTo(0x000c0b0a09080706L);
        });
    }

    @Test
    void rangesAreCopiedExactly() {
        store("0123456789");
        byte[] target = new byte[5];
        update(value -> {
            value.putBytes(1, new byte[] {'x', 'a', 'b', 'x'}, 1, 2);
            value.putBytes(8, new Slice().wrap(new byte[] {'x', 'c', 'd'}, 1, 2));
            value.putBytes(10, new byte[0], 0, 0);
            value.getBytes(2, target, 1, 3);
        });
        assertThat(stored().text()).isEqualTo("0ab34567cd");
        assertThat(target).containsExactly(0, 'b', '3', '4', 0);
    }

    @ParameterizedTest
    @ValueSource(ints = {5, 12, 20, 40, 100, 10_000})
    void aValueMayBeCopiedOverItselfInEitherDirection(int length) {
        byte[] expected = noise(length, length);
        session.upsert(key, Slice.of(expected));
        update(value -> {
            value.putBytes(1, value, 0, length - 1);
            value.putBytes(0, value, 3, length - 3);
        });
        System.arraycopy(expected, 0, expected, 1, length - 1);
        System.arraycopy(expected, 3, expected, 0, length - 3);
        assertThat(bytesAt(session, key)).isEqualTo(expected);
    }

    @ParameterizedTest
    @ValueSource(ints = {-1, 11, Integer.MAX_VALUE, Integer.MIN_VALUE})
    void everyAccessOutsideTheValueOrTheArrayThrowsAndChangesNothing(int outside) {
        store("0123456789");
        byte[] large = new byte[64];
        byte[] small = new byte[10];
        assertOutOfBounds(List.of(
                value -> value.getByte(outside),
                value -> value.getInt(outside),
                value -> value.getLong(outside),
                value -> value.getBytes(outside, large, 0, 1),
                value -> value.getBytes(0, large, 0, outside),
                value -> value.getBytes(0, small, outside, 1),
                value -> value.putByte(outside, (byte) 0),
                value -> value.putInt(outside, 0),
                value -> value.putLong(outside, 0),
                value -> value.putBytes(outside, large, 0, 1),
                value -> value.putBytes(0, large, 0, outside),
                value -> value.putBytes(0, small, outside, 1),
                value -> value.putBytes(outside, value, 0, 1),
                value -> value.putBytes(0, value, outside, 1),
                value -> value.putBytes(0, value, 0, outside)));
    }

    @Test
    void anAccessThatEndsOneBytePastTheEndThrows() {
        store("0123456789");
        assertOutOfBounds(List.of(
                value -> value.getByte(10),
                value -> value.getInt(7),
                value -> value.getLong(3),
                value -> value.getBytes(0, new byte[4], 1, 4),
                value -> value.putByte(10, (byte) 0),
                value -> value.putInt(7, 0),
                value -> value.putLong(3, 0),
                value -> value.putBytes(8, Slice.of("abc")),
                value -> value.putBytes(0, value, 8, 3)));
    }

    @ParameterizedTest
    @ValueSource(ints = {10, 100, 3000, 2 * MIB})
    void shrinkingSucceedsAndRegrownBytesAreZero(int length) {
        byte[] original = noise(length, length);
        session.upsert(key, Slice.of(original), soon);
        assertThat(update(value -> {
                    assertThat(value.tryResize(2)).isTrue();
                    assertThatIndexOutOfBoundsException().isThrownBy(() -> value.getByte(2));
                }))
                .isTrue();
        byte[] kept = Arrays.copyOf(original, 2);
        assertThat(bytesAt(session, key)).isEqualTo(kept);
        boolean regrown = update(value -> value.tryResize(length));
        assertThat(Arrays.mismatch(bytesAt(session, key), regrown ? Arrays.copyOf(kept, length) : kept))
                .isEqualTo(-1);
        assertThat(stored().expiresAt()).isEqualTo(soon);
    }

    @Test
    void growingAsFarAsItGoesHarmsNeitherNeighboursNorMetadata() {
        put(session, key(1), "before");
        store("abc", soon, 9);
        put(session, key(2), "after");
        update(value -> {
            while (value.length() < 5000 && value.tryResize(value.length() + 1)) {
                assertThat(value.getByte(value.length() - 1)).isZero();
                value.putByte(value.length() - 1, (byte) 'x');
            }
        });
        assertThat(stored().text()).matches("abcx*");
        assertThat(stored()).extracting(Stored::expiresAt, Stored::etag).containsExactly(soon, 9L);
        assertThat(textAt(session, key(1))).isEqualTo("before");
        assertThat(textAt(session, key(2))).isEqualTo("after");
    }

    @Test
    void aResizeThatFailsChangesNothing() {
        store("old", soon, 9);
        assertThat(update(value -> assertThat(value.tryResize(Value.MAX_LENGTH)).isFalse()))
                .isFalse();
        assertThat(stored()).isEqualTo(new Stored("old", soon, 9));
    }

    @Test
    void anExpiryOrEtagCanAlwaysBeChangedOrRemoved() {
        store("value", soon, 9);
        update(value -> {
            assertThat(value.trySetExpiresAt(Long.MAX_VALUE)).isTrue();
            assertThat(value.trySetEtag(Long.MIN_VALUE)).isTrue();
        });
        assertThat(stored()).isEqualTo(new Stored("value", Long.MAX_VALUE, Long.MIN_VALUE));
        assertThat(update(value -> value.trySetExpiresAt(Value.NO_EXPIRY))).isTrue();
        assertThat(stored()).isEqualTo(new Stored("value", Value.NO_EXPIRY, Long.MIN_VALUE));
        assertThat(update(value -> value.trySetEtag(Value.NO_ETAG))).isTrue();
        assertThat(stored()).isEqualTo(new Stored("value"));
    }

    @Test
    void addingAnExpiryOrEtagWorksWhollyOrNotAtAll() {
        for (int length = 0; length <= 40; length++) {
            int kept = length;
            session.delete(key);
            store("x".repeat(40));
            update(value -> value.tryResize(kept));
            boolean hasEtag = update(value -> value.trySetEtag(9));
            boolean hasExpiry = update(value -> value.trySetExpiresAt(soon));
            assertThat(stored())
                    .isEqualTo(new Stored(
                            "x".repeat(kept), hasExpiry ? soon : Value.NO_EXPIRY, hasEtag ? 9 : Value.NO_ETAG));
        }
    }

    @Test
    void aNewRecordMayBeShrunkWhileItIsFilled() {
        session.upsert(key, new Fill(shape -> shape.length(100).etag(9), value -> {
            value.putBytes(0, Slice.of("short"));
            assertThat(value.tryResize(5)).isTrue();
        }));
        assertThat(stored()).isEqualTo(new Stored("short", Value.NO_EXPIRY, 9));
    }

    private void assertOutOfBounds(List<Consumer<MutableValue>> accesses) {
        Stored before = stored();
        for (Consumer<MutableValue> access : accesses) {
            assertThatIndexOutOfBoundsException()
                    .as("access %d", accesses.indexOf(access))
                    .isThrownBy(() -> update(access));
        }
        assertThat(stored()).isEqualTo(before);
    }

    /** Runs the action on the key's record in place, and returns whether it changed anything. */
    private boolean update(Consumer<MutableValue> action) {
        while (true) {
            // Background work may have made the record read-only. Its copy is not.
            Script script = new Script()
                    .updates(action)
                    .copies(shape -> {}, (old, value) -> value.putBytes(0, old, 0, old.length()));
            boolean changed = session.modify(key, script);
            if (script.steps.contains("inPlace")) {
                return changed;
            }
        }
    }
}
