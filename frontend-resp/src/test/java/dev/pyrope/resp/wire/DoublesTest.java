package dev.pyrope.resp.wire;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.resp.Seeds;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DoublesTest {
    @ParameterizedTest
    @CsvSource({
        "0,0",
        "-0,-0",
        "0.1,0.10000000000000001",
        "1.5,1.5",
        "1e16,10000000000000000",
        "1e17,1e+17",
        "0.0001,0.0001",
        "1e-5,1.0000000000000001e-05",
        "5e-324,4.9406564584124654e-324",
        "-INFINITY,-inf",
        "+inf,inf",
        "0x1.8,1.5",
        "0X1P4,16",
        ".5,0.5",
        "5.,5",
        "0e999999999999,0"
    })
    void readsAndWritesAsCDoes(String text, String written) {
        assertThat(Doubles.format(parse(text))).isEqualTo(written);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"", " 1", "1 ", "nan", "1e", ".", "-", "1d", "0x", "1e309", "1e-400", "1..", "infinit", "1\0"})
    void refusesWhatRedisDoes(String text) {
        assertThat(parse(text)).isNaN();
    }

    @Test
    void theQuickPathsAgreeWithExactArithmetic() {
        Random random = Seeds.random("doubles");
        for (int round = Integer.getInteger("rounds", 20_000); round > 0; round--) {
            double value = switch (round % 3) {
                case 0 -> Math.pow(10, random.nextDouble(-4, 17));
                case 1 ->
                    Math.scalb((double) random.nextLong(1 << 13, 1L << random.nextInt(14, 53)), -random.nextInt(27));
                default -> Math.pow(10, random.nextInt(-3, 17)) * (1 + random.nextInt(-9, 10) * 0x1p-53);
            };
            assertThat(Doubles.format(-value)).isEqualTo(rounded(-value, 17));
            String text = rounded(value, random.nextInt(1, 18));
            assertThat(parse(text)).as(text).isEqualTo(Double.parseDouble(text));
        }
    }

    private static String rounded(double value, int digits) {
        return new BigDecimal(value)
                .round(new MathContext(digits, RoundingMode.HALF_EVEN))
                .stripTrailingZeros()
                .toPlainString();
    }

    private static double parse(String text) {
        return Doubles.parse(("9" + text + "9").getBytes(ISO_8859_1), 1, text.length());
    }
}
