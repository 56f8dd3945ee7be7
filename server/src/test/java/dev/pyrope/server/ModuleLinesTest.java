package dev.pyrope.server;

import static dev.pyrope.server.ConfigurationTest.parse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ModuleLinesTest {
    @Test
    void aFlagDoesNotOverruleTheFilesModules(@TempDir Path directory) throws Exception {
        Path file = Files.writeString(directory.resolve("redis.conf"), "loadmodule first.jar 1 2\n");

        Configuration configuration = parse(file.toString(), "--loadmodule", "second.jar");

        assertThat(configuration.warnings()).isEmpty();
        assertThatThrownBy(configuration.modules()::load)
                .hasMessage("can't load the module first.jar: there is no such file");
    }

    @Test
    void aModuleNeedsAPath() {
        assertThatThrownBy(() -> parse("--loadmodule")).hasMessage("--loadmodule: needs the path of a jar");
    }
}
