package dev.pyrope.internal.log;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KeyTest {
    private static final int CELLS = 1024;
    private static final int KEYS_PER_CELL = 64;

    @ParameterizedTest(name = "seed {0}")
    @ValueSource(longs = {1, 2, 3, 4})
    void similarKeysSpreadEvenlyOverBucketsAndTags(long seed) {
        Key key = newKey(seed);
        int[] buckets = new int[CELLS];
        int[] tags = new int[CELLS];
        for (int i = 0; i < CELLS * KEYS_PER_CELL; i++) {
            long hash = hash(key, ("user:" + (10_000_000_000L + i)).getBytes(UTF_8));
            buckets[(int) (hash >>> 54)]++;
            tags[(int) hash & (CELLS - 1)]++;
        }
        // For random hashes the statistic has a mean of 1023 and a deviation of 45.
        assertThat(chiSquared(buckets)).isLessThan(1300);
        assertThat(chiSquared(tags)).isLessThan(1300);
    }

    @Test
    void aKeyHashesDifferentlyInEachStore() {
        assertThat(IntStream.range(0, 100).mapToObj(seed -> hash(newKey(seed), new byte[16])))
                .doesNotHaveDuplicates();
    }

    @Test
    void trailingZerosMakeADifferentKey() {
        Key key = newKey(1);
        assertThat(IntStream.range(0, 2000).mapToObj(length -> hash(key, new byte[length])))
                .doesNotHaveDuplicates();
    }

    @Test
    void theHashDependsOnNeitherNeighbouringBytesNorEarlierKeys() {
        byte[] array = new byte[100];
        new SplittableRandom(1).nextBytes(array);
        Key used = newKey(1);
        for (int length = 90; length >= 0; length--) {
            used.load(0, array, 5, length);
            assertThat(used.hash()).isEqualTo(hash(newKey(1), Arrays.copyOfRange(array, 5, 5 + length)));
        }
    }

    private static Key newKey(long seed) {
        return new Key(new KeyHasher(new SplittableRandom(seed)));
    }

    private static long hash(Key key, byte[] bytes) {
        key.load(0, bytes, 0, bytes.length);
        return key.hash();
    }

    private static double chiSquared(int[] counts) {
        return Arrays.stream(counts)
                .mapToDouble(count -> Math.pow(count - KEYS_PER_CELL, 2) / KEYS_PER_CELL)
                .sum();
    }
}
