package dev.pyrope.cache;

import static dev.pyrope.testing.Data.key;
import static dev.pyrope.testing.Data.seeded;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.testing.Stamp;
import dev.pyrope.testing.Task;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Which keys a full cache keeps. */
class EvictionTest extends CacheFixture {
    @Test
    void theHitRatioOnAZipfTraceIsWithinAPointOfExactLru() {
        open(true);
        write(-200_000, 200_000, 200);
        long capacity = cache.size();
        Map<Integer, Boolean> lru = new LinkedHashMap<>(16, 0.75f, true) {
            @Override
            protected boolean removeEldestEntry(Map.Entry<Integer, Boolean> eldest) {
                return size() > capacity;
            }
        };
        SplittableRandom random = seeded("zipf");
        int requests = 1_000_000;
        long lead = 0;

        for (int request = -requests; request < requests; request++) {
            int number = 1_000_000 + (int) Math.pow(1_000_000, random.nextDouble());
            long hit = present(number, 1);
            write(number, 1 - (int) hit, 200);
            int lruHit = lru.put(number, true) == null ? 0 : 1;
            lead += request >= 0 ? hit - lruHit : 0;
        }

        assertThat(100.0 * lead / requests).isGreaterThan(-1);
    }

    @ParameterizedTest
    @ValueSource(ints = {100, 1000, 50_000})
    void keysInUseOutliveAFloodOfAnySize(int length) {
        open(true);
        write(-5000, 5000, 100);
        int perRound = MEMORY / 8 / (length + 30);

        for (int round = 0; round < 40; round++) {
            assertThat(present(-5000, 5000)).as("round %d", round).isEqualTo(5000);
            write(round * perRound, perRound, length);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {20, 1000, 30_000, 300_000})
    void memoryFollowsTheMixOfSizes(int length) {
        open(true);
        write(-100_000, 100_000, 200);
        assertThat(present(-100_000, 100_000)).as("read once, and never again").isPositive();
        int most = MEMORY * 3 / 5 / (length + 30);

        write(0, 8 * most, length);

        assertThat(present(7 * most, most)).isGreaterThan(most * 95L / 100);
        assertThat(cache.stats().slabMoves()).isPositive();
    }

    @Test
    void aRareSizeIsNotEvictedAtOnce() {
        open(true);
        write(0, 200_000, 100);

        for (int round = 1; round <= 30; round++) {
            write(-round, 1, 500 * round);
            write(200_000 + round * 500, 500, 100);
        }

        assertThat(present(-30, 30)).isEqualTo(30);
    }

    @ParameterizedTest(name = "the old keys were read: {0}")
    @ValueSource(booleans = {false, true})
    void newSizesDoNotEvictEachOther(boolean wereRead) {
        open(true);
        write(0, 200_000, 100);
        present(0, wereRead ? 200_000 : 0);
        int[] lengths = {500, 2000, 1_000_000, 30_000, 700, 300_000, 9000, 500_000};

        IntStream.range(0, lengths.length).forEach(at -> write(-1 - at, 1, lengths[at]));

        assertThat(present(-lengths.length, lengths.length)).isEqualTo(lengths.length);
    }

    @Test
    void theIndexGrowsIntoThePagesOfARareSizeWithoutEvictingIt() {
        open(true);
        int rare = 0;
        for (int number = 0; number < 500_000; number += 1000) {
            write(number, 1000, Stamp.MIN_LENGTH);
            if (cache.stats().memoryUsed() > MEMORY - 200_000 && rare < 8) { // so they get the last pages
                rare++;
                write(-rare, 1, 300 * rare);
            }
            assertThat(present(-rare, rare)).isEqualTo(rare);
        }
        assertThat(rare).isEqualTo(8);
    }

    @ParameterizedTest
    @ValueSource(ints = {200, 2000})
    void expiredKeysGoBeforeLiveOnes(int newLength) {
        open(true);
        int pairs = MEMORY * 9 / 10 / 2 / 240;
        for (int pair = 0; pair < pairs; pair++) {
            write(pair, 1, 200);
            write(-1 - pair, 1, 200, clock.millis() + 1000);
        }
        assertThat(cache.stats().evictedKeys()).isZero();
        clock.advance(2000);

        write(pairs, MEMORY / 3 / (newLength + 40), newLength);

        assertThat(cache.stats().evictedKeys()).isZero();
        assertThat(present(0, pairs)).isEqualTo(pairs);
    }

    @Test
    void expiredKeysGiveTheirMemoryBackThoughNobodyReadsThem() {
        open(true);
        write(0, 10_000, 500, clock.millis() + 1000);
        write(10_000, 10, 500);
        cache.expire(key(10_000).toByteArray(), Duration.ofSeconds(1));

        clock.advance(2000);

        Task.await(() -> cache.stats().expiredKeys() == 10_001);
        assertThat(cache.size()).isEqualTo(9);
        assertThat(cache.stats().memoryUsed()).isLessThan(MEMORY / 16);
    }
}
