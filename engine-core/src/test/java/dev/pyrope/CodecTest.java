package dev.pyrope;

import static dev.pyrope.testing.Data.seeded;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;

import java.util.HexFormat;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CodecTest {
    private static final HexFormat HEX = HexFormat.of();

    @Test
    void theBuiltInFormatsAreFixed() {
        assertFormat(Codec.string(), "", "");
        assertFormat(Codec.string(), "a\0é€😀", "6100c3a9e282acf09f9880");
        assertFormat(Codec.string(), "\uFFFD", "efbfbd");
        assertFormat(Codec.bytes(), new byte[] {0, -1}, "00ff");
        assertFormat(Codec.int32(), 0x01020304, "04030201");
        assertFormat(Codec.int32(), Integer.MIN_VALUE, "00000080");
        assertFormat(Codec.int64(), 0x0102030405060708L, "0807060504030201");
        assertFormat(Codec.int64(), -2L, "feffffffffffffff");
        assertFormat(Codec.float64(), 1.0, "000000000000f03f");
        assertFormat(Codec.float64(), -0.0, "0000000000000080");
    }

    @Test
    void everyNanHasTheSameBytes() {
        double oddNan = Double.longBitsToDouble(0xfff8_0000_0000_0001L);
        assertThat(HEX.formatHex(Codec.float64().encode(oddNan))).isEqualTo("000000000000f87f");
    }

    @Test
    void randomTextSurvivesTheRoundTrip() {
        SplittableRandom random = seeded("CodecTest");
        for (int i = 0; i < 2000; i++) {
            int[] points = random.ints(random.nextInt(10), 0, 17 << random.nextInt(17))
                    .filter(point -> Character.getType(point) != Character.SURROGATE)
                    .toArray();
            String text = new String(points, 0, points.length);
            assertThat(Codec.string().decode(Codec.string().encode(text))).isEqualTo(text);
        }
    }

    @Test
    void anUnpairedSurrogateIsRefusedWithItsIndex() {
        Map.of("\uD83D", 0, "ab\uDE00", 2, "\uDE00\uD83D", 0, "😀\uD83Dx", 2)
                .forEach((text, index) -> assertThatIllegalArgumentException()
                        .isThrownBy(() -> Codec.string().encode(text))
                        .withMessageContaining("surrogate at index " + index));
    }

    @ParameterizedTest
    @ValueSource(strings = {"ff", "6180", "c080", "e282", "eda080", "f4908080", "efbf", "efbfbdff"})
    void bytesThatAreNotUtf8AreRefused(String hex) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Codec.string().decode(HEX.parseHex(hex)))
                .withMessageContaining("not UTF-8");
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 3, 5, 7, 9})
    void aNumberOfAnotherLengthIsRefused(int length) {
        Map.of("int32", Codec.int32(), "int64", Codec.int64(), "float64", Codec.float64())
                .forEach((name, codec) -> assertThatIllegalArgumentException()
                        .isThrownBy(() -> codec.decode(new byte[length]))
                        .withMessageContainingAll(name, length + " are stored"));
    }

    @Test
    void aCodecCanBeMadeOfTwoFunctions() {
        assertFormat(Codec.of((Boolean on) -> new byte[] {(byte) (on ? 1 : 0)}, bytes -> bytes[0] == 1), true, "01");
        assertThatNullPointerException().isThrownBy(() -> Codec.of(null, bytes -> bytes));
        assertThatNullPointerException().isThrownBy(() -> Codec.of((byte[] bytes) -> bytes, null));
    }

    private static <T> void assertFormat(Codec<T> codec, T object, String hex) {
        assertThat(HEX.formatHex(codec.encode(object))).isEqualTo(hex);
        assertThat(codec.decode(HEX.parseHex(hex))).isEqualTo(object);
    }
}
