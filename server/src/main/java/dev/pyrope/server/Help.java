package dev.pyrope.server;

/** What {@code --help} prints. */
final class Help {
    private static final String USAGE = """
            Usage: pyrope server [redis.conf] [--option value]...
                   pyrope memcached [flag]...
                   pyrope check DIR [--repair] [--loadmodule JAR [argument]...]...
                   pyrope --version

            memcached serves memcached clients; pyrope memcached --help lists its flags.

            check verifies the data directory of a server that is not running. With --repair it saves what
            precedes the damage, and keeps the original files.

            server serves Redis clients. Flags override the file, whose lines are "option value".
            --user NAME RULE... declares a user with the rules of ACL SETUSER, and may be repeated.
            Options marked * can be changed with CONFIG SET. Redis's other options are accepted and have no effect,
            unless they ask for replication or a cluster, which stops the start.

            """;

    private Help() {}

    static String text() {
        StringBuilder text = new StringBuilder(USAGE);
        for (Option<?> option : Options.all().stream().filter(Option::hasEffect).toList()) {
            String flag = "--" + option.name() + " " + option.syntax().placeholder() + (option.isMutable() ? " *" : "");
            String byDefault = option.byDefault().isEmpty() ? "''" : option.byDefault();
            text.append(String.format("  %-38s default: %s%n      %s%n", flag, byDefault, option.help()));
        }
        text.append(String.format(
                "  --%s JAR [ARGUMENT]...%n      Loads a module of commands and types. It may be repeated.%n",
                ModuleLines.NAME));
        return text.toString();
    }
}
