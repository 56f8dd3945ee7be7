package dev.pyrope;

import static dev.pyrope.internal.store.StoreInternals.openWithoutThreads;
import static dev.pyrope.testing.Data.KIB;
import static dev.pyrope.testing.Data.MIB;
import static dev.pyrope.testing.Data.bytes;
import static dev.pyrope.testing.Data.noise;
import static dev.pyrope.testing.Data.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pyrope.device.Device;
import dev.pyrope.testing.Add;
import dev.pyrope.testing.Task;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.EnumSource.Mode;
import org.junit.jupiter.params.provider.ValueSource;

class EvictionTest {
    private static final int LIMIT = MIB / 2;
    private static final int VALUE = 100;

    /** About how many keys the limit holds. */
    private static final int KEYS = LIMIT / (VALUE + 32);

    private static final Duration LONG = Duration.ofHours(1);

    @ParameterizedTest
    @EnumSource(names = "NONE", mode = Mode.EXCLUDE)
    void everyPolicyKeepsTheLimitAndMostOfWhatFits(EvictionPolicy policy) {
        try (Store store = limited(policy).open()) {
            for (int i = 0; i < 4 * KEYS; i++) {
                store.upsert(key(i), value(i), LONG.plusSeconds(i));
            }
            assertThat(store.stats().liveBytes()).isBetween(LIMIT * 9L / 10, LIMIT + (long) KIB);
            assertThat(store.stats().evictedKeys()).isEqualTo(4 * KEYS - store.size());
            assertThat(present(store, 0, 4 * KEYS)).isEqualTo(store.size());
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"LRU", "LFU", "EXPIRING_LRU", "EXPIRING_LFU"})
    void keysInUseOutliveTheOthers(EvictionPolicy policy) {
        int hot = KEYS / 10;
        try (Store store = limited(policy).open()) {
            for (int i = 0; i < 5 * KEYS; i++) {
                store.upsert(key(i), value(i), LONG);
                store.read(key(i % hot));
            }
            assertThat(present(store, 0, hot)).isEqualTo(hot);
            assertThat(present(store, hot, KEYS)).isLessThan(KEYS / 100);
        }
    }

    @ParameterizedTest
    @EnumSource(names = "EXPIRING.*", mode = Mode.MATCH_ALL)
    void expiringPoliciesSpareOtherKeysAndThenRefuse(EvictionPolicy policy) {
        try (Store store = limited(policy).open()) {
            for (int i = 0; i < KEYS / 2; i++) {
                store.upsert(key(-1 - i), value(i), LONG);
            }
            int written = fillUntilRefused(store);
            assertThat(store.expiringSize()).isZero();
            assertThat(present(store, 0, written)).isEqualTo(written);
        }
    }

    @Test
    void aReservedKeyspaceIsNeitherEvictedNorCounted() {
        try (Store store = limited(EvictionPolicy.RANDOM).open()) {
            Keyspace reserved = store.keyspace("pyrope.records");
            for (int i = 0; i < KEYS / 10; i++) {
                reserved.upsert(key(i), value(i));
            }
            for (int i = 0; i < 2 * KEYS; i++) {
                store.upsert(key(i), value(i));
            }
            assertThat(reserved.size()).isEqualTo(KEYS / 10);
            assertThat(store.stats().evictedKeys()).isPositive();
            assertThat(store.stats().keys()).isEqualTo(store.size());
        }
    }

    @Test
    void theKeysThatExpireSoonestGoFirst() {
        try (Store store = limited(EvictionPolicy.EXPIRING_SOONEST).open()) {
            int half = KEYS * 9 / 20;
            for (int i = 0; i < 2 * half; i++) {
                store.upsert(key(i), value(i), LONG.plusSeconds(i));
            }
            for (int i = 0; i < KEYS / 4; i++) {
                store.upsert(key(-1 - i), value(i));
            }
            assertThat(present(store, 0, half)).isLessThan(half * 9L / 10);
            assertThat(present(store, half, 2 * half)).isGreaterThan(half * 99L / 100);
        }
    }

    @Test
    void withNoPolicyOnlyWhatAddsDataIsRefused() {
        try (Store store = limited(EvictionPolicy.NONE).open();
                StoreSession session = store.openSession()) {
            Slice counter = Slice.of("counter");
            session.modify(counter, new Add(1));
            int written = fillUntilRefused(store);
            store.setDataLimit(LIMIT / 2, EvictionPolicy.NONE);

            assertThatThrownBy(() -> session.modify(Slice.of("new"), new Add(1)))
                    .isInstanceOf(StoreFullException.class);
            assertThatThrownBy(() ->
                            session.transaction().writes(counter).reserve(1, 8).run(() -> {}))
                    .isInstanceOf(StoreFullException.class);
            assertThat(session.modify(counter, new Add(1))).isTrue();
            assertThat(store.expire(key(0), LONG)).isTrue();
            assertThat(store.delete(key(1))).isTrue();
            assertThat(store.size()).isEqualTo(written);

            store.setDataLimit(0, EvictionPolicy.NONE);
            store.upsert(key(1), value(1));
            assertThat(store.stats().evictedKeys()).isZero();
        }
    }

    @Test
    void aValueAboveTheLimitIsRefusedAndCostsNoKey() {
        try (Store store = limited(EvictionPolicy.LRU).open()) {
            store.upsert(key(0), value(0));
            assertThatThrownBy(() -> store.upsert(key(1), new byte[2 * LIMIT])).hasMessageContaining("data limit");
            assertThat(store.size()).isOne();
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aModifierThatPassesTheLimitEvictsBeforeItReturns(boolean inTransaction) {
        try (Store store = openWithoutThreads(limited(EvictionPolicy.RANDOM), 1)) {
            for (int i = 0; i < 2 * KEYS; i++) {
                store.upsert(key(i), value(i));
            }
            Slice key = Slice.of("grown");
            StoreSession session = store.openSession();
            Runnable growth = () -> session.modify(key, new Modifier() {
                @Override
                public boolean needsInitial(Shape shape) {
                    shape.length(LIMIT / 4);
                    return true;
                }

                @Override
                public boolean inPlace(MutableValue value) {
                    return true;
                }
            });
            if (inTransaction) {
                session.transaction().writes(key).run(growth);
            } else {
                growth.run();
            }
            assertThat(store.stats().liveBytes()).isLessThanOrEqualTo(LIMIT);
        }
    }

    @Test
    void aLoweredLimitIsReachedWithNoWriter() {
        try (Store store = Store.inMemory()) {
            IntStream.range(0, 4 * KEYS).forEach(i -> store.upsert(key(i), value(i)));
            store.setDataLimit(LIMIT, EvictionPolicy.RANDOM);
            Task.await(() -> store.stats().liveBytes() <= LIMIT);
            assertThat(store.size()).isGreaterThan(KEYS * 9L / 10);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {600, 40 * KIB})
    void aStoreThatCannotSpillEvictsWithinItsMemory(int length) {
        try (Store store =
                Store.builder().memory(16 * MIB).eviction(EvictionPolicy.LRU).open()) {
            byte[] value = new byte[length];
            Task.inParallel(2, thread -> {
                for (int i = thread; i < 48 * MIB / length; i += 2) {
                    store.upsert(key(i), value);
                }
            });
            store.upsert(key(-1), new byte[4 * MIB]);
            assertThat(store.stats().memoryUsed()).isLessThanOrEqualTo(16 * MIB);
            assertThat(store.stats().liveBytes()).isGreaterThan(8 * MIB);
        }
    }

    @Test
    void theListenerHearsOfEachVictimOnceWithItsValueWhereverThatLies() {
        Map<String, byte[]> heard = new ConcurrentHashMap<>();
        List<String> twice = new CopyOnWriteArrayList<>();
        Store.Builder builder = Store.builder()
                .device(Device.inMemory())
                .durability(Durability.NONE)
                .memory(16 * MIB)
                .dataLimit(24 * MIB)
                .eviction(EvictionPolicy.RANDOM)
                .evictionListener((keyspace, key, value) -> {
                    if (heard.put(keyspace + "/" + text(key), value) != null) {
                        twice.add(text(key));
                    }
                });
        try (Store store = builder.open()) {
            Keyspace files = store.keyspace("files");
            int count = 4000;
            IntStream.range(0, count).forEach(i -> files.upsert(key(i), noise(i, i % 2 == 0 ? KIB : 16 * KIB)));
            Task.await(() -> store.stats().liveBytes() <= 24 * MIB && heard.size() + files.size() == count);

            assertThat(twice).isEmpty();
            assertThat(heard).hasSizeGreaterThan(count / 5);
            for (int i = 0; i < count; i++) {
                byte[] kept = files.read(key(i));
                assertThat(kept != null ? kept : heard.get("files/" + text(key(i))))
                        .isEqualTo(noise(i, i % 2 == 0 ? KIB : 16 * KIB));
            }
        }
    }

    @Test
    void aListenerThatCallsTheStoreOrThrowsHarmsNoWrite() {
        Store[] self = new Store[1];
        List<Throwable> refusals = new CopyOnWriteArrayList<>();
        EvictionListener listener = (keyspace, key, value) -> {
            try {
                self[0].upsert(key, value);
            } catch (IllegalStateException e) {
                refusals.add(e);
                throw e;
            }
        };
        try (Store store =
                limited(EvictionPolicy.RANDOM).evictionListener(listener).open()) {
            self[0] = store;
            store.upsert(key(0), new byte[LIMIT * 2 / 3]);
            store.upsert(key(1), new byte[LIMIT * 2 / 3]);
            assertThat(store.read(key(0))).isNull();
            assertThat(store.read(key(1))).hasSize(LIMIT * 2 / 3);
            assertThat(refusals).hasSize(1);
        }
    }

    @Test
    void evictionsTripWatchesAndAreLogged(@TempDir Path directory) {
        try (Store store = limited(EvictionPolicy.RANDOM).directory(directory).open();
                StoreSession session = store.openSession();
                Watch watch = session.newWatch()) {
            store.upsert(key(0), new byte[LIMIT * 2 / 3]);
            session.watch(watch, Slice.of(key(0)));
            store.upsert(key(1), new byte[LIMIT * 2 / 3]);
            assertThat(session.transaction().unlessChanged(watch).run(() -> {})).isFalse();
            store.setDurability(Durability.NONE); // so that closing leaves the operation log to be replayed
        }
        try (Store store = Store.open(directory)) {
            assertThat(store.read(key(0))).isNull();
            assertThat(store.size()).isOne();
        }
    }

    private static Store.Builder limited(EvictionPolicy policy) {
        return Store.builder().memory(64 * MIB).dataLimit(LIMIT).eviction(policy);
    }

    private static int fillUntilRefused(Store store) {
        int[] written = {0};
        assertThatThrownBy(() -> {
                    for (; written[0] < 2 * KEYS; written[0]++) {
                        store.upsert(key(written[0]), value(written[0]));
                    }
                })
                .isInstanceOf(StoreFullException.class)
                .hasMessageContaining("data limit of " + LIMIT);
        assertThat(written[0]).isGreaterThan(KEYS * 9 / 10);
        return written[0];
    }

    private static long present(Store store, int from, int to) {
        return IntStream.range(from, to).filter(i -> store.read(key(i)) != null).count();
    }

    private static byte[] key(int number) {
        return bytes("key:" + number);
    }

    private static byte[] value(int number) {
        return noise(number, VALUE);
    }
}
