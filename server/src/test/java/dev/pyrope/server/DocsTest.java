package dev.pyrope.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class DocsTest {
    @Test
    void theManualHasExactlyTheOptionTable() throws Exception {
        StringBuilder table = new StringBuilder("| Option | Default | CONFIG SET | Meaning |\n|---|---|---|---|\n");
        for (Option<?> option : Options.all().stream().filter(Option::hasEffect).toList()) {
            table.append(String.format(
                    "| `%s` | `%s` | %s | %s |\n",
                    option.name(),
                    option.byDefault().isEmpty() ? "''" : option.byDefault(),
                    option.isMutable() ? "yes" : "no",
                    option.help()));
        }

        assertThat(Files.readString(Path.of("../docs/server.md"))).containsIgnoringNewLines(table + "\n## ");
    }
}
