package dev.pyrope.internal.oplog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.IOException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EffectsTest {
    private final Effects effects = new Effects();
    private final Transcript staged = new Transcript();
    private final Transcript decoded = new Transcript();

    @ParameterizedTest(name = "seed {0}")
    @ValueSource(longs = {1, 2, 3})
    void effectsOfAnySizeComeBackAsStaged(long seed) throws IOException {
        SplittableRandom random = new SplittableRandom(seed);
        for (int round = 0; round < 100; round++) {
            for (int count = random.nextInt(10); count >= 0; count--) {
                staged.stageRandom(effects, random, 100_000);
            }
            assertThat(effects.isEmpty()).isFalse();
            Effects.decode(effects.toByteArray(), decoded);
            effects.reset();
            assertThat(effects.isEmpty()).isTrue();
            assertThat(effects.buffer().length).isLessThanOrEqualTo(Effects.LARGEST_BUFFER);
        }
        assertThat(decoded.lines).isEqualTo(staged.lines);
    }

    @Test
    void valuesAroundTheBuffersSizeComeBack() throws IOException {
        for (int length = Effects.LARGEST_BUFFER - 100; length < Effects.LARGEST_BUFFER + 3; length++) {
            staged.stagePut(effects, 1, new byte[5], Transcript.bytes(new SplittableRandom(length), length), -1, -1);
            staged.stagePut(effects, 2, new byte[0], new byte[0], Long.MIN_VALUE, Long.MAX_VALUE);
            Effects.decode(effects.toByteArray(), decoded);
            effects.reset();
        }
        assertThat(decoded.lines).isEqualTo(staged.lines);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "\0", "visits", "\ud800", "\udc00\ud800", "größe \ud83d\ude00 \uffff"})
    void anyStringIsAName(String name) throws IOException {
        effects.define(7, name);
        Effects.decode(effects.toByteArray(), decoded);
        assertThat(decoded.lines).containsExactly("[define, 7, " + name + "]");
    }

    @Test
    void theEncodingIsThatOfFormatOne() {
        staged.stagePut(effects, 3, new byte[] {'k'}, new byte[] {'v', 'w'}, 300, 1);
        effects.swap(1, 128);
        assertThat(HexFormat.of().formatHex(effects.toByteArray())).isEqualTo("c1030102ac02016b7677" + "05018001");
    }

    @ParameterizedTest
    @CsvSource({
        "3f00, unknown kind 63",
        "010000ffffffff07, longer than its entry",
        "0600ffffffff07, longer than its entry",
        "020000050402, at most 1",
        "04ffffffffffffffffffff01, too long",
        "04, cut short"
    })
    void malformedEffectsAreRefusedBeforeTheyAllocate(String hex, String complaint) {
        assertThatThrownBy(() -> Effects.decode(HexFormat.of().parseHex(hex), decoded))
                .isInstanceOf(IOException.class)
                .hasMessageContaining(complaint);
        assertThat(decoded.lines).isEmpty();
    }

    @ParameterizedTest(name = "seed {0}")
    @ValueSource(longs = {1, 2})
    void garbledEffectsCauseNothingButAnIoException(long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        for (int round = 0; round < 1000; round++) {
            staged.stageRandom(effects, random, 10);
            byte[] whole = effects.toByteArray();
            effects.reset();
            whole[random.nextInt(whole.length)] = (byte) random.nextInt();
            byte[] garbled = Arrays.copyOf(whole, whole.length - random.nextInt(2));
            Throwable thrown = catchThrowable(() -> Effects.decode(garbled, decoded));
            if (thrown != null) {
                assertThat(thrown).isInstanceOf(IOException.class);
            }
        }
    }
}
