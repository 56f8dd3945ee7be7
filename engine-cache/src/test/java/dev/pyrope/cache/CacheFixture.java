package dev.pyrope.cache;

import static dev.pyrope.testing.Data.MIB;
import static dev.pyrope.testing.Data.key;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.Session;
import dev.pyrope.Value;
import dev.pyrope.cache.CacheStats.SlabStats;
import dev.pyrope.testing.Data;
import dev.pyrope.testing.ManualClock;
import dev.pyrope.testing.Stamp;
import dev.pyrope.testing.Task;
import java.time.Duration;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;

/** Opens a cache of the smallest size, and checks after the test that its index and its slabs agree. */
abstract class CacheFixture {
    static final int MEMORY = 16 * MIB;

    final ManualClock clock = new ManualClock();
    Cache cache;
    Session session;

    final void open(boolean evicts) {
        cache = Cache.builder().memory(MEMORY).clock(clock).evicts(evicts).open();
        session = cache.openSession();
    }

    @AfterEach
    final void checkAndClose() {
        try (Cache closing = cache) {
            clock.advance(Duration.ofDays(1));
            long lasting = Data.scanKeys(session, 10_000).size();
            Task.await(() -> cache.size() == lasting && usedChunks() == lasting);
            assertThat(cache.stats().slabClasses().stream()
                            .mapToLong(SlabStats::bytes)
                            .sum())
                    .isLessThanOrEqualTo(
                            cache.stats().memoryUsed() - cache.stats().indexBytes());
        }
    }

    final void write(int from, int count, int length) {
        write(from, count, length, Value.NO_EXPIRY);
    }

    final void write(int from, int count, int length, long expiresAt) {
        for (int number = from; number < from + count; number++) {
            session.upsert(key(number), new Stamp(number, 0, length).toSlice(), expiresAt);
        }
    }

    /** Reads the keys, checks their values, and counts those that are there. */
    final long present(int from, int count) {
        return IntStream.range(from, from + count)
                .filter(number -> session.read(key(number), value -> Stamp.verify(number, value)))
                .count();
    }

    private long usedChunks() {
        return cache.stats().slabClasses().stream()
                .mapToLong(SlabStats::usedChunks)
                .sum();
    }
}
