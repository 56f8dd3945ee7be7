package dev.pyrope.resp;

import static dev.pyrope.resp.Seeds.pick;
import static dev.pyrope.resp.Seeds.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.pyrope.resp.RespClient.Frame;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The same random requests go to Pyrope and to Redis, which must answer alike. */
class DifferentialTest {
    /** The commands that Redis 7.0 doesn't have. */
    private static final List<String> ADDITIONS = List.of("""
            commitaof client|setinfo
            setwithetag getwithetag getifnotmatch setifmatch setifgreater delifgreater
            hexpire hpexpire hexpireat hpexpireat httl hpttl hexpiretime hpexpiretime hpersist hcollect
            """.strip().split("\\s+", -1));

    @AutoClose
    private RealRedis redis;

    @AutoClose
    private TestServer server;

    @AutoClose
    private RespClient theirs;

    @AutoClose
    private RespClient ours;

    private ClientPair pair;

    @BeforeEach
    void start(@TempDir Path directory) throws IOException {
        redis = new RealRedis(directory);
        server = new TestServer();
        theirs = redis.connect();
        ours = server.connect();
        pair = new ClientPair(ours, theirs);
    }

    @ParameterizedTest
    @ValueSource(strings = {"2", "3"})
    void pipelinesOfDataCommands(String version) throws IOException {
        Random random = Seeds.random("pipelinesOfDataCommands");
        RandomCommands commands = new RandomCommands(random);
        for (int round = 0; round < Integer.getInteger("rounds", 400); round++) {
            List<String[]> pipeline = new ArrayList<>();
            for (int left = 1 + random.nextInt(150); left > 0; left--) {
                pipeline.addAll(commands.next("basic"));
            }
            pair.pipeline(pipeline);
            pair.ask("EXEC");
            pair.ask("HELLO", version);
        }
    }

    @Test
    void floatingPointSums() throws IOException {
        assumeTrue(RandomCommands.isX86(), "Redis's long double is another format on this processor");
        Random random = Seeds.random("floatingPointSums");
        for (int round = 0; round < 1500; round++) {
            pair.pipeline(List.of(
                    new String[] {"SET", "f", number(random)},
                    new String[] {"INCRBYFLOAT", "f", number(random)},
                    new String[] {"INCRBYFLOAT", "f", number(random)}));
        }
    }

    @Test
    void keyPatterns() throws IOException {
        Random random = Seeds.random("keyPatterns");
        for (int key = 0; key < 200; key++) {
            pair.ask("SET", text(random, "abc-]^\\*\u00e9", 4), "v");
        }
        for (int round = 0; round < 2000; round++) {
            String pattern = text(random, "abc**??[[]]^-\\\u00e9", 7);
            assertThat(ours.ask("KEYS", pattern).texts())
                    .as(pattern)
                    .containsExactlyInAnyOrderElementsOf(
                            theirs.ask("KEYS", pattern).texts());
        }
    }

    @Test
    void inlineQuoting() throws IOException {
        Random random = Seeds.random("inlineQuoting");
        for (int round = 0; round < 400; round++) {
            String line = "NOPE " + text(random, "\"\"''\\\\x4fn a\t\r\f", 10);
            try (RespClient mine = server.connect();
                    RespClient real = redis.connect()) {
                assertThat(mine.pipeline(line)).as(line).isEqualTo(real.pipeline(line));
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"2", "3"})
    void everyRowOfTheTableIsRediss(String version) throws IOException {
        ours.ask("HELLO", version);
        theirs.ask("HELLO", version);
        List<String> names = new ArrayList<>(ours.ask("COMMAND", "LIST").texts());
        assertThat(names).contains("get", "client|id", "commitaof");
        assertThat(theirs.ask("COMMAND", "LIST").texts()).doesNotContainAnyElementsOf(ADDITIONS);
        names.removeAll(ADDITIONS);
        for (String name : names) {
            assertThat(comparable(ours.ask("COMMAND", "INFO", name).item(0)))
                    .isEqualTo(comparable(theirs.ask("COMMAND", "INFO", name).item(0)));
        }
    }

    /** Leaves out the subcommands, which are compared by their own names, and Redis's notes on keys. */
    private static String comparable(Frame info) {
        List<Frame> specs = info.item(8).items().stream()
                .map(spec -> spec.withItems(spec.items()
                        .subList(spec.items().size() - 6, spec.items().size())))
                .toList();
        return info.items().subList(0, 8) + " " + info.item(8).withItems(specs) + " "
                + info.item(9).type();
    }

    private static String number(Random random) {
        String sign = pick(random, "", "", "-", "+");
        String digits = text(random, "0123456789", 22) + pick(random, ".", "") + text(random, "0123456789", 22);
        return sign
                + switch (random.nextInt(10)) {
                    case 0 ->
                        pick(
                                random,
                                "inf",
                                "Infinity",
                                "nan",
                                "1e4932",
                                "1.2e4932",
                                "1e-4950",
                                "1e-4951",
                                "0e99999999999");
                    case 1 -> text(random, "01.eEx-p ", 5);
                    case 2 -> "0x" + text(random, "08fF.", 20) + pick(random, "", "p-70", "P3", "p16380");
                    case 3 -> digits + "e" + (random.nextInt(10_000) - 5000);
                    case 4 -> digits + "E" + (random.nextInt(60) - 30);
                    default -> digits;
                };
    }
}
