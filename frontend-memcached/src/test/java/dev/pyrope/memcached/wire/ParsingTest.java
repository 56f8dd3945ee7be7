package dev.pyrope.memcached.wire;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.memcached.Seeds;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class ParsingTest {
    @RegisterExtension
    final Seeds seeds = new Seeds();

    @Test
    void wordsAreSplitAsAPatternWouldSplitThem() {
        Words words = new Words(200);
        for (int round = 0; round < 5000; round++) {
            String alphabet = seeds.pick(" a", " \r\t\1!\u0080\u00a0\u00ff", " \0" + "x".repeat(60));
            String line = seeds.text(alphabet, seeds.random.nextInt(150)) + seeds.pick("\n", "\r\n");
            byte[] input = (line + seeds.text("a \n", seeds.random.nextInt(30))).getBytes(ISO_8859_1);
            List<String> expected = Arrays.stream(
                            line.replaceFirst("(?s)\0.*|\r?\n", "").split(" "))
                    .filter(word -> !word.isEmpty())
                    .toList();

            words.reset(input);

            assertThat(words.split(0, input.length, 200)).isEqualTo(line.length());
            assertThat(IntStream.range(0, words.size()).mapToObj(words::text)).isEqualTo(expected);
        }
    }

    @Test
    void numbersAreReadAndWrittenOverTheirWholeRange() {
        Decimal decimal = new Decimal();
        byte[] written = new byte[Decimal.MAX_DIGITS];
        for (int round = 0; round < 5000; round++) {
            BigInteger edge = BigInteger.valueOf(seeds.oneIn(2) ? 2 : 10).pow(seeds.random.nextInt(66));
            BigInteger number = seeds.oneIn(2)
                    ? new BigInteger(seeds.random.nextInt(68), seeds.random)
                    : edge.add(BigInteger.valueOf(seeds.random.nextInt(3) - 1));
            byte[] digits = number.toString().getBytes(ISO_8859_1);
            byte[] negated = ("-" + number).getBytes(ISO_8859_1);

            assertThat(decimal.readSigned(digits, 0, digits.length)).isEqualTo(number.bitLength() < 64);
            assertThat(decimal.readSigned(negated, 0, negated.length))
                    .isEqualTo(number.negate().bitLength() < 64);
            assertThat(decimal.readUnsigned(digits, 0, digits.length)).isEqualTo(number.bitLength() <= 64);
            if (number.bitLength() <= 64) {
                assertThat(decimal.value()).isEqualTo(number.longValue());
                assertThat(Arrays.copyOf(written, Decimal.write(written, 0, decimal.value())))
                        .isEqualTo(digits);
            }
        }
    }
}
