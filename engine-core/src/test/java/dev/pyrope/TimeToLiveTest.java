package dev.pyrope;

import static dev.pyrope.testing.Data.bytes;
import static dev.pyrope.testing.Data.key;
import static dev.pyrope.testing.Data.noise;
import static dev.pyrope.testing.Data.put;
import static dev.pyrope.testing.Data.scanKeys;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.pyrope.testing.StoreFixture;
import dev.pyrope.testing.Task;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TimeToLiveTest extends StoreFixture {
    private static final Duration SECOND = Duration.ofSeconds(1);

    private final byte[] name = bytes("key");
    private final byte[] value = bytes("value");

    @ParameterizedTest
    @CsvSource({"PT0.000000001S, 1", "PT0.001S, 1", "PT0.0011S, 2", "PT1S, 1000", "P400D, 34560000000"})
    void aKeyGoesWhenItsTimeHasPassedInWholeMilliseconds(Duration timeToLive, long millis) {
        store.upsert(name, value, timeToLive);
        assertThat(store.timeToLive(name)).contains(Duration.ofMillis(millis));

        clock.advance(millis - 1);
        assertThat(store.timeToLive(name)).contains(Duration.ofMillis(1));
        assertThat(store.read(name)).isEqualTo(value);

        clock.advance(1);
        assertThat(store.timeToLive(name)).isEmpty();
        assertThat(store.read(name)).isNull();
    }

    @Test
    void anEndlessTimeDoesNotWrapIntoThePast() {
        for (Duration endless : List.of(ChronoUnit.FOREVER.getDuration(), Duration.ofMillis(Long.MAX_VALUE - 1))) {
            store.upsert(name, value, endless);
            assertThat(store.timeToLive(name).orElseThrow()).isGreaterThan(ChronoUnit.MILLENNIA.getDuration());
        }
    }

    @Test
    void aClockThatStartsAtZeroStillExpiresKeys() {
        clock.advance(-clock.millis());
        store.upsert(name, value, Duration.ofMillis(1));
        assertThat(store.read(name)).isEqualTo(value);

        clock.advance(2);
        assertThat(store.read(name)).isNull();
    }

    @ParameterizedTest
    @ValueSource(longs = {0, -1})
    void aTimeThatIsNotPositiveIsRefused(long nanos) {
        store.upsert(name, value);

        assertThatIllegalArgumentException()
                .isThrownBy(() -> store.upsert(name, name, Duration.ofNanos(nanos)))
                .withMessageContaining("time to live");
        assertThatIllegalArgumentException().isThrownBy(() -> store.expire(name, Duration.ofNanos(nanos)));
        assertThat(store.read(name)).isEqualTo(value);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 5, 13, 4000, 100_000})
    void expireAndPersistChangeTheExpiryAlone(int length) {
        store.upsert(name, noise(1, length));
        assertThat(store.persist(name)).isFalse();

        assertThat(store.expire(name, SECOND)).isTrue();
        assertThat(store.expire(name, SECOND)).isTrue();
        assertThat(store.timeToLive(name)).contains(SECOND);
        assertThat(store.expiringSize()).isOne();

        assertThat(store.persist(name)).isTrue();
        clock.advance(5000);
        assertThat(store.timeToLive(name)).isEmpty();
        assertThat(store.expiringSize()).isZero();
        assertThat(store.read(name)).isEqualTo(noise(1, length));
    }

    @Test
    void anExpiredKeyCannotBeBroughtBack() {
        store.upsert(name, value, SECOND);
        clock.advance(SECOND);

        assertThat(store.persist(name)).isFalse();
        assertThat(store.expire(name, SECOND)).isFalse();
        assertThat(store.modify(name, old -> old)).isNull();
    }

    @Test
    void modifyKeepsTheExpiryAndUpsertDropsIt() {
        store.upsert(name, value, SECOND);
        store.modify(name, old -> new byte[500]);
        assertThat(store.timeToLive(name)).contains(SECOND);

        store.upsert(name, value);
        assertThat(store.timeToLive(name)).isEmpty();
        assertThat(store.expiringSize()).isZero();
    }

    @Test
    void exactlyTheDueKeysAreReclaimedWithNobodyReading() {
        Keyspace other = store.keyspace("other");
        for (int i = 0; i < 1000; i++) {
            store.upsert(bytes("due" + i), value, SECOND);
            other.upsert(bytes("due" + i), value);
            other.expire(bytes("due" + i), SECOND);
            store.upsert(bytes("extended" + i), value, SECOND);
            store.expire(bytes("extended" + i), Duration.ofHours(1));
            store.upsert(bytes("persisted" + i), value, SECOND);
            store.persist(bytes("persisted" + i));
        }
        clock.advance(SECOND);

        Task.await(() -> store.stats().expiredKeys() >= 2000 && store.stats().keys() <= 2000);
        assertThat(store.size()).isEqualTo(2000);
        assertThat(store.expiringSize()).isEqualTo(1000);
        assertThat(other.expiringSize()).isZero();

        clock.advance(Duration.ofHours(1));
        Task.await(() -> store.stats().expiredKeys() == 3000 && store.size() == 1000);
        assertThat(scanKeys(session, 100)).hasSize(1000).allMatch(key -> key.startsWith("persisted"));
    }

    @Test
    void aLoneExpiredKeyAmongManyIsReclaimed() {
        store.upsert(name, value, SECOND);
        IntStream.range(0, 50_000).forEach(i -> put(session, key(i), "lasting"));
        clock.advance(SECOND);

        Task.await(() -> store.size() == 50_000);
        assertThat(store.read(name)).isNull();
    }

    @Test
    void theDefaultClockIsTheSystems() {
        try (Store real = Store.inMemory();
                Session own = real.openSession()) {
            long before = System.currentTimeMillis();
            real.upsert(name, value, Duration.ofMillis(5));
            Task.await(() -> real.size() == 0);

            assertThat(own.now()).isBetween(before, System.currentTimeMillis());
        }
    }
}
