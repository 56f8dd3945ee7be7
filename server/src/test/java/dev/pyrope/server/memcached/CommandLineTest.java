package dev.pyrope.server.memcached;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import dev.pyrope.server.memcached.Flag.Effect;
import dev.pyrope.server.startup.StartFailure;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CommandLineTest {
    static CommandLine parse(String arguments) throws StartFailure {
        return CommandLine.parse(arguments.isEmpty() ? List.of() : List.of(arguments.split(" +")));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "-m 512 -v -v",
                "-m512 -vv",
                "-vvm512",
                "-vvm 512 --",
                "--memory-limit=512 --verbose -v",
                "--memory-l 512 --verb --verb",
                "-m 1 -vv -m 512m",
                "-m 524288KB -vv"
            })
    void flagsAreSplitAsGetoptSplitsThem(String arguments) throws Exception {
        CommandLine line = parse(arguments);

        assertThat(line.get(FlagTable.MEMORY)).isEqualTo(512L << 20);
        assertThat(line.texts(FlagTable.VERBOSE)).hasSize(2);
    }

    @Test
    void aValueMayLookLikeAFlag() throws Exception {
        CommandLine line = parse("-P -h --dir --version");

        assertThat(line.get(FlagTable.PID_FILE)).isEqualTo("-h");
        assertThat(line.asksForHelp() || line.asksForVersion()).isFalse();
    }

    @Test
    void extendedOptionsAddUp() throws Exception {
        CommandLine line = parse("-o modern,idle_timeout=5,hashpower=20 --extended=ssl_key=a=b.pem -R 20 -kLomodern");

        assertThat(line.get(FlagTable.IDLE_TIMEOUT)).isEqualTo(5);
        assertThat(line.get(FlagTable.TLS_KEY)).isEqualTo("a=b.pem");
        assertThat(line.ignored()).containsExactly("-o modern", "-o hashpower", "-R", "-k", "-L");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            --potr 1               | unknown flag --potr; the nearest is --port
            --egnine=log           | the nearest is --engine
            -T 4                   | unknown flag -T; the nearest is -t
            -x                     | unknown flag -x; the nearest is -X
            -vz                    | unknown flag -z in -vz
            --memory=5             | --memory could be --memory-limit or --memory-file
            -o idle_timout=1       | the nearest is -o idle_timeout
            -o idle_timeout        | needs a value, as in -o idle_timeout=SECONDS
            -p                     | -p needs a value
            --daemon=yes           | --daemon takes no value
            -m 64 extra            | unexpected argument 'extra'
            -- -v                  | unexpected argument '-v'
            -p 65536               | -p can't be '65536'
            -m lots                | -m can't be 'lots'
            -m 99999999999999999   | -m can't be
            -I 1023                | from 1k to 1024m
            -I 2g                  | from 1k to 1024m
            -f 1                   | -f can't be '1'
            -f NaN                 | -f can't be 'NaN'
            -t 0                   | -t can't be '0'
            -a 999                 | octal
            -B text                | ascii, binary or auto
            --dir=                 | must not be empty
            --engine lsm           | cuckoo, log
            -o ssl_verify_mode=4   | 0, 1, 2 or 3
            -o ssl_min_version=1.3 | tlsv1.3
            -o ssl_ciphers=HIGH    | jdk.tls.server.cipherSuites
            -o drop_privileges     | SystemCallFilter
            -o ext_path=/a:1G      | use --engine log --dir
            """)
    void aMistakeSaysWhatToDo(String arguments, String message) {
        assertThatExceptionOfType(StartFailure.class)
                .isThrownBy(() -> parse(arguments))
                .withMessageContaining(message);
    }

    @Test
    void theManualAndTheHelpHaveTheWholeTable() throws Exception {
        StringBuilder table = new StringBuilder("| Flag | Default | Meaning |\n|---|---|---|\n");
        for (Flag<?> flag : FlagTable.withEffect(Effect.USED)) {
            String byDefault = flag.byDefault().isEmpty() ? "" : "`" + flag.byDefault() + "` ";
            table.append("| `" + flag.synopsis() + "` | " + byDefault + "| " + flag.help() + " |\n");
            assertThat(Usage.text()).contains(flag.synopsis(), flag.help());
        }

        assertThat(Files.readString(Path.of("../docs/memcached.md")))
                .contains(table + "\n")
                .contains(FlagTable.withEffect(Effect.REFUSED).stream()
                        .map(flag -> "`" + flag.name() + "`")
                        .toList())
                .contains(FlagTable.withEffect(Effect.IGNORED).stream()
                        .filter(flag -> !flag.isExtended())
                        .map(Flag::name)
                        .collect(Collectors.joining(" ")));
    }

    @Test
    void theLauncherKnowsWhichLettersMayPrecedeTheUser() throws Exception {
        String letters = FlagTable.all()
                .filter(flag -> !flag.takesValue() && !flag.shortName().isEmpty())
                .map(flag -> flag.shortName().substring(1))
                .sorted()
                .collect(Collectors.joining());

        assertThat(Files.readString(Path.of("../bin/pyrope"))).contains("[!" + letters + "]");
    }
}
