package dev.pyrope.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.server.startup.Log;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.Map;
import org.junit.jupiter.api.Test;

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
}
