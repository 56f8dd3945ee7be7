package dev.pyrope.internal.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.StoreStats;
import java.util.function.UnaryOperator;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Random operations on the store and on plain maps, between single steps of growth, compaction and expiry, so that each
 * operation meets every phase. {@code -Dpyrope.seeds=N} runs more seeds.
 */
class ModelTest {
    private static final int OPERATIONS = 25_000;

    static LongStream seeds() {
        return LongStream.rangeClosed(1, Long.getLong("pyrope.seeds", 6));
    }

    @ParameterizedTest(name = "seed {0}")
    @MethodSource("seeds")
    void agreesWithPlainMapsWhileTheIndexGrows(long seed) {
        assertThat(run(seed, builder -> builder).indexGrowths()).isGreaterThan(3);
    }

    @ParameterizedTest(name = "seed {0}")
    @MethodSource("seeds")
    void agreesWithPlainMapsWhenKeysShareIndexEntries(long seed) {
        assertThat(run(seed, builder -> builder.indexMaxSize(1024)).indexBytes())
                .isLessThanOrEqualTo(1024);
    }

    private static StoreStats run(long seed, UnaryOperator<StoreBuilder> settings) {
        try (SteppedStore stepped = new SteppedStore(seed, settings)) {
            ModelRun run = new ModelRun(seed, stepped);
            for (int operation = 0; operation < OPERATIONS; operation++) {
                try {
                    run.operate();
                } catch (AssertionError | RuntimeException e) {
                    throw new AssertionError("seed " + seed + ", operation " + operation, e);
                }
            }
            run.checkEverything();
            StoreStats stats = stepped.store.stats();
            assertThat(stats.compactedPages()).isPositive();
            assertThat(stats.reusedRecords()).isPositive();
            assertThat(stats.expiredKeys()).isPositive();
            return stats;
        }
    }
}
