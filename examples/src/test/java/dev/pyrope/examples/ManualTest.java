package dev.pyrope.examples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs each block of Java in the manual. A comment after a {@code println} is the line it must print. */
class ManualTest {
    private static final Pattern BLOCK = Pattern.compile("```java\\R(.*?)```", Pattern.DOTALL);
    private static final Pattern PRINTED = Pattern.compile("println\\(.*; +// (.*)");

    private static final String PROGRAM = """
            import static java.nio.charset.StandardCharsets.UTF_8;

            import dev.pyrope.*;
            import dev.pyrope.cache.*;
            import dev.pyrope.objects.*;
            import java.nio.file.*;
            import java.time.*;
            import java.util.*;
            import java.util.concurrent.*;

            class Snippet {
                static Store store = Store.inMemory();

                public static void main(String[] args) {
                    try (Store closedAtTheEnd = store) {
                        BLOCK
                    }
                }
            }
            """;

    static Stream<Named<String>> blocks() throws IOException {
        return Stream.of(
                        blocksOf("README.md"),
                        blocksOf("docs/embedding.md"),
                        blocksOf("docs/collections.md"),
                        blocksOf("docs/cache.md"))
                .flatMap(blocks -> blocks);
    }

    private static Stream<Named<String>> blocksOf(String page) throws IOException {
        String manual = Files.readString(Path.of("..", page));
        return BLOCK.matcher(manual).results().map(block -> {
            long line = manual.substring(0, block.start()).lines().count() + 1;
            return Named.of(page + ":" + line, block.group(1));
        });
    }

    @ParameterizedTest
    @MethodSource("blocks")
    void codePrintsWhatItsCommentsSay(String block, @TempDir Path directory) throws Exception {
        Path source = Files.writeString(directory.resolve("Snippet.java"), PROGRAM.replace("BLOCK", block));
        ByteArrayOutputStream errors = new ByteArrayOutputStream();
        int status = ToolProvider.getSystemJavaCompiler()
                .run(null, null, errors, "-proc:none", "-cp", Program.CLASS_PATH, source.toString());
        assertThat(status).as("%s", errors.toString(UTF_8)).isZero();

        List<String> promised =
                PRINTED.matcher(block).results().map(line -> line.group(1)).toList();
        assertThat(Program.run("Snippet", directory)).isNotEmpty().isEqualTo(promised);
    }
}
