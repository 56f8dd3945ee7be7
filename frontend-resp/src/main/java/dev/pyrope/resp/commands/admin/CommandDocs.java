package dev.pyrope.resp.commands.admin;

import dev.pyrope.resp.dispatch.Category;
import dev.pyrope.resp.dispatch.Command;
import dev.pyrope.resp.wire.Reply;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** The reply to COMMAND DOCS, from which redis-cli makes its hints. The arguments are read from a row's syntax. */
final class CommandDocs {
    private static final Pattern SYMBOL = Pattern.compile("[\\w-]+|\\.{3}|\\S");
    private static final Set<String> ENDS = Set.of("|", "]", ">");
    private static final Set<String> OPENINGS = Set.of("[", "<");

    private final Deque<String> symbols;

    private CommandDocs(String syntax) {
        symbols = new ArrayDeque<>(
                SYMBOL.matcher(syntax).results().map(MatchResult::group).toList());
    }

    static void write(List<Command> commands, Reply reply) {
        reply.map(commands.size());
        for (Command command : commands) {
            List<Argument> arguments = new CommandDocs(command.syntax()).sequence();
            reply.bulk(command.name());
            reply.map(2
                    + count(!arguments.isEmpty())
                    + count(!command.subcommands().isEmpty()));
            reply.entry("summary", command.summary());
            reply.entry("group", group(command));
            writeArguments(arguments, reply);
            if (!command.subcommands().isEmpty()) {
                reply.bulk("subcommands");
                write(command.subcommands(), reply);
            }
        }
    }

    private static String group(Command command) {
        Set<Category> categories = command.categories();
        if (categories.contains(Category.STRING)) {
            return "string";
        }
        if (categories.contains(Category.TRANSACTION)) {
            return "transactions";
        }
        if (categories.contains(Category.CONNECTION)) {
            return "connection";
        }
        return categories.contains(Category.KEYSPACE) ? "generic" : "server";
    }

    private static void writeArguments(List<Argument> arguments, Reply reply) {
        if (arguments.isEmpty()) {
            return;
        }
        reply.bulk("arguments");
        reply.array(arguments.size());
        for (Argument argument : arguments) {
            boolean hasToken = !argument.token.isEmpty();
            reply.map(2 + count(hasToken) + count(!argument.flags.isEmpty()) + count(!argument.parts.isEmpty()));
            reply.entry("name", argument.name);
            reply.entry("type", argument.type);
            if (hasToken) {
                reply.entry("token", argument.token);
            }
            if (!argument.flags.isEmpty()) {
                reply.bulk("flags");
                reply.set(argument.flags.size());
                argument.flags.forEach(reply::status);
            }
            writeArguments(argument.parts, reply);
        }
    }

    private static int count(boolean present) {
        return present ? 1 : 0;
    }

    private List<Argument> sequence() {
        List<Argument> arguments = new ArrayList<>();
        while (!symbols.isEmpty() && !ENDS.contains(symbols.peek())) {
            arguments.add(argument());
        }
        return arguments;
    }

    private Argument argument() {
        String symbol = symbols.remove();
        Argument argument = OPENINGS.contains(symbol) ? choice() : word(symbol);
        if (symbol.equals("[")) {
            argument.flags.add(0, "optional");
        }
        if ("...".equals(symbols.peek())) {
            symbols.remove();
            argument.flags.add("multiple");
        }
        return argument;
    }

    /** Alternatives, up to and with the closing bracket. */
    private Argument choice() {
        List<Argument> alternatives = new ArrayList<>();
        do {
            alternatives.add(Argument.group("block", sequence()));
        } while (symbols.remove().equals("|"));
        return Argument.group("oneof", alternatives);
    }

    /** A word in capitals is a token. It introduces the next argument, if there is one. */
    private Argument word(String word) {
        String name = word.toLowerCase(Locale.ROOT);
        if (word.equals(name)) {
            return new Argument(name, name.contains("key") ? "key" : "string", List.of());
        }
        boolean alone = symbols.isEmpty() || ENDS.contains(symbols.peek());
        Argument argument = alone ? new Argument(name, "pure-token", List.of()) : argument();
        argument.token = word;
        return argument;
    }

    private static final class Argument {
        private final String name;
        private final String type;
        private final List<Argument> parts;
        private final List<String> flags = new ArrayList<>();
        private String token = "";

        Argument(String name, String type, List<Argument> parts) {
            this.name = name;
            this.type = type;
            this.parts = parts;
        }

        static Argument group(String type, List<Argument> parts) {
            String name = String.join("_", parts.stream().map(part -> part.name).toList());
            return parts.size() == 1 ? parts.get(0) : new Argument(name, type, parts);
        }
    }
}
