package dev.pyrope;

import static dev.pyrope.testing.Data.MIB;
import static dev.pyrope.testing.Data.bytes;
import static dev.pyrope.testing.Data.key;
import static dev.pyrope.testing.Data.put;
import static dev.pyrope.testing.Data.seeded;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.testing.StoreFixture;
import dev.pyrope.testing.Task;
import java.time.Duration;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StatsTest extends StoreFixture {
    @Test
    void aNewStoreHasCountedNothing() {
        StoreStats stats = store.stats();

        assertThat(stats.memoryLimit()).isEqualTo(16 * MIB);
        assertThat(List.of(stats.keys(), stats.liveBytes(), stats.expiredKeys(), stats.reusedRecords()))
                .containsOnly(0L);
        assertThat(List.of(stats.compactedPages(), stats.indexGrowths())).containsOnly(0L);
    }

    @Test
    void theFiguresFollowTheData() {
        IntStream.range(0, 10_000).forEach(i -> session.upsert(key(i), Slice.of(new byte[100])));
        Task.await(() -> store.stats().indexGrowths() >= 8);
        StoreStats stats = store.stats();

        assertThat(stats.keys()).isEqualTo(10_000);
        assertThat(stats.liveBytes()).isBetween(10_000 * 105L, 10_000 * 160L);
        assertThat(stats.logBytes()).isBetween(stats.liveBytes(), stats.memoryUsed());
        assertThat(stats.indexBytes()).isBetween(64L << 8, stats.memoryUsed() - stats.liveBytes());
    }

    @Test
    void aLargeValueCountsAgainstTheBudget() {
        session.upsert(key(1), Slice.of(new byte[3 * MIB]));

        assertThat(store.stats().memoryUsed()).isGreaterThan(3 * MIB);
        assertThat(store.stats().liveBytes()).isBetween(3L * MIB, 4L * MIB);
    }

    @ParameterizedTest
    @ValueSource(strings = {"delete", "expire", "clear"})
    void liveBytesReturnToZeroHoweverTheKeysChangedAndWent(String ending) {
        SplittableRandom random = seeded("StatsTest");
        Duration second = Duration.ofSeconds(1);
        for (int i = 0; i < 20_000; i++) {
            byte[] name = bytes("key" + random.nextInt(300));
            byte[] value = new byte[random.nextInt(1 << random.nextInt(15))];
            switch (random.nextInt(6)) {
                case 0 -> store.upsert(name, value);
                case 1 -> store.upsert(name, value, second);
                case 2 -> store.modify(name, old -> value);
                case 3 -> store.expire(name, second);
                case 4 -> store.persist(name);
                default -> store.delete(name);
            }
        }
        assertThat(store.stats().liveBytes()).isPositive();

        switch (ending) {
            case "delete" -> store.scan((name, value) -> store.delete(name));
            case "expire" -> store.scan((name, value) -> store.expire(name, second));
            default -> store.clear();
        }
        clock.advance(second);

        Task.await(() -> store.stats().keys() == 0 && store.stats().liveBytes() == 0);
        assertThat(store.expiringSize()).isZero();
    }

    @Test
    void theSpaceOfDeletedRecordsIsReused() {
        for (int i = 0; i < 20_000; i++) {
            put(session, key(i), "a value of one size");
            session.delete(key(i - 100));
        }

        assertThat(store.stats().reusedRecords()).isBetween(1L, 20_000L);
    }
}
