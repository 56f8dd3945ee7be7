package dev.pyrope.resp;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Each family's commands, with the replies they must get. A line is an inline command, an arrow and the reply, or a
 * comment after {@code #}. A reply may have bytes such as {@code \xff}, and leave out its items as in {@code %[...}.
 */
class TranscriptTest {
    private static final Pattern BYTE = Pattern.compile("\\\\x(\\p{XDigit}{2})");

    static List<String> families() throws IOException {
        try (Stream<Path> files = Files.list(Path.of("src/test/resources/dev/pyrope/resp"))) {
            return files.map(file -> file.getFileName().toString())
                    .filter(name -> name.endsWith(".txt"))
                    .map(name -> name.replace(".txt", ""))
                    .sorted()
                    .toList();
        }
    }

    @ParameterizedTest
    @MethodSource("families")
    void pyropeGivesTheseReplies(String family) throws IOException {
        try (TestServer server = new TestServer();
                RespClient client = server.connect()) {
            replay(family, client);
        }
    }

    @ParameterizedTest
    @MethodSource("families")
    void redisGivesTheSameReplies(String family, @TempDir Path directory) throws IOException {
        try (RealRedis redis = new RealRedis(directory);
                RespClient client = redis.connect()) {
            replay(family, client);
        }
    }

    private static void replay(String family, RespClient client) throws IOException {
        try (InputStream file = TranscriptTest.class.getResourceAsStream(family + ".txt")) {
            List<String> lines =
                    new String(file.readAllBytes(), ISO_8859_1).lines().toList();
            assertThat(lines).isNotEmpty();
            for (int index = 0; index < lines.size(); index++) {
                String line = lines.get(index);
                if (!line.isEmpty() && !line.startsWith("#")) {
                    check(client, line, family + ".txt:" + (index + 1));
                }
            }
        }
    }

    private static void check(RespClient client, String line, String place) throws IOException {
        String[] step = line.split(" => ", 2);
        String reply = client.pipeline(step[0]).get(0).replace("\0", "\\0").strip();
        String expected =
                BYTE.matcher(step[1]).replaceAll(escape -> Character.toString(Integer.parseInt(escape.group(1), 16)));
        if (expected.endsWith("[...")) {
            assertThat(reply).as("%s %s", place, step[0]).startsWith(expected.replace("[...", "["));
        } else {
            assertThat(reply).as("%s %s", place, step[0]).isEqualTo(expected);
        }
    }
}
