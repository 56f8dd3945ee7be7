package dev.pyrope.internal.disk;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.internal.memory.Budget;
import dev.pyrope.internal.memory.RawMemory;
import java.util.SplittableRandom;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ReadCacheTest {
    private static final int LONGEST = 2000;

    private final Budget budget = new Budget(1 << 20, 0, 0);
    private final ReadCache cache = new ReadCache(budget);
    private final long buffer = RawMemory.tryAllocate(LONGEST);

    @BeforeEach
    void grow() {
        assertThat(cache.tryGrow(Long.MAX_VALUE)).isTrue();
    }

    @AfterEach
    void close() {
        RawMemory.free(buffer);
        cache.close();
        assertThat(budget.used()).isZero();
    }

    @Test
    void anItemComesBackWholeOrNotAtAll() {
        long seed = Long.getLong("seed", new SplittableRandom().nextLong());
        SplittableRandom random = new SplittableRandom(seed);
        int hits = 0;
        for (int round = 0; round < 20_000; round++) {
            long key = random.nextInt(1, 400);
            if (cache.get(key, buffer)) {
                hits++;
                assertThat(RawMemory.toArray(buffer, cache.lengthOf(key)))
                        .as("-Dseed=%d", seed)
                        .isEqualTo(item(key));
            } else {
                put(key);
            }
        }
        assertThat(hits).isBetween(2000, 18_000);
    }

    @Test
    void anItemInUseOutlastsAStreamOfOthers() {
        put(1);
        for (long key = 2; key < 5000; key++) {
            put(key);
            assertThat(cache.get(1, buffer)).isTrue();
        }
        assertThat(cache.get(2, buffer)).isFalse();
    }

    private void put(long key) {
        byte[] item = item(key);
        RawMemory.copyFromArray(item, 0, buffer, item.length);
        cache.put(key, buffer, item.length);
    }

    private static byte[] item(long key) {
        SplittableRandom random = new SplittableRandom(key);
        byte[] bytes = new byte[random.nextInt(LONGEST)];
        random.nextBytes(bytes);
        return bytes;
    }
}
