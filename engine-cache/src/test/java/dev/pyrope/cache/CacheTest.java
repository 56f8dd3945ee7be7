package dev.pyrope.cache;

import static dev.pyrope.testing.Data.bytes;
import static dev.pyrope.testing.Data.key;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.pyrope.Codec;
import dev.pyrope.Modifier;
import dev.pyrope.MutableValue;
import dev.pyrope.Session;
import dev.pyrope.Shape;
import dev.pyrope.Slice;
import dev.pyrope.StoreFullException;
import dev.pyrope.Value;
import dev.pyrope.WouldBlockException;
import dev.pyrope.Writer;
import dev.pyrope.testing.Data;
import dev.pyrope.testing.Pause;
import dev.pyrope.testing.Stamp;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CacheTest extends CacheFixture {
    @Test
    void arraysAndMapsShowTheSameKeys() {
        open(true);
        ConcurrentMap<String, String> map = cache.map(Codec.string(), Codec.string());

        cache.upsert(bytes("a"), bytes("1"));
        cache.upsert(bytes("b"), bytes("2"), Duration.ofSeconds(1));
        map.merge("a", "0", String::concat);

        assertThat(map).isEqualTo(Map.of("a", "10", "b", "2"));
        clock.advance(1000);
        assertThat(cache.readAll(List.of(bytes("a"), bytes("b")))).containsExactly(bytes("10"), null);
    }

    @Test
    void aReadSeesEveryChangeSinceItsPrefetch() {
        open(true);
        Session other = cache.openSession();
        List<Runnable> changes = List.of(
                () -> Data.put(other, key(1), "new"),
                () -> Data.put(other, key(1), "new".repeat(100)),
                () -> other.delete(key(1)),
                () -> Data.put(other, key(1), "back"),
                other::clear,
                () -> write(100, 400_000, 40));
        for (Runnable change : changes) {
            session.prefetch(session.newKeyBatch().add(key(1)));

            change.run();

            assertThat(Data.textAt(session, key(1))).isEqualTo(Data.textAt(other, key(1)));
            if (changes.indexOf(change) != 2) {
                Data.put(other, key(1), "old");
            }
        }
    }

    @Test
    void aSettingOutOfRangeIsNamed() {
        open(true);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Cache.builder().memory(1000))
                .withMessageContaining("memory");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Cache.builder().growthFactor(Double.NaN))
                .withMessageContaining("growthFactor");
    }

    @ParameterizedTest
    @ValueSource(doubles = {1.01, 1.25, 4})
    void anyGrowthFactorHoldsItemsOfEverySize(double factor) {
        cache = Cache.builder().memory(MEMORY).growthFactor(factor).open();
        session = cache.openSession();

        for (int length = Stamp.MIN_LENGTH; length < MEMORY / 2 - 100; length += 1 + length / 5) {
            write(length, 1, length);
            assertThat(present(length, 1)).as("length %d", length).isOne();
        }
    }

    @Test
    void aFullCacheSpendsLittleOnItsIndexAndOnHeaders() {
        open(true);

        write(1_000_000, 600_000, 48); // with a key of 11 bytes, a chunk of 64

        CacheStats stats = cache.stats();
        assertThat((double) stats.indexBytes() / stats.keys()).isLessThanOrEqualTo(9.5);
        assertThat((double) MEMORY / stats.keys()).isLessThan(75);
        assertThat(stats.evictedKeys()).isEqualTo(600_000 - stats.keys());
    }

    @Test
    void clearGivesAllMemoryBack() {
        open(true);
        long empty = cache.stats().memoryUsed();
        write(0, 400_000, 20);

        cache.clear();

        assertThat(cache.stats().memoryUsed()).isEqualTo(empty);
        write(0, 1000, 10_000);
        assertThat(present(0, 2000)).isEqualTo(1000);
    }

    @Test
    void withoutEvictionAFullCacheRefusesAndLosesNothing() {
        open(false);

        assertThatExceptionOfType(StoreFullException.class).isThrownBy(() -> write(0, MEMORY, 40));

        int count = (int) cache.size();
        assertThat(count).isGreaterThan(MEMORY / 75);
        assertThatExceptionOfType(StoreFullException.class).isThrownBy(() -> write(0, 1, 5000));
        assertThat(present(0, count)).isEqualTo(count);
    }

    @Test
    void withoutEvictionTheRoomOfScatteredDeletesServesOtherSizes() {
        open(false);
        assertThatExceptionOfType(StoreFullException.class).isThrownBy(() -> write(0, MEMORY, 200));
        int count = (int) cache.size();
        IntStream.range(0, count).filter(number -> number % 2 == 1).forEach(number -> session.delete(key(number)));

        write(-2000, 2000, 1000);
        write(-2020, 20, 100_000);

        assertThat(present(-2020, 2020 + count)).isEqualTo(2020 + (count + 1) / 2);
    }

    @ParameterizedTest
    @ValueSource(ints = {20, 1_000_000})
    void withoutEvictionTheHolesBetweenLargeItemsServeAnySize(int length) {
        open(false);
        assertThatExceptionOfType(StoreFullException.class).isThrownBy(() -> write(0, MEMORY, 100_000));
        int count = (int) cache.size();
        IntStream.range(0, count / 2).forEach(half -> session.delete(key(2 * half)));
        int added = MEMORY / 4 / (length + 40);

        write(-added, added, length);

        assertThat(present(-added, added + count)).isEqualTo(added + count - count / 2);
    }

    @Test
    void withoutEvictionAWriteIsNotRefusedWhileAnyKeyHasExpired() {
        open(false);
        int expiring = 200;
        for (int number = 0; number < expiring; number++) {
            write(-1 - number, 1, 92, clock.millis() + 1000);
            write(number * 500, 500, 100);
        }
        assertThatExceptionOfType(StoreFullException.class).isThrownBy(() -> write(expiring * 500, MEMORY, 100));
        clock.advance(2000);

        write(-1000 - expiring, expiring - 10, 99);

        assertThat(present(-1000 - expiring, expiring)).isEqualTo(expiring - 10);
    }

    @ParameterizedTest
    @ValueSource(ints = {MEMORY / 8, MEMORY / 3})
    void aCopyOfTheOnlyItemOfItsClassGetsRoomBesideIt(int length) {
        open(true);
        write(0, 100_000, 200);
        session.upsert(key(-1), Slice.of(new byte[length]));

        session.modify(key(-1), new Modifier() {
            @Override
            public boolean needsInitial(Shape shape) {
                return false;
            }

            @Override
            public boolean inPlace(MutableValue value) {
                return false;
            }

            @Override
            public void copy(Value old, MutableValue value) {
                value.putByte(0, (byte) (old.getByte(0) + 1));
            }
        });

        assertThat(Data.bytesAt(session, key(-1))).hasSize(length).startsWith(1);
    }

    @Test
    void aBatchDoesNotWaitForASlowCallback() {
        open(true);
        write(1000, 200_000, 100);
        Session other = cache.openSession();
        try (Pause writing = Pause.during(pause -> other.upsert(key(1), new Writer() {
            @Override
            public void shape(Shape shape) {}

            @Override
            public void initial(MutableValue value) {
                pause.run();
            }
        }))) {
            assertThatExceptionOfType(WouldBlockException.class)
                    .isThrownBy(() -> session.tryBatch(() -> session.delete(key(1)), () -> {}));
            assertThatExceptionOfType(WouldBlockException.class)
                    .as("a write that needs the pages of locked items")
                    .isThrownBy(() -> session.tryBatch(() -> write(-1, 1, 1_000_000), () -> {}));
            assertThat(present(0, 1000)).as("reads take no lock").isZero();
        }
    }
}
