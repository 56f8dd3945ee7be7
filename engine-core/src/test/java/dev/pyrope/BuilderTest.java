package dev.pyrope;

import static dev.pyrope.testing.Data.KIB;
import static dev.pyrope.testing.Data.MIB;
import static dev.pyrope.testing.Data.key;
import static dev.pyrope.testing.Data.put;
import static dev.pyrope.testing.Data.scanKeys;
import static dev.pyrope.testing.Data.textAt;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;

import dev.pyrope.testing.Task;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class BuilderTest {
    static Stream<Arguments> badSettings() {
        return Stream.of(
                bad("memory", "below 16 MB", builder -> builder.memory(15_000_000)),
                bad("memory", "negative", builder -> builder.memory(-1)),
                bad("pageSize", "zero", builder -> builder.pageSize(0)),
                bad("pageSize", "below 4 KiB", builder -> builder.pageSize(2 * KIB)),
                bad("pageSize", "not a power of two", builder -> builder.pageSize(12 * KIB)),
                bad(
                        "pageSize",
                        "above 64 MiB",
                        builder -> builder.memory(4096L * MIB).pageSize(128 * MIB)),
                bad("pageSize", "above 1/16 of the budget", builder -> builder.pageSize(2 * MIB)),
                bad("indexSize", "below 64", builder -> builder.indexSize(32)),
                bad("indexSize", "the sign bit", builder -> builder.indexSize(Long.MIN_VALUE)),
                bad("indexSize", "not a power of two", builder -> builder.indexSize(192)),
                bad("indexSize", "above half of the budget", builder -> builder.indexSize(16 * MIB)),
                bad(
                        "indexSize",
                        "above its maximum",
                        builder -> builder.indexSize(MIB).indexMaxSize(64 * KIB)),
                bad("indexMaxSize", "negative", builder -> builder.indexMaxSize(-1)),
                bad("indexMaxSize", "above half of the budget", builder -> builder.indexMaxSize(8 * MIB + 1)),
                bad("indexResizeThreshold", "zero", builder -> builder.indexResizeThreshold(0)),
                bad("indexResizeThreshold", "above 100", builder -> builder.indexResizeThreshold(101)),
                bad("indexResizeInterval", "negative", builder -> builder.indexResizeInterval(Duration.ofNanos(-1))));
    }

    @ParameterizedTest
    @MethodSource("badSettings")
    void aBadSettingIsRefusedByName(String setting, UnaryOperator<Store.Builder> change) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> change.apply(small()).open().close())
                .withMessageContaining(setting);
    }

    static Stream<Named<UnaryOperator<Store.Builder>>> extremeSettings() {
        return Stream.of(
                Named.of("the largest page for the budget", builder -> builder.pageSize(MIB)),
                Named.of(
                        "the largest page, set first",
                        builder -> builder.pageSize(64 * MIB).memory(1024 * MIB)),
                Named.of("the largest index", builder -> builder.indexSize(8 * MIB)),
                Named.of(
                        "an index of one bucket",
                        builder -> builder.indexSize(64).indexMaxSize(64)),
                Named.of("a small maximum alone", builder -> builder.indexMaxSize(KIB)),
                Named.of(
                        "the lowest threshold", builder -> builder.indexSize(64).indexResizeThreshold(1)),
                Named.of(
                        "the highest threshold",
                        builder -> builder.indexSize(64).indexResizeThreshold(100)),
                Named.of(
                        "an endless interval",
                        builder -> builder.indexResizeInterval(ChronoUnit.FOREVER.getDuration())),
                Named.of("an odd budget", builder -> builder.memory(17 * MIB + 1)),
                Named.of("a terabyte", builder -> builder.memory(1L << 40)));
    }

    @ParameterizedTest
    @MethodSource("extremeSettings")
    void aSettingAtItsLimitGivesAWorkingStore(UnaryOperator<Store.Builder> change) {
        try (Store store = change.apply(small()).open()) {
            fillAndCheck(store, 2000);
        }
    }

    @Test
    void aNullSettingIsRefused() {
        assertThatNullPointerException().isThrownBy(() -> small().clock(null));
        assertThatNullPointerException().isThrownBy(() -> small().indexResizeInterval(null));
    }

    @Test
    void memoryIsTakenAsNeeded() {
        try (Store store = Store.builder().memory(8192L * MIB).open()) {
            fillAndCheck(store, 10);

            assertThat(store.stats().memoryLimit()).isEqualTo(8192L * MIB);
            assertThat(store.stats().memoryUsed()).isLessThan(128 * MIB);
        }
    }

    @Test
    void anIndexAtItsMaximumStillHoldsEveryKey() {
        try (Store store = small().indexSize(64).indexMaxSize(16 * KIB).open()) {
            fillAndCheck(store, 5000);

            assertThat(store.stats().indexBytes()).isLessThanOrEqualTo(16 * KIB);
        }
    }

    /** The transaction shuts out background work while the keys pour in. */
    @Test
    void aCappedIndexStillGrowsAfterABurstOfKeys() {
        try (Store store = small().indexSize(64).indexMaxSize(16 * KIB).open();
                StoreSession session = store.openSession()) {
            session.transaction()
                    .exclusive()
                    .run(() -> IntStream.range(0, 2000).forEach(i -> put(session, key(i), "")));

            Task.await(() -> store.stats().indexGrowths() >= 5);
            assertThat(scanKeys(session, 100)).hasSize(2000);
        }
    }

    @Test
    void theIndexDoublesAtMostOnceInAnInterval() {
        try (Store store =
                small().indexSize(KIB).indexResizeInterval(Duration.ofDays(1)).open()) {
            fillAndCheck(store, 5000);

            assertThat(store.stats().indexGrowths()).isLessThanOrEqualTo(1);
        }
    }

    @Test
    void oneBuilderOpensIndependentStores() {
        Store.Builder builder = small();
        try (Store first = builder.open();
                Store second = builder.memory(32 * MIB).open()) {
            fillAndCheck(first, 10);

            assertThat(second.size()).isZero();
            assertThat(first.stats().memoryLimit()).isEqualTo(16 * MIB);
        }
    }

    private static Store.Builder small() {
        return Store.builder().memory(16 * MIB);
    }

    private static Arguments bad(String setting, String fault, UnaryOperator<Store.Builder> change) {
        return Arguments.of(setting, Named.of(fault, change));
    }

    private static void fillAndCheck(Store store, int count) {
        try (Session session = store.openSession()) {
            IntStream.range(0, count).forEach(i -> put(session, key(i), "first"));
            IntStream.range(0, count).forEach(i -> put(session, key(i), "a second, longer value " + i));
            IntStream.range(0, count / 2).forEach(i -> session.delete(key(2 * i)));

            for (int i = 0; i < count; i++) {
                assertThat(textAt(session, key(i))).isEqualTo(i % 2 == 0 ? null : "a second, longer value " + i);
            }
            assertThat(scanKeys(session, 100)).hasSize(count / 2).doesNotHaveDuplicates();
        }
    }
}
