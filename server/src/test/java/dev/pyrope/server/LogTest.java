package dev.pyrope.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import dev.pyrope.server.startup.Log;
import dev.pyrope.server.startup.StartFailure;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LogTest {
    @Test
    void eachEventIsOneLineAndTheLevelAppliesAtOnce() throws Exception {
        Configuration configuration = ConfigurationTest.parse();
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        Log log = new Log(new PrintStream(bytes, true, UTF_8), () -> configuration.get(Options.LOGLEVEL));

        log.notice("two\nlines {0} é");
        configuration.set(Map.of("loglevel", "warning"));
        log.notice("hidden");
        log.warning("shown");

        assertThat(bytes.toString(UTF_8).lines().map(line -> line.split(" ", 2)[1]))
                .containsExactly("notice: two\\u000alines {0} é", "warning: shown");
    }

    @Test
    void theMessageOfAnExceptionCannotPassForAnEvent() {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        LogRecord event = new LogRecord(Level.SEVERE, "failed");
        event.setThrown(new IllegalStateException("key\n2020-01-01T00:00:00Z notice: \u001bStopping"));

        new Log(new PrintStream(bytes, true, UTF_8), () -> Log.Verbosity.NOTICE).publish(event);

        assertThat(bytes.toString(UTF_8).lines().skip(1))
                .allMatch(line -> line.startsWith("    "))
                .contains("    2020-01-01T00:00:00Z notice: \\u001bStopping");
    }

    @Test
    void aLogFileIsAppendedToAndCanBeRotated(@TempDir Path directory) throws Exception {
        Path file = Files.writeString(directory.resolve("log"), "earlier\n");
        PrintStream out = LogFile.open(file);

        out.println("é");
        Path rotated = Files.move(file, directory.resolve("log.1"));
        out.println("later");

        assertThat(Files.readAllLines(rotated)).containsExactly("earlier", "é");
        assertThat(Files.readAllLines(file)).containsExactly("later");
        assertThatExceptionOfType(StartFailure.class)
                .isThrownBy(() -> LogFile.open(directory.resolve("missing/log")))
                .withMessageContaining("can't open the logfile " + directory);
    }
}
