package dev.pyrope.server.memcached;

import dev.pyrope.server.memcached.Flag.Effect;
import java.util.stream.Collectors;

/** What {@code pyrope memcached --help} prints. */
public final class Usage {
    private static final String HEADING = """
            Usage: pyrope memcached [flag]...

            Serves memcached clients. The flags are memcached's, but for --engine, --dir and --data-limit.
            Options after -o (or --extended) may be joined with commas.

            """;

    private Usage() {}

    public static String text() {
        StringBuilder text = new StringBuilder(HEADING);
        for (Flag<?> flag : FlagTable.withEffect(Effect.USED)) {
            String byDefault = flag.byDefault().isEmpty() ? "" : "default: " + flag.byDefault();
            text.append(String.format("  %-38s %s", flag.synopsis(), byDefault).stripTrailing());
            text.append("\n      ").append(flag.help()).append('\n');
        }
        return text + "\nAccepted with no effect: " + names(Effect.IGNORED)
                + ", and the -o options that tune memcached.\n";
    }

    private static String names(Effect effect) {
        return FlagTable.withEffect(effect).stream()
                .filter(flag -> !flag.isExtended())
                .map(Flag::name)
                .collect(Collectors.joining(" "));
    }
}
