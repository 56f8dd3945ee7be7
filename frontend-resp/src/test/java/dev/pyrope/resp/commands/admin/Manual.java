package dev.pyrope.resp.commands.admin;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.resp.dispatch.Command;
import dev.pyrope.resp.dispatch.CommandTable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * The tables of docs/commands.md are the command table. {@code -Drewrite=true} makes them so, and keeps the last column,
 * where a command's own differences from Redis are written.
 */
public final class Manual {
    private static final String HEAD = "| Command | What it does | Difference from Redis |\n|---|---|---|\n";
    private static final Pattern ROW =
            Pattern.compile("^\\| \\*\\*([^*]+)\\*\\*.* \\| .* \\|( .*)\\|$", Pattern.MULTILINE);

    private Manual() {}

    /** Checks the table of each family that has one of these commands. */
    public static void check(Path file, CommandTable table) throws IOException {
        String manual = Files.readString(file).replace("\r\n", "\n");
        Map<String, String> differences =
                ROW.matcher(manual).results().collect(Collectors.toMap(row -> row.group(1), row -> row.group(2)));
        List<Command> commands = table.commandsAndSubcommands().stream()
                .filter(command -> !command.name().endsWith("|help"))
                .filter(command -> command.subcommands().isEmpty() || command.accepts(1))
                .sorted(Comparator.comparing(Manual::name))
                .toList();
        String wanted = manual;
        for (Family family : commands.stream().map(Family::of).distinct().toList()) {
            String rows = commands.stream()
                    .filter(command -> Family.of(command) == family)
                    .map(command -> row(command, differences))
                    .collect(Collectors.joining());
            String heading = "### " + family.title() + "\n\n";
            assertThat(manual).contains(heading);
            wanted = wanted.replaceFirst(
                    Pattern.quote(heading) + "(\\|.*\n)*+", Matcher.quoteReplacement(heading + HEAD + rows));
        }
        if (Boolean.getBoolean("rewrite")) {
            Files.writeString(file, wanted);
        } else {
            assertThat(manual.lines())
                    .as("run this test with -Drewrite=true")
                    .containsExactlyElementsOf(wanted.lines().toList());
        }
    }

    private static String row(Command command, Map<String, String> differences) {
        String syntax =
                command.syntax().isEmpty() ? "" : " `" + command.syntax().replace("|", "\\|") + "`";
        String summary = command.summary().replace("|", "\\|").replace("*", "\\*");
        return "| **" + name(command) + "**" + syntax + " | " + summary + " |"
                + differences.getOrDefault(name(command), " ") + "|\n";
    }

    private static String name(Command command) {
        return command.name().replace('|', ' ').toUpperCase(Locale.ROOT);
    }
}
