package dev.pyrope.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Objects;

/** What {@code --help} and {@code --version} print. */
final class Help {
    private static final String USAGE = """
            Usage: pyrope server [redis.conf] [--option value]...
                   pyrope check DIR [--repair]
                   pyrope --version

            check verifies the data directory of a server that is not running. With --repair it saves what
            precedes the damage, and keeps the original files.

            server serves Redis clients. Flags override the file, whose lines are "option value".
            Options marked * can be changed with CONFIG SET.

            """;

    private Help() {}

    static String text() {
        StringBuilder text = new StringBuilder(USAGE);
        for (Option<?> option : Options.all()) {
            String flag = "--" + option.name() + " " + option.syntax().placeholder() + (option.isMutable() ? " *" : "");
            String byDefault = option.byDefault().isEmpty() ? "''" : option.byDefault();
            text.append(String.format("  %-38s default: %s%n      %s%n", flag, byDefault, option.help()));
        }
        return text.toString();
    }

    static String version() {
        try (InputStream version = Objects.requireNonNull(Help.class.getResourceAsStream("version.txt"))) {
            return new String(version.readAllBytes(), UTF_8).strip();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
