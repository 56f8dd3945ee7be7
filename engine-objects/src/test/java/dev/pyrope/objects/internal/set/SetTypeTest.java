package dev.pyrope.objects.internal.set;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.pyrope.Slice;
import dev.pyrope.objects.SetValue;
import dev.pyrope.objects.internal.table.Dictionary;
import dev.pyrope.objects.internal.view.Seeds;
import dev.pyrope.objects.internal.view.Twins;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SetTypeTest {
    private final Twins<Dictionary, SetValue> twins = new Twins<>(new SetType());
    private final Set<String> model = new HashSet<>();

    @ParameterizedTest
    @CsvSource({"400,''", "1500,''", "60,m", "80,a-prefix-that-is-long-enough-to-make-some-members-too-long", "1500,m"})
    void behavesLikeAHashSetThroughReplayAndSerialization(int range, String prefix) {
        Random random = Seeds.random("set");
        for (int round = 0; round < Integer.getInteger("rounds", 12); round++) {
            int addsInTen = round % 12 < 8 ? 9 : 1;
            twins.update(set -> {
                for (int left = range / 4; left > 0; left--) {
                    long number = (long) random.nextInt(range) - range / 2;
                    String member = prefix + number * number * number * number * number * number * number;
                    if (random.nextInt(10) < addsInTen) {
                        assertEquals(model.add(member), set.add(Slice.of(member)));
                    } else {
                        assertEquals(model.remove(member), set.remove(Slice.of(member)));
                    }
                }
                set.pop(random.nextInt(range / 10), member -> assertTrue(model.remove(member.toString())));
            });
            twins.assertTrueSize();
            if (random.nextBoolean()) {
                twins.reloadOriginal();
            } else {
                twins.reloadReplayed();
            }
            twins.read(set -> compare(set, random.nextInt(range)));
        }
    }

    @Test
    void upTo512IntegersAreInAscendingOrder() {
        twins.update(set -> {
            LongStream.range(0, 510).forEach(index -> set.add(Slice.of("" + (255 - index) * 129)));
            set.add(Slice.of("" + Long.MAX_VALUE));
            set.add(Slice.of("" + Long.MIN_VALUE));
            set.add(Slice.of("0"));
        });
        twins.read(set -> {
            List<Long> numbers = new ArrayList<>();
            assertThat(set.scan(0, 1, member -> numbers.add(Long.valueOf(member.toString()))))
                    .isZero();
            assertThat(numbers)
                    .hasSize(512)
                    .isSorted()
                    .startsWith(Long.MIN_VALUE)
                    .endsWith(Long.MAX_VALUE);
        });

        twins.update(set -> set.add(Slice.of("1")));
        twins.read(set -> assertThat(set.isOrdered()).isFalse());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "-",
                "-0",
                "00",
                "+0",
                " 0",
                "9223372036854775808",
                "-9223372036854775809",
                "18446744073709551616"
            })
    void textThatOnlyLooksLikeAnIntegerKeepsItsSpelling(String text) {
        twins.update(set -> {
            set.add(Slice.of("0"));
            assertThat(set.contains(Slice.of(text))).isFalse();
            set.add(Slice.of(text));
        });

        twins.read(set -> assertThat(members(set)).containsExactlyInAnyOrder("0", text));
    }

    @Test
    void aChangeLogsOnlyItsMembers() {
        twins.update(set -> IntStream.range(0, 2000).forEach(index -> set.add(Slice.of("m" + index))));

        assertThat(twins.update(set -> set.add(Slice.of("m1")))).isZero();
        assertThat(twins.update(set -> set.remove(Slice.of("absent")))).isZero();
        assertThat(twins.update(set -> set.pop(1, member -> {}))).isBetween(4, 7);
        assertThat(twins.update(set -> set.pop(2000, member -> {}))).isOne();
        twins.read(set -> assertThat(set.size()).isZero());
    }

    @Test
    void misuseIsRefusedAndChangesNothing() {
        twins.update(set -> {
            set.add(Slice.of("a"));
            assertThatIllegalStateException().isThrownBy(() -> set.forEach(set::remove));
            assertThatIllegalStateException().isThrownBy(() -> set.pop(1, set::add));
            assertThatIllegalArgumentException().isThrownBy(() -> set.pop(-1, member -> {}));
            assertThatIllegalArgumentException().isThrownBy(() -> set.scan(0, 0, member -> {}));
        });

        twins.read(set -> {
            assertThatIllegalStateException().isThrownBy(() -> set.add(Slice.of("b")));
            assertThat(members(set)).containsExactly("a");
        });
    }

    private void compare(SetValue set, int count) {
        assertEquals(model.size(), set.size());
        assertEquals(model, Set.of(members(set).toArray()));
        model.forEach(member -> assertTrue(set.contains(Slice.of(member))));
        for (int wanted : new int[] {1, count / 20, count}) {
            Set<String> sample = new HashSet<>();
            set.sample(wanted, member -> assertTrue(sample.add(member.toString())));
            assertEquals(Math.min(wanted, model.size()), sample.size());
            List<String> repeats = new ArrayList<>();
            set.sampleWithRepeats(wanted, member -> repeats.add(member.toString()));
            assertEquals(model.isEmpty() ? 0 : wanted, repeats.size());
            assertTrue(model.containsAll(sample) && model.containsAll(repeats));
        }
    }

    private static List<String> members(SetValue set) {
        List<String> members = new ArrayList<>();
        set.forEach(member -> members.add(member.toString()));
        return members;
    }
}
