package dev.pyrope.internal.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.internal.epoch.Progress;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GrowthTest {
    @Test
    void writersGrowTheIndexWhenNobodyElseDoes() {
        try (SteppedStore stepped = new SteppedStore(1, builder -> builder)) {
            fill(stepped, 50_000);
            assertThat(stepped.store.stats().indexGrowths()).isGreaterThan(10);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {2 << 10, 3 << 10, 16 << 10, 100_000})
    void anIndexThatIsOutrunStillGrowsToNearItsLimit(int maxSize) {
        try (SteppedStore stepped = new SteppedStore(1, builder -> builder.indexMaxSize(maxSize))) {
            fill(stepped, maxSize / 4);
            while (stepped.step() != Progress.IDLE) {}
            assertThat(64L << stepped.store.stats().indexGrowths()).isGreaterThanOrEqualTo(maxSize / 4);
            assertThat(stepped.store.stats().indexBytes()).isLessThanOrEqualTo(maxSize);
        }
    }

    private static void fill(SteppedStore stepped, int keys) {
        for (int i = 0; i < keys; i++) {
            stepped.store.upsert(Integer.toString(i).getBytes(UTF_8), new byte[0]);
        }
    }
}
