package dev.pyrope.server.memcached;

import dev.pyrope.server.memcached.Flag.Effect;
import dev.pyrope.server.memcached.Getopt.Use;
import dev.pyrope.server.startup.StartFailure;
import java.util.List;

/** The arguments of {@code pyrope memcached}, each of them valid by itself. The last use of a flag wins. */
public final class CommandLine {
    private final List<String> arguments;
    private final List<Use> uses;

    private CommandLine(List<String> arguments, List<Use> uses) {
        this.arguments = List.copyOf(arguments);
        this.uses = uses;
    }

    public static CommandLine parse(List<String> arguments) throws StartFailure {
        List<Use> uses = Getopt.split(arguments);
        for (Use use : uses) {
            check(use.flag(), use.value());
        }
        return new CommandLine(arguments, uses);
    }

    public boolean asksForHelp() {
        return has(FlagTable.HELP);
    }

    public boolean asksForVersion() {
        return has(FlagTable.VERSION);
    }

    List<String> arguments() {
        return arguments;
    }

    boolean has(Flag<?> flag) {
        return !texts(flag).isEmpty();
    }

    /** The value given, or the default, which the flag must then have. */
    <T> T get(Flag<T> flag) {
        List<String> texts = texts(flag);
        return flag.syntax().parse().apply(texts.isEmpty() ? flag.byDefault() : texts.get(texts.size() - 1));
    }

    /** What was written for each use of the flag. */
    List<String> texts(Flag<?> flag) {
        return uses.stream()
                .filter(use -> use.flag().equals(flag))
                .map(Use::value)
                .toList();
    }

    /** The names of the flags given that never have an effect. */
    List<String> ignored() {
        return uses.stream()
                .filter(use -> use.flag().effect() == Effect.IGNORED)
                .map(use -> use.flag().name())
                .distinct()
                .toList();
    }

    private static void check(Flag<?> flag, String text) throws StartFailure {
        if (flag.effect() == Effect.REFUSED) {
            throw flag.failure(flag.help());
        }
        try {
            Object unused = flag.syntax().parse().apply(text);
        } catch (IllegalArgumentException invalid) {
            throw new StartFailure(flag.name() + " can't be '" + text + "': " + invalid.getMessage());
        }
    }
}
