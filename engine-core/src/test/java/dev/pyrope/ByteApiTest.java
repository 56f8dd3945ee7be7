package dev.pyrope;

import static dev.pyrope.testing.Data.bytes;
import static dev.pyrope.testing.Data.noise;
import static dev.pyrope.testing.Data.text;
import static dev.pyrope.testing.Data.textAt;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;

import dev.pyrope.testing.StoreFixture;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The {@code byte[]} methods of {@link Keyspace}. */
class ByteApiTest extends StoreFixture {
    private final byte[] name = bytes("key");

    @Test
    void aKeyIsWrittenReadAndDeleted() {
        assertThat(store.read(name)).isNull();
        store.upsert(name, bytes("value"));

        assertThat(text(store.read(name))).isEqualTo("value");
        assertThat(textAt(session, Slice.of(name))).isEqualTo("value");
        assertThat(store.delete(name)).isTrue();
        assertThat(store.delete(name)).isFalse();
        assertThat(store.read(name)).isNull();
    }

    @Test
    void anEmptyValueIsNotAnAbsentOne() {
        assertThat(store.modify(new byte[0], old -> new byte[0])).isEmpty();

        assertThat(store.read(new byte[0])).isEmpty();
        assertThat(store.size()).isOne();
    }

    @Test
    void arraysAreCopiedOnTheWayInAndOut() {
        byte[] value = bytes("value");
        store.upsert(name, value);
        value[0] = '!';
        store.read(name)[1] = '!';
        store.scan((key, found) -> found[2] = '!');
        store.modify(name, old -> old)[3] = '!';

        assertThat(text(store.read(name))).isEqualTo("value");
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 64, 65, 1000})
    void readAllAnswersInOrderWithNullForAbsentKeys(int count) {
        IntStream.range(0, count).filter(i -> i % 3 != 0).forEach(i -> store.upsert(bytes("k" + i), bytes("v" + i)));

        List<byte[]> values = store.readAll(
                IntStream.range(0, count).mapToObj(i -> bytes("k" + i)).toList());

        assertThat(values).hasSize(count);
        IntStream.range(0, count).forEach(i -> assertThat(text(values.get(i))).isEqualTo(i % 3 == 0 ? null : "v" + i));
    }

    @Test
    void modifyCreatesGrowsAndDeletes() {
        assertThat(store.modify(name, old -> old)).isNull();
        assertThat(store.size()).isZero();
        for (int length : new int[] {1, 2, 100, 10_000, 3}) {
            byte[] before = store.read(name);
            byte[] result = store.modify(name, old -> {
                assertThat(old).isEqualTo(before);
                return noise(length, length);
            });
            assertThat(store.read(name)).isEqualTo(noise(length, length)).isEqualTo(result);
        }
        assertThat(store.modify(name, old -> null)).isNull();
        assertThat(store.size()).isZero();
    }

    @Test
    void aFunctionMayChangeAndReturnItsArgument() {
        store.upsert(name, new byte[] {1});
        store.modify(name, old -> {
            old[0]++;
            return old;
        });

        assertThat(store.read(name)).containsExactly(2);
    }

    @Test
    void aFunctionRunsAgainIfAWriteComesBetween() {
        List<String> seen = new ArrayList<>();
        store.modify(name, old -> {
            seen.add(text(old));
            if (old == null) {
                store.upsert(name, bytes("between"));
            }
            return bytes(text(old) + "+");
        });

        assertThat(seen).containsExactly(null, "between");
        assertThat(text(store.read(name))).isEqualTo("between+");
    }

    @Test
    void aFunctionThatThrowsChangesNothing() {
        store.upsert(name, bytes("old"));

        assertThatExceptionOfType(ArithmeticException.class)
                .isThrownBy(() -> store.modify(name, old -> {
                    old[0] = '!';
                    throw new ArithmeticException();
                }));
        assertThat(text(store.read(name))).isEqualTo("old");
    }

    @Test
    void aScansActionMayUseTheStore() {
        IntStream.range(0, 1000).forEach(i -> store.upsert(bytes("k" + i), bytes("k" + i)));
        Keyspace target = store.keyspace("target");

        store.scan((key, value) -> {
            assertThat(value).isEqualTo(key);
            assertThat(store.delete(key)).isTrue();
            target.upsert(key, value);
        });

        assertThat(store.size()).isZero();
        assertThat(target.size()).isEqualTo(1000);
    }

    @Test
    void nullIsRefusedAndChangesNothing() {
        store.upsert(name, bytes("old"));
        List<ThrowingCallable> calls = List.of(
                () -> store.read(null),
                () -> store.readAll(Arrays.asList(name, null)),
                () -> store.upsert(null, name),
                () -> store.upsert(name, null),
                () -> store.upsert(name, name, null),
                () -> store.modify(name, null),
                () -> store.delete(null),
                () -> store.scan(null),
                () -> store.expire(name, null),
                () -> store.keyspace(null),
                () -> store.map("map", null, Codec.string()));

        assertThat(calls).allSatisfy(assertThatNullPointerException()::isThrownBy);
        assertThat(text(store.read(name))).isEqualTo("old");
    }

    @Test
    void aCallbackCannotUseTheStore() {
        store.upsert(name, bytes("old"));

        session.read(
                Slice.of(name),
                value -> assertThat(operations()).allSatisfy(assertThatIllegalStateException()::isThrownBy));
        assertThat(text(store.read(name))).isEqualTo("old");
    }

    @Test
    void aClosedStoreRefusesEverything() {
        store.upsert(name, bytes("old"));
        Map<String, String> map = store.map("0", Codec.string(), Codec.string());
        Iterator<String> keys = map.keySet().iterator();
        List<ThrowingCallable> calls = new ArrayList<>(operations());
        calls.addAll(List.of(store::openSession, () -> map.get("key"), keys::next));
        store.close();

        assertThat(calls)
                .allSatisfy(call ->
                        assertThatIllegalStateException().isThrownBy(call).withMessageContaining("closed"));
    }

    private List<ThrowingCallable> operations() {
        return List.of(
                () -> store.read(name),
                () -> store.readAll(List.of(name)),
                () -> store.upsert(name, name),
                () -> store.modify(name, old -> name),
                () -> store.delete(name),
                () -> store.scan((key, value) -> {}),
                () -> store.expire(name, Duration.ofSeconds(1)),
                () -> store.persist(name),
                () -> store.timeToLive(name),
                store::clear);
    }
}
