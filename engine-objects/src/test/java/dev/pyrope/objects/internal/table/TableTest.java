package dev.pyrope.objects.internal.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.pyrope.Slice;
import dev.pyrope.objects.internal.view.Bytes;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TableTest {
    private final long seed = Long.getLong("seed", new SplittableRandom().nextLong());
    private final SplittableRandom random = new SplittableRandom(seed);
    private Table table = new Table(seed);

    TableTest() {
        System.out.println("table: -Dseed=" + seed);
    }

    @Test
    void aScanVisitsEachLastingKeyOnceWhileTheTableGrowsShrinksAndIsReloaded() {
        fill("stays", 1000);
        List<String> seen = new ArrayList<>();
        long cursor = 0;
        int step = 0;
        do {
            cursor = table.scan(cursor, 40, at -> seen.add(key(at)));
            switch (step++ % 6) {
                case 0 -> fill("goes", 3000);
                case 1 -> IntStream.range(0, 3000).forEach(index -> table.remove(Slice.of("goes" + index)));
                case 2 -> reload();
                default -> assertThat(cursor).isBetween(0L, (long) Integer.MAX_VALUE);
            }
        } while (cursor != 0);

        seen.removeIf(key -> key.startsWith("goes"));
        assertThat(seen).hasSize(1000).doesNotHaveDuplicates();
    }

    @Test
    void keysWithOneHashStayApartAndAreScannedInOneStep() {
        Hasher hasher = new Hasher(1);
        Map<Integer, String> byHash = new HashMap<>();
        String one = null;
        String other = null;
        for (int index = 0; other == null; index++) {
            one = "key" + index;
            other = byHash.put(hasher.hash(Slice.of(one)), one);
        }
        table = new Table(1);
        table.put(Slice.of(one), Slice.of("1"));
        table.put(Slice.of(other), Slice.of("2"));

        List<String> seen = new ArrayList<>();
        assertThat(table.scan(0, 1, at -> seen.add(key(at)))).isZero();
        assertThat(seen).containsExactlyInAnyOrder(one, other);
        table.remove(Slice.of(one));
        assertThat(table.find(Slice.of(one))).isEqualTo(Entries.NONE);
        assertThat(table.value(table.find(Slice.of(other)), new Slice())).hasToString("2");
    }

    @Test
    void memoryFollowsTheEntriesEvenIfTheyGoInTheOrderOfAScan() {
        fill("key", 20_000);
        assertThat(table.heapSize()).isLessThan(20_000 * 25);

        removeFirst(19_700);

        assertThat(table.heapSize()).isLessThan(300 * 45);
        for (long at = table.first(); at != Entries.NONE; at = table.next(at)) {
            assertEquals(at, table.find(table.key(at, new Slice())));
        }
    }

    @Test
    void everyEntryIsDrawnEquallyOftenHoweverFullItsPage() {
        fill("key", 1000);
        removeFirst(700);
        Map<Long, Integer> draws = new HashMap<>();
        for (int left = 300 * 200; left > 0; left--) {
            draws.merge(table.random(random), 1, Integer::sum);
        }

        assertThat(draws).hasSize(300);
        double chiSquare = draws.values().stream()
                .mapToDouble(count -> Math.pow(count - 200, 2) / 200)
                .sum();
        assertThat(chiSquare).as("about 300, give or take 25").isLessThan(500);
    }

    @Test
    void hugeKeysAndValuesAreKeptAndTheirRoomReturns() {
        fill("key", 200);
        long before = table.heapSize();
        Slice huge = Slice.of("x".repeat(3 << 20));
        table.put(huge, Slice.of("short"));
        table.put(Slice.of("key7"), huge);
        reload();

        assertThat(table.heapSize()).isGreaterThan(6 << 20);
        assertThat(table.value(table.find(huge), new Slice())).hasToString("short");
        assertEquals(
                huge.toString(),
                table.value(table.find(Slice.of("key7")), new Slice()).toString());
        table.remove(huge);
        table.put(Slice.of("key7"), Slice.of("short"));
        assertThat(table.heapSize()).isLessThan(2 * before);
    }

    private void fill(String prefix, int count) {
        IntStream.range(0, count).forEach(index -> table.put(Slice.of(prefix + index), Dictionary.NO_VALUE));
    }

    private void removeFirst(int count) {
        for (int left = count; left > 0; left--) {
            assertTrue(table.remove(Slice.of(key(table.first()))));
        }
    }

    private String key(long at) {
        return table.key(at, new Slice()).toString();
    }

    private void reload() {
        Bytes bytes = new Bytes();
        table.serialize(bytes);
        table = Table.deserialize(bytes);
    }
}
