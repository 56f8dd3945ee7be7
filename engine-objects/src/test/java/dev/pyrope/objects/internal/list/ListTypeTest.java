package dev.pyrope.objects.internal.list;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatIndexOutOfBoundsException;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.pyrope.Slice;
import dev.pyrope.objects.ListValue;
import dev.pyrope.objects.internal.view.Seeds;
import dev.pyrope.objects.internal.view.Twins;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ListTypeTest {
    private final Twins<ChunkedList, ListValue> twins = new Twins<>(new ListType());
    private final List<String> model = new ArrayList<>();

    @ParameterizedTest
    @ValueSource(ints = {3, 140, 2500, 17_000})
    void behavesLikeAnArrayListThroughReplayAndSerialization(int longest) {
        Random random = Seeds.random("list");
        for (int round = 0; round < Integer.getInteger("rounds", 25); round++) {
            for (int left = random.nextInt(60); left > 0; left--) {
                twins.update(list -> change(list, random, longest));
            }
            switch (random.nextInt(4)) {
                case 0 -> twins.reloadOriginal();
                case 1 -> twins.reloadReplayed();
                default -> twins.assertTrueSize();
            }
            twins.read(list -> compare(list, random));
        }
    }

    @Test
    void aChangeLogsItsElementOrItsBounds() {
        fill(100_000);

        assertThat(twins.update(list -> list.set(50_000, Slice.of("x")))).isLessThan(8);
        assertThat(twins.update(list -> list.removeEqual(0, list.size(), Slice.of("7"))))
                .isLessThan(8);
        assertThat(twins.update(list -> list.removeRange(20_000, 70_000))).isLessThan(8);
        assertThat(twins.update(list -> list.removeRange(5, 5))).isZero();
        assertThat(twins.update(list -> list.removeEqual(0, list.size(), Slice.of("absent"))))
                .isZero();
    }

    @Test
    void memoryFollowsTheElements() {
        fill(100_000);
        assertThat(twins.size()).isLessThan(100_000 * 3 * 11 / 10);

        for (int digit = 1; digit < 10; digit++) {
            Slice unwanted = Slice.of("" + digit);
            twins.update(list -> list.removeEqual(0, list.size(), unwanted));
        }
        assertThat(twins.size()).isLessThan(10_000 * 3 * 11 / 10);

        twins.update(list -> {
            while (list.size() > 5) {
                list.removeRange(0, 1);
            }
        });
        assertThat(twins.size()).isLessThan(256);
        twins.assertTrueSize();
    }

    @Test
    void theStoredFormIsFixed() {
        twins.update(list -> {
            list.addLast(Slice.of("ab"));
            list.addFirst(new Slice());
        });

        assertThat(twins.serialized()).containsExactly(1, 1, 2, 6, 0, 0, 2, 'a', 'b', 2);
    }

    @Test
    void misuseIsRefusedAndChangesNothing() {
        fill(3);
        Slice element = Slice.of("x");

        int logged = twins.update(list -> {
            assertThatIndexOutOfBoundsException().isThrownBy(() -> list.get(3));
            assertThatIndexOutOfBoundsException().isThrownBy(() -> list.add(4, element));
            assertThatIndexOutOfBoundsException().isThrownBy(() -> list.set(-1, element));
            assertThatIndexOutOfBoundsException().isThrownBy(() -> list.removeRange(2, 1));
            assertThatIndexOutOfBoundsException().isThrownBy(() -> list.removeEqual(0, 4, element));
            assertThatIndexOutOfBoundsException().isThrownBy(() -> list.visit(0, 4, (index, shown) -> true));
            assertThatIllegalStateException().isThrownBy(() -> list.forEach(list::addLast));
        });

        assertThat(logged).isZero();
        twins.read(list -> {
            assertThatIllegalStateException().isThrownBy(() -> list.addLast(element));
            assertThat(list.size()).isEqualTo(3);
        });
    }

    private void fill(int count) {
        twins.update(list -> IntStream.range(0, count).forEach(index -> list.addLast(Slice.of("" + index % 10))));
    }

    private void change(ListValue list, Random random, int longest) {
        int size = model.size();
        int from = random.nextInt(size + 1);
        int to = from + random.nextInt(size - from + 1);
        String element = element(random, longest);
        switch (random.nextInt(10)) {
            case 0, 1, 2 -> {
                boolean inFront = random.nextBoolean();
                for (int left = random.nextInt(longest < 1000 ? 300 : 30); left >= 0; left--) {
                    add(list, inFront ? 0 : model.size(), element(random, longest));
                }
            }
            case 3 -> add(list, from, element);
            case 4 -> {
                if (from < size) {
                    list.set(from, Slice.of(element));
                    model.set(from, element);
                }
            }
            case 5 -> removeRange(list, from, random.nextInt(4) == 0 ? to : Math.min(from + 2, size));
            case 6 -> removeRange(list, 0, Math.min(size, random.nextInt(1 << random.nextInt(10))));
            case 7 -> removeRange(list, Math.max(0, size - random.nextInt(1 << random.nextInt(10))), size);
            default -> {
                String unwanted = from < size ? model.get(from) : element;
                model.subList(from, to).removeIf(unwanted::equals);
                assertEquals(size - model.size(), list.removeEqual(from, to, Slice.of(unwanted)));
            }
        }
    }

    private void add(ListValue list, int index, String element) {
        list.add(index, Slice.of(element));
        model.add(index, element);
    }

    private void removeRange(ListValue list, int from, int to) {
        list.removeRange(from, to);
        model.subList(from, to).clear();
    }

    private void compare(ListValue list, Random random) {
        List<String> seen = new ArrayList<>();
        list.forEach(element -> seen.add(element.toString()));
        assertEquals(model, seen);

        int to = random.nextInt(model.size() + 1);
        int from = random.nextInt(to + 1);
        int wanted = 1 + random.nextInt(1000);
        List<Integer> indexes = new ArrayList<>();
        ListValue.Visitor checker = (index, element) -> {
            assertEquals(model.get(index), element.toString());
            assertEquals(model.get(index), list.get(index).toString());
            indexes.add(index);
            return indexes.size() < wanted;
        };
        list.visit(from, to, checker);
        assertEquals(IntStream.range(from, to).limit(wanted).boxed().toList(), indexes);
        indexes.clear();
        list.visitBackward(from, to, checker);
        assertEquals(
                IntStream.iterate(to - 1, index -> index >= from, index -> index - 1)
                        .limit(wanted)
                        .boxed()
                        .toList(),
                indexes);
    }

    private static String element(Random random, int longest) {
        return Character.toString('a' + random.nextInt(5)).repeat(random.nextInt(random.nextInt(4) == 0 ? longest : 4));
    }
}
