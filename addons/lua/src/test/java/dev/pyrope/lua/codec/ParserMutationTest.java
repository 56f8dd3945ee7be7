package dev.pyrope.lua.codec;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Test;

/** Damaged input gives one whole value or a {@link CodecException}, and nothing else. */
class ParserMutationTest {
    private static final long SEED = Long.getLong("seed", System.nanoTime());
    private static final int ROUNDS = Integer.getInteger("rounds", 5000);

    private static final byte[] JSON = """
            {"a":[1,-2.5e3,0x1.8p1,nan(1),-Infinity,true,false,null],"\\u00e9\\ud83d\\ude00\\n":{"":[[],{}]}}""".getBytes(ISO_8859_1);
    private static final byte[] MESSAGE_PACK = HexFormat.of()
            .parseHex(
                    "dc0009c0c3ca3fc00000cb3fb999999999999acd0100d3ffffff0000000000d9026162df00000001a16190dd00000001ff");

    @Test
    void damagedJsonIsReadOrRefused() {
        mutate(JSON, (input, sink) -> JsonParser.parse(input, input.length, 1000, true, sink));
    }

    @Test
    void damagedMessagePackIsReadOrRefused() {
        mutate(MESSAGE_PACK, (input, sink) -> new MessagePackParser(ByteBuffer.wrap(input), 0, sink).next());
    }

    @Test
    void noSettingLetsNestingExhaustTheStack() {
        byte[] json = "[".repeat(100_000).getBytes(ISO_8859_1);
        assertThatThrownBy(() -> JsonParser.parse(json, json.length, Integer.MAX_VALUE, true, new Stack()))
                .hasMessage("Found too many nested data structures (1001) at character 1001");
        byte[] packed = "\u0091".repeat(100_000).getBytes(ISO_8859_1);
        assertThatThrownBy(() -> new MessagePackParser(ByteBuffer.wrap(packed), 0, new Stack()).next())
                .hasMessageContaining("nested more than 1000 deep");
    }

    private static void mutate(byte[] sample, BiConsumer<byte[], ValueSink> parser) {
        parser.accept(sample, new Stack());
        SplittableRandom random = new SplittableRandom(SEED);
        for (int round = 0; round < ROUNDS; round++) {
            byte[] input =
                    Arrays.copyOf(sample, random.nextBoolean() ? sample.length : 1 + random.nextInt(sample.length));
            for (int changes = random.nextInt(4); changes > 0; changes--) {
                input[random.nextInt(input.length)] =
                        random.nextBoolean() ? (byte) random.nextInt() : sample[random.nextInt(sample.length)];
            }
            assertThatCode(() -> assertThat(valuesLeft(input, parser)).isOne())
                    .as("seed %d, round %d", SEED, round)
                    .doesNotThrowAnyException();
        }
    }

    /** A refusal counts as one. */
    private static int valuesLeft(byte[] input, BiConsumer<byte[], ValueSink> parser) {
        Stack stack = new Stack();
        try {
            parser.accept(input, stack);
            return stack.size;
        } catch (CodecException refused) {
            return 1;
        }
    }

    private static final class Stack implements ValueSink {
        int size;

        @Override
        public void nil() {
            size++;
        }

        @Override
        public void bool(boolean value) {
            size++;
        }

        @Override
        public void number(double value) {
            size++;
        }

        @Override
        public void string(byte[] bytes, int offset, int length) {
            Objects.checkFromIndexSize(offset, length, bytes.length);
            size++;
        }

        @Override
        public void container() {
            size++;
        }

        @Override
        public void element(int index) {
            size--;
        }

        @Override
        public void entry() {
            size -= 2;
        }
    }
}
