package dev.pyrope.resp;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Files of commands, with the replies they must get. A line is an inline command, an arrow and the reply, or a
 * comment after {@code #}. A reply may have bytes such as {@code \xff}, and leave out its items as in {@code %[...}.
 */
public final class Transcripts {
    private static final Pattern BYTE = Pattern.compile("\\\\x(\\p{XDigit}{2})");

    private Transcripts() {}

    /** The transcripts among the resources of a test's package. */
    public static List<Path> beside(Class<?> test) throws IOException {
        try (Stream<Path> files =
                Files.list(Path.of("src/test/resources", test.getPackageName().replace('.', '/')))) {
            return files.filter(file -> file.toString().endsWith(".txt"))
                    .sorted()
                    .toList();
        }
    }

    public static void replay(Path transcript, RespClient client) throws IOException {
        List<String> lines = Files.readAllLines(transcript, ISO_8859_1);
        assertThat(lines).isNotEmpty();
        for (int index = 0; index < lines.size(); index++) {
            String line = lines.get(index);
            if (!line.isEmpty() && !line.startsWith("#")) {
                check(client, line, transcript.getFileName() + ":" + (index + 1));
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
