package dev.pyrope;

import static dev.pyrope.testing.Data.bytes;
import static dev.pyrope.testing.Data.key;
import static dev.pyrope.testing.Data.put;
import static dev.pyrope.testing.Data.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;
import static org.assertj.core.api.Assertions.entry;

import dev.pyrope.testing.Add;
import dev.pyrope.testing.Pause;
import dev.pyrope.testing.StoreFixture;
import dev.pyrope.testing.Task;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** What a map promises beyond Guava's suite. */
class MapTest extends StoreFixture {
    private final ConcurrentMap<String, Long> map = store.map("map", Codec.string(), Codec.int64());
    private final Keyspace keyspace = store.keyspace("map");

    @Test
    void aMapIsAViewOfItsKeyspace() {
        map.put("a", 5L);
        session.select(keyspace);
        session.modify(Slice.of("a"), new Add(2));

        assertThat(store.map("map", Codec.string(), Codec.int64())).containsExactly(entry("a", 7L));
        assertThat(store.map("other", Codec.string(), Codec.int64())).isEmpty();
        assertThat(store.size()).isZero();
    }

    @Test
    void keysAndValuesAreEqualWhenTheirBytesAre() {
        ConcurrentMap<byte[], byte[]> arrays = store.map("arrays", Codec.bytes(), Codec.bytes());
        arrays.put(bytes("key"), bytes("old"));

        assertThat(arrays.containsValue(bytes("old"))).isTrue();
        assertThat(arrays.replace(bytes("key"), bytes("old"), bytes("new"))).isTrue();
        assertThat(arrays.entrySet().contains(Map.entry(bytes("key"), bytes("new"))))
                .isTrue();
        assertThat(arrays.remove(bytes("key"), bytes("new"))).isTrue();
    }

    @Test
    void putRemovesAnExpiryAndUpdatesKeepIt() {
        List<Runnable> keeping = List.of(
                () -> map.replace("a", 2L),
                () -> map.replace("a", 1L, 2L),
                () -> map.merge("a", 1L, Long::sum),
                () -> map.compute("a", (key, old) -> 2L),
                () -> map.computeIfPresent("a", (key, old) -> 2L),
                () -> map.replaceAll((key, old) -> 2L));
        List<Runnable> removing = List.of(
                () -> map.put("a", 2L),
                () -> map.putAll(Map.of("a", 2L)),
                () -> map.entrySet().iterator().next().setValue(2L));

        assertThat(keeping)
                .allSatisfy(update -> assertThat(timeLeftAfter(update)).contains(Duration.ofSeconds(1)));
        assertThat(removing)
                .allSatisfy(update -> assertThat(timeLeftAfter(update)).isEmpty());
    }

    @Test
    void anExpiredKeyIsAbsent() {
        timeLeftAfter(() -> map.merge("a", 1L, Long::sum));
        clock.advance(1000);

        assertThat(map.get("a")).isNull();
        assertThat(map.keySet().iterator().hasNext()).isFalse();
        assertThat(map.putIfAbsent("a", 3L)).isNull();
        assertThat(keyspace.timeToLive(bytes("a"))).isEmpty();
    }

    @Test
    void racingUpdatesOfEveryKindAreExact() {
        map.put("a", 0L);
        Task.inParallel(4, thread -> {
            for (int i = 0; i < 3000; i++) {
                map.merge("a", 1L, Long::sum);
                map.compute("a", (key, old) -> old + 1);
                long seen;
                do {
                    seen = map.get("a");
                } while (!map.replace("a", seen, seen + 1));
            }
        });

        assertThat(map).containsExactly(entry("a", 4 * 3000 * 3L));
    }

    @Test
    void racingPutsAndRemovesHandOverEachValueOnce() {
        AtomicLong taken = new AtomicLong();
        Task.inParallel(4, thread -> {
            for (long i = 1; i <= 5000; i++) {
                taken.addAndGet(Objects.requireNonNullElse(map.put("a", i), 0L));
                taken.addAndGet(Objects.requireNonNullElse(map.remove("a"), 0L));
            }
        });

        assertThat(taken).hasValue(4 * 5000L * 5001 / 2);
    }

    @Test
    void racingLoadsOfAKeyRunOneLoader() {
        AtomicInteger loads = new AtomicInteger();
        Task.inParallel(4, thread -> {
            for (int i = 0; i < 2000; i++) {
                map.computeIfAbsent("key" + i, key -> {
                    Task.letOthersRun();
                    return (long) loads.incrementAndGet();
                });
            }
        });

        assertThat(loads).hasValue(2000);
    }

    @Test
    void aSlowFunctionHoldsUpNeitherReadsNorWritesAndItsResultBuildsOnThem() {
        map.put("a", 1L);
        try (Pause computing = Pause.during(pause -> map.compute("a", (key, old) -> {
            pause.run();
            return old + 1;
        }))) {
            assertThat(map.put("a", 10L)).isOne();
            assertThat(map.merge("b", 1L, Long::sum)).isOne();
            assertNothingIsHeld();
        }

        assertThat(map).containsEntry("a", 11L);
    }

    @Test
    void aFunctionMayUseOtherKeysButNotChangeItsOwn() {
        assertThat(map.computeIfAbsent("a", key -> map.computeIfAbsent("b", other -> 1L) + 1))
                .isEqualTo(2);

        List<Runnable> recursions =
                List.of(() -> map.put("a", 9L), () -> map.remove("a"), () -> map.merge("a", 9L, Long::sum));
        for (Runnable recursion : recursions) {
            assertThatIllegalStateException()
                    .isThrownBy(() -> map.compute("a", (key, old) -> {
                        recursion.run();
                        return old + 1;
                    }))
                    .withMessageContaining("Recursive update");
        }
        assertThat(Task.call(() -> map.merge("a", 1L, Long::sum)).join()).isEqualTo(3);
    }

    @Test
    void aCallbackThatUsesAMapIsRefusedEvenIfItWouldHaveToWait() {
        put(session, key(1), "value");
        try (Pause computing = Pause.during(pause -> map.computeIfAbsent("a", key -> {
            pause.run();
            return 1L;
        }))) {
            assertThatIllegalStateException()
                    .isThrownBy(() -> session.read(key(1), value -> map.merge("a", 1L, Long::sum)));
        }
        assertThat(map).containsExactly(entry("a", 1L));
    }

    @Test
    void aCodecThatFailsOrGivesNullChangesNothing() {
        keyspace.upsert(bytes("a"), bytes("short"));
        ConcurrentMap<String, String> nulls = store.map("map", Codec.string(), Codec.of(text -> null, bytes -> null));

        assertThatIllegalArgumentException().isThrownBy(() -> map.merge("a", 1L, Long::sum));
        assertThatNullPointerException().isThrownBy(() -> nulls.put("a", "value"));
        assertThatNullPointerException().isThrownBy(() -> nulls.compute("a", (key, old) -> null));
        assertThat(text(keyspace.read(bytes("a")))).isEqualTo("short");
    }

    @Test
    void anIteratorSeesEveryLastingKeyOnceWhileTheMapGrows() {
        IntStream.range(0, 500).forEach(i -> map.put("old" + i, 0L));
        List<String> seen = new ArrayList<>();
        for (String name : map.keySet()) {
            if (name.startsWith("old")) {
                seen.add(name);
                IntStream.range(0, 40).forEach(i -> map.put("new" + i + name, 0L));
            }
        }

        assertThat(seen).hasSize(500).doesNotHaveDuplicates();
    }

    @Test
    void anAbandonedIteratorHoldsNothing() {
        IntStream.range(0, 500).forEach(i -> map.put("key" + i, 0L));

        assertThat(map.values().iterator().next()).isZero();
        assertNothingIsHeld();
    }

    @Test
    void removeIfSparesAnEntryThatChangedMeanwhile() {
        map.put("a", 1L);

        assertThat(map.values().removeIf(value -> map.replace("a", 1L, 2L))).isFalse();
        assertThat(map).containsExactly(entry("a", 2L));
    }

    /** The update must turn 1 into 2. */
    private Optional<Duration> timeLeftAfter(Runnable update) {
        keyspace.upsert(bytes("a"), Codec.int64().encode(1L), Duration.ofSeconds(1));
        update.run();
        assertThat(map).containsEntry("a", 2L);
        return keyspace.timeToLive(bytes("a"));
    }
}
