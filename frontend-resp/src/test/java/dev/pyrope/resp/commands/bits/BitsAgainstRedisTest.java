package dev.pyrope.resp.commands.bits;

import static dev.pyrope.resp.Seeds.pick;
import static dev.pyrope.resp.Seeds.text;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.resp.RealRedis;
import dev.pyrope.resp.RespClient;
import dev.pyrope.resp.Seeds;
import dev.pyrope.resp.ServerFixture;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The same random requests go to Pyrope and to Redis, which must answer alike and hold the same bytes. */
class BitsAgainstRedisTest extends ServerFixture {
    private static final int ROUNDS = Integer.getInteger("rounds", 30);

    @AutoClose
    private RealRedis redis;

    @AutoClose
    private RespClient theirs;

    private final List<String> pending = new ArrayList<>();

    @BeforeEach
    void startRedis(@TempDir Path directory) throws IOException {
        redis = new RealRedis(directory);
        theirs = redis.connect();
    }

    @Test
    void fieldsAtTheEdgesOfTheirRanges() throws IOException {
        Random random = Seeds.random("fieldsAtTheEdgesOfTheirRanges");
        for (int round = 0; round < ROUNDS; round++) {
            pending.add("DEL f");
            for (int request = 0; request < 50; request++) {
                boolean signed = random.nextBoolean();
                int width = Math.min(signed ? 64 : 63, 1 + random.nextInt(75));
                String field = (signed ? " i" : " u") + width + pick(random, " ", " #") + random.nextInt(11) + " ";
                StringBuilder line = new StringBuilder("BITFIELD f");
                for (int step = random.nextInt(4); step >= 0; step--) {
                    line.append(" OVERFLOW ").append(pick(random, "WRAP", "SAT", "FAIL"));
                    line.append(pick(random, " SET", " INCRBY")).append(field).append(edge(random, width));
                    line.append(pick(random, "", " GET" + field));
                }
                pending.add(line.toString());
            }
            pending.add("GET f");
            compare();
        }
    }

    @Test
    void rangesOfBitsAndTheirCombinations() throws IOException {
        Random random = Seeds.random("rangesOfBitsAndTheirCombinations");
        for (int round = 0; round < ROUNDS; round++) {
            pending.add("SET a \"" + pick(random, "\\x00", "\\xff").repeat(random.nextInt(40)) + "\"");
            for (int request = 0; request < 10; request++) {
                String key = pick(random, "a", "b", "c");
                String range = " " + index(random) + " " + index(random) + pick(random, "", " BIT", " BYTE");
                pending.add("BITCOUNT " + key + range);
                pending.add("BITPOS " + key + pick(random, " 0", " 1") + pick(random, range, "", " " + index(random)));
                pending.add(pick(
                        random,
                        "SETBIT " + key + " " + random.nextInt(300) + pick(random, " 0", " 1"),
                        "BITOP " + pick(random, "AND ", "OR ", "XOR ", "NOT ") + key
                                + pick(random, " a", " a b", " c a", " b absent")));
            }
            pending.add("MGET a b c");
            compare();
        }
    }

    @Test
    void sketchesHaveTheSameBytes() throws IOException {
        Random random = Seeds.random("sketchesHaveTheSameBytes");
        for (int round = 0; round < ROUNDS / 10; round++) {
            pending.add("DEL a b c");
            pending.add("CONFIG SET hll-sparse-max-bytes " + pick(random, "40", "700", "3000", "16000"));
            pending.add("SET a " + crowdedSketch(random));
            for (int request = 0; request < 20; request++) {
                String key = pick(random, "a", "b", "c");
                StringBuilder add = new StringBuilder("PFADD " + key);
                for (int left = random.nextInt(1 << random.nextInt(10)); left > 0; left--) {
                    add.append(" e").append(text(random, "abc\u00e9\u00ff", 20));
                }
                pending.add(add.toString());
                pending.add(pick(random, "PFCOUNT " + key, "PFCOUNT a b c", "PFMERGE " + key + " b", "PING"));
                pending.add("GET " + key);
                compare();
            }
        }
    }

    /** A sparse sketch of short runs of low rank, which new elements have to split and join. */
    private static String crowdedSketch(Random random) {
        StringBuilder sketch = new StringBuilder("\"HYLL\\x01" + "\\x00".repeat(10) + "\\x80");
        for (int left = 16_384, span; left > 0; left -= span) {
            span = Math.min(left, 1 + random.nextInt(4));
            int run = List.of(0, 0x80, 0x80, 0x84).get(random.nextInt(4)) | (span - 1);
            sketch.append("\\x").append(HexFormat.of().toHexDigits((byte) run));
        }
        return sketch + "\"";
    }

    private static long edge(Random random, int width) {
        long near = List.of(0L, 1L << (width - 1), 1L << width, Long.MIN_VALUE, random.nextLong())
                .get(random.nextInt(5));
        return (random.nextBoolean() ? near : -near)
                + (random.nextInt(4) == 0 ? 1L << (width - 1) : 0)
                + random.nextInt(5)
                - 2;
    }

    private static long index(Random random) {
        int size = random.nextInt(1 << random.nextInt(10));
        return List.<Long>of((long) size, (long) size, (long) -size, Long.MAX_VALUE, Long.MIN_VALUE)
                .get(random.nextInt(5));
    }

    private void compare() throws IOException {
        String[] lines = pending.toArray(String[]::new);
        List<String> expected = theirs.pipeline(lines);
        List<String> actual = client.pipeline(lines);
        for (int index = 0; index < lines.length; index++) {
            assertThat(actual.get(index))
                    .as("after %s", pending.subList(0, index + 1))
                    .isEqualTo(expected.get(index));
        }
        pending.clear();
    }
}
