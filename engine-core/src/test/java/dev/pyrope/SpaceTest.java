package dev.pyrope;

import static dev.pyrope.testing.Data.MIB;
import static dev.pyrope.testing.Data.bytes;
import static dev.pyrope.testing.Data.bytesAt;
import static dev.pyrope.testing.Data.inspect;
import static dev.pyrope.testing.Data.key;
import static dev.pyrope.testing.Data.noise;
import static dev.pyrope.testing.Data.seeded;
import static dev.pyrope.testing.Data.text;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.testing.Churn;
import dev.pyrope.testing.Layout;
import dev.pyrope.testing.ManualClock;
import dev.pyrope.testing.Stamp;
import dev.pyrope.testing.Task;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Space comes back. The budget is many times the data, so only the store's own upkeep holds its memory down. */
class SpaceTest {
    private static final long BUDGET = 128 * MIB;

    private final ManualClock clock = new ManualClock();
    private Store store;
    private Session session;

    @AfterEach
    void closeStore() {
        store.close();
    }

    @ParameterizedTest
    @EnumSource
    void endlessChurnOfMixedSizesLevelsOff(Layout layout) {
        open(layout, BUDGET);
        SplittableRandom random = seeded("SpaceTest");
        Stamp[] expected = new Stamp[3000];
        long written = 0;
        for (int step = 0; written < 2 * BUDGET; step++) {
            int slot = random.nextInt(1 + random.nextInt(expected.length));
            int owner = step;
            if (expected[slot] != null && random.nextBoolean()) {
                owner = expected[slot].owner();
            } else if (expected[slot] != null) {
                assertThat(session.delete(key(expected[slot].owner()))).isTrue();
            }
            // The common size drifts, so that freed records stop fitting.
            int longest = random.nextInt(200) == 0 ? 50_000 : 200 + step / 8 % 5000;
            expected[slot] = new Stamp(owner, step, Stamp.MIN_LENGTH + random.nextInt(longest));
            session.upsert(key(owner), expected[slot].toSlice());
            written += expected[slot].length();
        }

        Task.await(() -> store.stats().memoryUsed() < 2 * store.stats().liveBytes() + BUDGET / 8);
        for (Stamp stamp : expected) {
            if (stamp != null) {
                assertThat(bytesAt(session, key(stamp.owner()))).isEqualTo(stamp.toBytes());
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void churnInAHalfFullStoreIsNeverRefusedAndStaysWithinTheBudget(Layout layout) {
        open(layout, 16 * MIB);
        SplittableRandom seeds = seeded("SpaceTest");
        List<SplittableRandom> randoms = Stream.generate(seeds::split).limit(3).toList();
        Task.inParallel(3, thread -> {
            SplittableRandom random = randoms.get(thread);
            for (int i = 0; i < 40_000; i++) {
                store.upsert(key(random.nextInt(8000)).array(), new byte[random.nextInt(2000)]);
                if (i % 16 == 0) {
                    assertThat(store.stats().memoryUsed()).isLessThanOrEqualTo(16 * MIB);
                }
            }
        });

        assertThat(store.stats().liveBytes()).isGreaterThan(7 * MIB);
    }

    @ParameterizedTest
    @CsvSource({"DEFAULT, 500", "TINY, 500", "DEFAULT, 5000000", "TINY, 10000"})
    void theSpaceOfExpiredKeysReturnsWithNobodyReading(Layout layout, int length) {
        assertSpaceReturns(layout, length, () -> clock.advance(1001));
    }

    @ParameterizedTest
    @CsvSource({"DEFAULT, 500", "TINY, 10000"})
    void theSpaceOfAClearedKeyspaceReturns(Layout layout, int length) {
        assertSpaceReturns(layout, length, () -> store.clear());
    }

    @ParameterizedTest
    @CsvSource({"DEFAULT, 500", "TINY, 10000"})
    void theSpaceOfDeletedKeysReturns(Layout layout, int length) {
        assertSpaceReturns(layout, length, () -> store.scan((name, value) -> store.delete(name)));
    }

    @ParameterizedTest
    @CsvSource({"DEFAULT, 2000", "TINY, 100000"})
    void theSpaceOfShrunkenValuesReturns(Layout layout, int length) {
        assertSpaceReturns(layout, length, () -> store.scan((name, value) -> store.modify(name, old -> new byte[1])));
    }

    @ParameterizedTest
    @EnumSource
    void hugeKeysAndValuesComeAndGoWithoutEnd(Layout layout) {
        open(layout, 16 * MIB);
        for (int i = 0; i < 40; i++) {
            byte[] value = noise(-i, 2 * MIB + i);
            store.upsert(noise(i, MIB), value);
            assertThat(store.delete(noise(i - 2, MIB))).isEqualTo(i >= 2);

            assertThat(Arrays.mismatch(store.read(noise(i, MIB)), value)).isEqualTo(-1);
            assertThat(store.stats().memoryUsed()).isLessThanOrEqualTo(16 * MIB);
        }
    }

    @Test
    void valuesOfEverySmallLengthAndAroundAPageSurviveCompaction() {
        open(Layout.TINY, 16 * MIB);
        IntStream lengths = IntStream.concat(IntStream.range(Stamp.MIN_LENGTH, 600), IntStream.range(3990, 4200));
        List<Stamp> stamps =
                lengths.mapToObj(length -> new Stamp(length, 0, length)).toList();
        stamps.forEach(stamp -> session.upsert(key(stamp.owner()), stamp.toSlice(), Long.MAX_VALUE));

        for (int i = 0; store.stats().compactedPages() < 2000; i++) {
            Churn.step(session, i);
        }

        for (Stamp stamp : stamps) {
            assertThat(bytesAt(session, key(stamp.owner()))).isEqualTo(stamp.toBytes());
            assertThat(inspect(session, key(stamp.owner()), Value::expiresAt)).isEqualTo(Long.MAX_VALUE);
        }
    }

    private void assertSpaceReturns(Layout layout, int length, Runnable release) {
        open(layout, BUDGET);
        Keyspace kept = store.keyspace("kept");
        kept.upsert(bytes("first"), bytes("value"));
        Slice value = Slice.of(new byte[length]);
        for (int i = 0; i < BUDGET / 4 / length; i++) {
            session.upsert(key(i), value, clock.millis() + 1000);
        }
        long peak = store.stats().memoryUsed();

        release.run();

        Task.await(() -> store.stats().memoryUsed() < peak / 2);
        assertThat(text(kept.read(bytes("first")))).isEqualTo("value");
    }

    private void open(Layout layout, long memory) {
        store = layout.builder(memory).clock(clock).open();
        session = store.openSession();
    }
}
