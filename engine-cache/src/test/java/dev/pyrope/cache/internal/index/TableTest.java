package dev.pyrope.cache.internal.index;

import static dev.pyrope.testing.Data.seeded;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.cache.internal.slab.Arena;
import dev.pyrope.internal.memory.RawMemory;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TableTest {
    @AutoClose
    final Arena arena = new Arena(16 << 20);

    private final SplittableRandom random = seeded("table");
    private final PathSearch search = new PathSearch();
    private final Versions versions = new Versions(1);

    @ParameterizedTest(name = "{0} blocks")
    @ValueSource(ints = {1, 7, 32, 100})
    void aTableFillsPast95PercentAndKeepsEveryEntry(int blocks) {
        Table table = newTable(blocks);
        List<Integer> prints = fill(table);

        double load = (double) prints.size() / table.slots();
        System.out.printf("%d slots: load %.2f%%, %.2f bytes a key%n", table.slots(), 100 * load, Long.BYTES / load);
        assertThat(load).isGreaterThan(0.95);
        assertThat(IntStream.range(0, prints.size()).filter(at -> table.cellOf(prints.get(at), item(at)) == 0))
                .isEmpty();
    }

    @Test
    void eitherBucketLeadsToTheOtherByTheTagAlone() {
        Table table = newTable(3);
        for (int round = 0; round < 10_000; round++) {
            int print = Slot.printOfHash(random.nextLong());
            int first = table.firstBucket(print);
            int other = table.otherBucket(first, Slot.tag(print));

            assertThat(other).isBetween(0, table.slots() / Table.WAYS - 1);
            assertThat(table.otherBucket(other, Slot.tag(print))).isEqualTo(first);
        }
    }

    /** Two cores seldom catch a move halfway, so this checks what a reader would rely on if they did. */
    @Test
    void everyDisplacementSendsBackItsKeysReaders() {
        Table table = newTable(1);
        List<Integer> prints = fill(table);
        int moves = 0;
        for (int round = 0; round < 50; round++) {
            RawMemory.putLong(table.cell(random.nextInt(table.slots())), 0);
            long[] cells = IntStream.range(0, prints.size())
                    .mapToLong(at -> table.cellOf(prints.get(at), item(at)))
                    .toArray();
            int[] stamps = prints.stream()
                    .mapToInt(print -> versions.stamp(versions.stripe(0, print)))
                    .toArray();

            search.tryMakeHole(table, moved -> versions.raise(0, moved), Slot.printOfHash(random.nextLong()));

            for (int at = 0; at < cells.length; at++) {
                if (table.cellOf(prints.get(at), item(at)) != cells[at]) {
                    assertThat(versions.validate(versions.stripe(0, prints.get(at)), stamps[at]))
                            .isFalse();
                    moves++;
                }
            }
        }
        assertThat(moves).isPositive();
    }

    @Test
    void aStampTakenDuringAChangeInPlaceIsNeverValid() {
        versions.toggle(0, 5);
        int stamp = versions.stamp(5);
        assertThat(versions.validate(5, stamp)).isFalse();
        versions.toggle(0, 5);
        assertThat(versions.validate(5, stamp)).isFalse();
        assertThat(versions.validate(5, versions.stamp(5))).isTrue();
    }

    private List<Integer> fill(Table table) {
        List<Integer> prints = new ArrayList<>();
        while (true) {
            int print = Slot.printOfHash(random.nextLong());
            long hole = search.tryMakeHole(table, moved -> versions.raise(0, moved), print);
            if (hole == 0) {
                return prints;
            }
            table.put(hole, print, item(prints.size()));
            prints.add(print);
        }
    }

    private Table newTable(int blocks) {
        return new Table(LongStream.generate(arena::takeLastPage).limit(blocks).toArray(), arena.base());
    }

    private long item(int number) {
        return arena.base() + 8L * (number + 1);
    }
}
