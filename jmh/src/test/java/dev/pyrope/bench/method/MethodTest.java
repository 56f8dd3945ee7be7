package dev.pyrope.bench.method;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class MethodTest {
    @Test
    void aStampIsTheNumberInDecimal() {
        // The two halves of a stamp are independent, so this gives each of them every value.
        for (int low = 0; low < 10_000; low++) {
            for (int number : new int[] {low, low * 10_001, (9_999 - low) * 10_000 + low}) {
                byte[] digits = new byte[Long.BYTES];
                Dataset.putWord(digits, 0, Dataset.stamp(number));
                assertThat(new String(digits, US_ASCII))
                        .isEqualTo(Integer.toString(Dataset.MAX_KEYS + number).substring(1));
            }
        }
    }

    @Test
    void keysHaveSixteenBytesAndValuesThirtyTwo() {
        assertThat(Dataset.FIRST_KEY).hasSize(16);
        assertThat(Dataset.FIRST_VALUE).hasSize(32);
    }

    @Test
    void picksAreUniform() {
        long seed = System.nanoTime();
        SplittableRandom random = new SplittableRandom(seed);
        int[] counts = new int[7];
        for (int i = 0; i < 700_000; i++) {
            counts[Dataset.pick(random, counts.length)]++;
        }
        assertThat(IntStream.of(counts)).as("seed %d", seed).allMatch(count -> Math.abs(count - 100_000) < 3000);
    }

    @Test
    void theMedianIgnoresAnOutlierAndOtherCases() {
        Samples<String> samples = new Samples<>();
        List.of(100.0, 1.0, 2.0).forEach(figure -> samples.add("read", figure));
        samples.add("write", 7);
        assertThat(samples.median("read")).isEqualTo(2);
        assertThat(samples.median("write")).isEqualTo(7);
        samples.add("read", 4);
        assertThat(samples.median("read")).isEqualTo(3);
    }

    @Test
    void roundsAlternate() {
        assertThat(IntStream.rangeClosed(1, 3).mapToObj(round -> Plan.order(round, List.of("a", "b"))))
                .containsExactly(List.of("a", "b"), List.of("b", "a"), List.of("a", "b"));
    }

    @Test
    void aTableIsAlignedMarkdown() {
        Table table = new Table(List.of("Case", "Ratio"));
        table.add(List.of("a long one", Table.ratio(25, 2)));
        table.add(List.of("b", Table.ratio(1, 0)));
        StringWriter text = new StringWriter();
        table.print(new PrintWriter(text));
        assertThat(text.toString().lines())
                .containsExactly(
                        "| Case       |  Ratio |",
                        "| ---------- | -----: |",
                        "| a long one | 12.50x |",
                        "| b          |      - |");
    }
}
