package dev.pyrope.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** The lists of docs/server.md are the option table. {@code -Drewrite=true} makes them so. */
class DocsTest {
    private static final Path MANUAL = Path.of("../docs/server.md");
    private static final int WIDTH = 120;

    @Test
    void theManualHasExactlyTheOptionTable() throws Exception {
        String manual = Files.readString(MANUAL).replace("\r\n", "\n");
        String wanted = withBlock(
                withBlock(manual, "| Option | Default | CONFIG SET | Meaning |\n|---|---|---|---|\n", table()),
                "They are, with their defaults:\n\n",
                inertOptions());
        if (Boolean.getBoolean("rewrite")) {
            Files.writeString(MANUAL, wanted);
        } else {
            assertThat(manual.lines())
                    .as("run this test with -Drewrite=true")
                    .containsExactlyElementsOf(wanted.lines().toList());
        }
    }

    /** Replaces the lines from the end of the lead to the next blank one. */
    private static String withBlock(String manual, String lead, String block) {
        assertThat(manual).contains(lead);
        return manual.replaceFirst(Pattern.quote(lead) + "(.+\n)*+", Matcher.quoteReplacement(lead + block));
    }

    private static String table() {
        return Options.all().stream()
                .filter(Option::hasEffect)
                .map(option -> String.format(
                        "| `%s` | `%s` | %s | %s |\n",
                        option.name(), byDefault(option), option.isMutable() ? "yes" : "no", option.help()))
                .collect(Collectors.joining());
    }

    private static String inertOptions() {
        List<String> items = Options.all().stream()
                .filter(option -> !option.hasEffect())
                .sorted(Comparator.comparing(Option::name))
                .map(option -> "`" + option.name() + " " + byDefault(option) + "`")
                .toList();
        StringBuilder text = new StringBuilder(items.get(0));
        for (String item : items.subList(1, items.size())) {
            boolean fits = text.length() - text.lastIndexOf("\n") + item.length() < WIDTH;
            text.append(fits ? ", " : ",\n").append(item);
        }
        return text + ".\n";
    }

    private static String byDefault(Option<?> option) {
        return option.byDefault().isEmpty() ? "''" : option.byDefault();
    }
}
