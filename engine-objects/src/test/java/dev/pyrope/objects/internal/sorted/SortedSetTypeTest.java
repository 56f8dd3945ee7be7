package dev.pyrope.objects.internal.sorted;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatIndexOutOfBoundsException;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.pyrope.ObjectType;
import dev.pyrope.Slice;
import dev.pyrope.objects.SortedSetValue;
import dev.pyrope.objects.internal.view.Seeds;
import dev.pyrope.objects.internal.view.Twins;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SortedSetTypeTest {
    private static final double[] ODD_SCORES = {
        0.0, -0.0, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, Double.MIN_VALUE
    };
    private static final Comparator<Entry> ORDER =
            Comparator.comparingDouble((Entry entry) -> entry.score + 0.0).thenComparing(Entry::member);

    private final Twins<SortedMembers, SortedSetValue> twins = new Twins<>(new SortedSetType());
    private final List<Entry> model = new ArrayList<>();
    private final Map<String, Double> modelScores = new HashMap<>();
    private final Random random = Seeds.random("sorted set");

    private record Entry(String member, double score) {}

    /** Long members make a deep tree of few entries. */
    @ParameterizedTest
    @CsvSource({"40, 0, 5", "400, 10, 1000", "3000, 400, 1", "3000, 900, 50", "300, 6000, 1000"})
    void behavesLikeASortedListThroughReplayAndSerialization(int names, int padding, int scores) {
        for (int round = 0; round < Integer.getInteger("rounds", 12); round++) {
            int putShare = round % 6 < 4 ? 85 : 10;
            for (int left = random.nextInt(names / 4); left > 0; left--) {
                twins.update(set -> change(set, name(names, padding), score(scores), putShare));
            }
            if (round % 6 == 5) {
                twins.update(set -> removeRange(set, model.size()));
            }
            switch (random.nextInt(4)) {
                case 0 -> twins.reloadOriginal();
                case 1 -> twins.reloadReplayed();
                default -> twins.assertTrueSize();
            }
            twins.read(set -> compare(set, name(names, padding), score(scores), scores == 1));
        }
    }

    @Test
    void aChangeLogsItsMemberOrItsBounds() {
        fill(5000);

        assertThat(twins.update(set -> set.put(slice("m7"), 2500.5))).isLessThan(16);
        assertThat(twins.update(set -> set.remove(slice("m8")))).isLessThan(8);
        assertThat(twins.update(set -> set.removeRange(1000, 4000))).isLessThan(8);
        assertThat(twins.update(set -> set.put(slice("m9"), 9))).isZero();
        assertThat(twins.update(set -> set.remove(slice("absent")))).isZero();
        assertThat(twins.update(set -> set.removeRange(5, 5))).isZero();
    }

    @Test
    void memoryFollowsTheMembers() {
        fill(80);
        assertThat(twins.size()).isLessThanOrEqualTo(ObjectType.PACKED_SIZE);
        fill(20_000);
        assertThat(twins.size()).isLessThan(20_000 * 50);

        twins.update(set -> IntStream.range(0, 20_000)
                .filter(index -> index % 20 != 0)
                .forEach(index -> set.remove(slice("m" + index))));
        assertThat(twins.size()).isLessThan(1000 * 80);
        twins.assertTrueSize();

        twins.update(set -> set.removeRange(3, 998));
        assertThat(twins.size()).isLessThanOrEqualTo(ObjectType.PACKED_SIZE);
    }

    @Test
    void aScanShowsEveryLastingMemberWhileTheSetGrowsAndShrinks() {
        fill(300);
        Set<String> seen = new HashSet<>();
        long[] cursor = {0};
        int steps = 0;
        do {
            boolean grows = ++steps % 8 < 5;
            twins.update(set -> {
                cursor[0] = set.scan(cursor[0], 25, (member, score) -> seen.add(text(member)));
                for (int count = 0; count < 100; count++) {
                    set.put(
                            slice(grows ? "passing" + random.nextInt() : "m" + random.nextInt(300)),
                            grows ? -1 : count);
                }
                set.removeRange(0, grows ? 0 : set.countBelow(0, false));
            });
            twins.reloadOriginal();
        } while (cursor[0] != 0);

        assertThat(steps).isGreaterThan(10);
        assertThat(seen)
                .containsAll(
                        IntStream.range(0, 300).mapToObj(index -> "m" + index).toList());
    }

    @Test
    void misuseIsRefusedAndChangesNothing() {
        fill(3);
        byte[] before = twins.serialized();

        twins.update(set -> {
            assertThatIllegalArgumentException().isThrownBy(() -> set.put(slice("m"), Double.NaN));
            assertThatIllegalArgumentException().isThrownBy(() -> set.countBelow(Double.NaN, true));
            assertThatIllegalArgumentException().isThrownBy(() -> set.scan(0, 0, (member, score) -> {}));
            assertThatIndexOutOfBoundsException().isThrownBy(() -> set.removeRange(1, 4));
            assertThatIndexOutOfBoundsException().isThrownBy(() -> set.forEach(2, 1, (member, score) -> {}));
            assertThatIllegalStateException()
                    .isThrownBy(() -> set.forEach(0, 3, (member, score) -> set.remove(member)));
            assertThatIllegalStateException().isThrownBy(() -> set.scan(0, 1, (member, score) -> set.put(member, 9)));
        });
        twins.read(set -> assertThatIllegalStateException().isThrownBy(() -> set.put(slice("m"), 1)));

        assertThat(twins.serialized()).isEqualTo(before);
    }

    @Test
    void theStoredFormStaysAsItIs() {
        twins.update(set -> set.put(slice("bc"), 2));
        twins.update(set -> set.put(slice("a"), -2));

        assertThat(twins.serialized())
                .asHexString()
                .isEqualTo("01021B" + "00000000000000C001000000" + "000000000000004003000000" + "616263");
    }

    private void fill(int count) {
        twins.update(set -> IntStream.range(0, count).forEach(index -> set.put(slice("m" + index), index)));
    }

    private String name(int names, int padding) {
        int number = random.nextInt(names);
        return number == 0 ? "" : (char) (number % 256) + "" + number + ".".repeat(number * 7919 % (padding + 1));
    }

    private double score(int scores) {
        return scores > 1 && random.nextInt(10) == 0
                ? ODD_SCORES[random.nextInt(ODD_SCORES.length)]
                : random.nextInt(scores) - 2;
    }

    private void change(SortedSetValue set, String member, double score, int putShare) {
        int choice = random.nextInt(100);
        if (choice < putShare) {
            double old = forget(member);
            assertEquals(old, set.score(slice(member)));
            assertEquals(!Double.isNaN(old), set.contains(slice(member)));
            assertEquals(Double.isNaN(old), set.put(slice(member), score));
            Entry entry = new Entry(member, score);
            model.add(~Collections.binarySearch(model, entry, ORDER), entry);
            modelScores.put(member, score);
        } else if (choice < 98) {
            assertEquals(!Double.isNaN(forget(member)), set.remove(slice(member)));
        } else {
            removeRange(set, 20);
        }
    }

    private double forget(String member) {
        Double score = modelScores.remove(member);
        if (score == null) {
            return Double.NaN;
        }
        model.remove(Collections.binarySearch(model, new Entry(member, score), ORDER));
        return score;
    }

    private void removeRange(SortedSetValue set, int longest) {
        int count = random.nextInt(Math.min(longest, model.size()) + 1);
        int from = random.nextInt(model.size() - count + 1);
        set.removeRange(from, from + count);
        List.copyOf(model.subList(from, from + count)).forEach(entry -> forget(entry.member));
    }

    private void compare(SortedSetValue set, String probe, double score, boolean lexical) {
        assertEquals(model.size(), set.size());
        for (int rank = 0; rank < model.size(); rank++) {
            assertEquals(rank, set.rank(slice(model.get(rank).member)));
            assertEquals(model.get(rank).score, set.score(slice(model.get(rank).member)));
        }
        assertEquals(-1, set.rank(slice("absent")));
        assertEquals(count(entry -> entry.score < score), set.countBelow(score, false));
        assertEquals(count(entry -> entry.score <= score), set.countBelow(score, true));
        if (lexical) {
            assertEquals(count(entry -> entry.member.compareTo(probe) < 0), set.countBelow(slice(probe), false));
            assertEquals(count(entry -> entry.member.compareTo(probe) <= 0), set.countBelow(slice(probe), true));
        }
        int to = random.nextInt(model.size() + 1);
        int from = random.nextInt(to + 1);
        List<Entry> shown = new ArrayList<>();
        set.forEachDescending(from, to, (member, value) -> shown.add(0, new Entry(text(member), value)));
        assertEquals(model.subList(from, to), shown);
        shown.clear();
        set.forEach(from, to, (member, value) -> shown.add(new Entry(text(member), value)));
        assertEquals(model.subList(from, to), shown);
        shown.clear();
        assertEquals(0, set.scan(0, Integer.MAX_VALUE, (member, value) -> shown.add(new Entry(text(member), value))));
        shown.sort(ORDER);
        assertEquals(model, shown);
    }

    private long count(Predicate<Entry> condition) {
        return model.stream().filter(condition).count();
    }

    private static Slice slice(String text) {
        return new Slice().wrap(("<" + text + ">").getBytes(ISO_8859_1), 1, text.length());
    }

    private static String text(Slice slice) {
        return new String(slice.toByteArray(), ISO_8859_1);
    }
}
