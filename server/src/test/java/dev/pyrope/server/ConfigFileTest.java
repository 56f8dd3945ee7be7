package dev.pyrope.server;

import static dev.pyrope.server.ConfigurationTest.parse;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pyrope.server.startup.StartFailure;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ConfigFileTest {
    @TempDir
    Path directory;

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void readsTheSameHoweverItWasSaved(String encoding) throws Exception {
        String text = "Port 7000\n\n  # it's a comment\n\tdir\t \"/données/日本 語\" \nsave ''";
        for (String mark : List.of("", "\uFEFF")) {
            for (String ending : List.of("\n", "\r\n", "\r")) {
                String file = write("redis.conf", mark + text.replace("\n", ending), Charset.forName(encoding));

                assertThat(ConfigFile.read(file))
                        .containsExactly(
                                new Directive("port", List.of("7000"), file + ", line 1"),
                                new Directive("dir", List.of("/données/日本 語"), file + ", line 4"),
                                new Directive("save", List.of(""), file + ", line 5"));
            }
            assertThat(ConfigFile.read(write("empty.conf", mark, Charset.forName(encoding))))
                    .isEmpty();
        }
    }

    @Test
    void anotherEncodingIsHarmlessInACommentAndRefusedInAValue() throws Exception {
        assertThat(ConfigFile.read(write("a.conf", "# café\nport 1\n", ISO_8859_1)))
                .hasSize(1);
        assertThatThrownBy(() -> ConfigFile.read(write("b.conf", "port 1\ndir café\n", ISO_8859_1)))
                .hasMessageEndingWith("b.conf, line 2: this is not UTF-8 text; save the file as UTF-8");
    }

    @Test
    void quotesAndEscapesAreRedis() {
        assertThat(Words.split("a \"b\\tc\\\"\\x41\\xzz\" 'd\\n\\'e' f\"g h\" \"\" i\\j"))
                .containsExactly("a", "b\tc\"Axzz", "d\\n'e", "fg h", "", "i\\j");
    }

    @Test
    void anyWordsSurviveQuoting() {
        long seed = Long.getLong("seed", System.nanoTime());
        System.out.println("ConfigFileTest seed " + seed);
        Random random = new Random(seed);
        int[] alphabet = "ax4 \t\n\"'\\#$é語😀".codePoints().toArray();
        for (int round = 0; round < 1000; round++) {
            List<String> words = new ArrayList<>();
            StringBuilder line = new StringBuilder();
            for (int count = random.nextInt(5); count > 0; count--) {
                StringBuilder word = new StringBuilder();
                random.ints(random.nextInt(8), 0, alphabet.length).forEach(i -> word.appendCodePoint(alphabet[i]));
                words.add(word.toString());
                line.append('"').append(escape(word.toString(), random)).append("\" ");
            }
            assertThat(Words.split(line.toString())).isEqualTo(words);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            dir "/tmp            | line 2: a quote is not closed, or has no space after it
            dir 'a'b             | line 2: a quote is not closed, or has no space after it
            port 1 # the port    | line 2: port: takes one value, not 4; a comment needs its own line
            timeuot 1            | line 2: timeuot: unknown option; the nearest is timeout
            include missing.conf | can't read missing.conf: no such file
            """)
    void aMistakeIsNamedWithItsLine(String line, String message) {
        assertThatThrownBy(() -> parse(write("redis.conf", "databases 1\n" + line, UTF_8)))
                .isInstanceOf(StartFailure.class)
                .hasMessageEndingWith(message);
    }

    @Test
    void includesAreReadInPlaceAndInOrder() throws Exception {
        write("2.inc", "port 2\n", UTF_8);
        write("1.inc", "port 1\ntimeout 1\ndatabases 1\n", UTF_8);
        String file = write("redis.conf", "timeout 9\ninclude '" + directory + "/*.inc'\ndatabases 9\n", UTF_8);

        assertThat(parse(file).values())
                .containsEntry("port", "2")
                .containsEntry("timeout", "1")
                .containsEntry("databases", "9");
    }

    @Test
    void aFileThatIncludesItselfIsRefused() throws Exception {
        String file = write("redis.conf", "include '" + directory.resolve("redis.conf") + "'", UTF_8);

        assertThatThrownBy(() -> parse(file)).hasMessageEndingWith("files include each other more than 16 deep");
    }

    private static String escape(String word, Random random) {
        if (random.nextBoolean()) {
            return word.replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n");
        }
        StringBuilder hex = new StringBuilder();
        for (byte value : word.getBytes(UTF_8)) {
            hex.append(String.format("\\x%02x", value));
        }
        return hex.toString();
    }

    private String write(String name, String text, Charset charset) throws IOException {
        return Files.write(directory.resolve(name), text.getBytes(charset)).toString();
    }
}
