package dev.pyrope.resp.commands.admin;

import static dev.pyrope.resp.dispatch.Category.CONNECTION;
import static dev.pyrope.resp.dispatch.Command.command;
import static dev.pyrope.resp.dispatch.Flag.LOADING;
import static dev.pyrope.resp.dispatch.Flag.STALE;

import dev.pyrope.resp.commands.syntax.Containers;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.Category;
import dev.pyrope.resp.dispatch.Command;
import dev.pyrope.resp.dispatch.CommandTable;
import dev.pyrope.resp.dispatch.Flag;
import dev.pyrope.resp.dispatch.KeyFlag;
import dev.pyrope.resp.dispatch.KeySpec;
import dev.pyrope.resp.dispatch.Keys;
import dev.pyrope.resp.modules.Modules;
import dev.pyrope.resp.text.Glob;
import dev.pyrope.resp.wire.ErrorReply;
import dev.pyrope.resp.wire.Reply;
import dev.pyrope.resp.wire.Request;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** COMMAND, which shows clients the command table. */
public final class TableCommands {
    private static final String UNORDERED = "nondeterministic_output_order";

    private TableCommands() {}

    public static void register(CommandTable table) {
        Containers.add(
                table,
                row("command", -1, "", "Describes every command.")
                        .tips(UNORDERED)
                        .runs(TableCommands::info),
                CONNECTION);
        table.add(row("command|count", 2, "", "Counts the commands.")
                .runs(call -> call.reply().integer(table.commands().size())));
        table.add(row("command|info", -2, "[name...]", "Returns the arity, flags and keys of commands.")
                .tips(UNORDERED)
                .runs(TableCommands::info));
        table.add(row("command|docs", -2, "[name...]", "Returns the summary and arguments of commands.")
                .tips(UNORDERED)
                .runs(TableCommands::docs));
        table.add(row(
                        "command|list",
                        -2,
                        "[FILTERBY <MODULE name|ACLCAT category|PATTERN pattern>]",
                        "Returns the names of commands.")
                .tips(UNORDERED)
                .runs(TableCommands::list));
        table.add(row("command|getkeys", -4, "command argument...", "Picks the keys out of a request.")
                .runs(call -> keys(call, false)));
        table.add(row(
                        "command|getkeysandflags",
                        -4,
                        "command argument...",
                        "Picks the keys out of a request, with what it does to them.")
                .runs(call -> keys(call, true)));
    }

    private static Command.Builder row(String name, int arity, String syntax, String summary) {
        return command(name, arity, syntax, summary).flags(LOADING, STALE).categories(CONNECTION);
    }

    private static void info(Call call) {
        List<@Nullable Command> commands = named(call);
        call.reply().array(commands.size());
        for (Command command : commands) {
            if (command == null) {
                call.reply().nil();
            } else {
                describe(command, call.reply());
            }
        }
    }

    private static void docs(Call call) {
        CommandDocs.write(named(call).stream().filter(Objects::nonNull).toList(), call.reply());
    }

    /** The commands that the request names, with null for an unknown one; all if it names none. */
    private static List<@Nullable Command> named(Call call) {
        CommandTable table = call.instance().table();
        List<@Nullable Command> commands = new ArrayList<>();
        if (call.request().count() <= 2) {
            commands.addAll(table.commands());
        }
        for (int index = 2; index < call.request().count(); index++) {
            commands.add(table.named(call.request().lowerCase(index)));
        }
        return commands;
    }

    private static void list(Call call) {
        List<Command> commands = call.instance().table().commandsAndSubcommands().stream()
                .filter(filter(call))
                .toList();
        call.reply().array(commands.size());
        commands.forEach(command -> call.reply().bulk(command.name()));
    }

    private static Predicate<Command> filter(Call call) {
        Request request = call.request();
        if (request.count() == 2) {
            return command -> true;
        }
        if (request.count() != 5 || !request.is(2, "filterby")) {
            throw ErrorReply.syntax();
        }
        Predicate<String> pattern = Glob.forNames(request.text(4));
        return switch (request.lowerCase(3)) {
            case "module" -> Modules.of(call.instance()).commandsOf(request.text(4))::contains;
            case "aclcat" ->
                command -> command.categories().stream().anyMatch(category -> request.is(4, lowerCase(category)));
            case "pattern" -> command -> pattern.test(command.name());
            default -> throw ErrorReply.syntax();
        };
    }

    private static void keys(Call call, boolean withFlags) {
        Request request = call.request().from(2);
        Command command = call.instance().table().find(request);
        if (command == null) {
            throw new ErrorReply("ERR Invalid command specified");
        }
        if (!command.hasKeys()) {
            throw new ErrorReply("ERR The command has no key arguments");
        }
        if (!command.accepts(request.count())) {
            throw new ErrorReply("ERR Invalid number of arguments specified for command");
        }
        Reply reply = call.reply();
        Keys keys = command.findKeys(request);
        if (keys.isMalformed() || keys.size() == 0 || hasCountOfZero(command, keys)) {
            if (!command.flags().contains(Flag.NO_MANDATORY_KEYS)) {
                throw new ErrorReply("ERR Invalid arguments specified for command");
            }
            reply.array(0);
            return;
        }
        reply.array(keys.size());
        for (int key = 0; key < keys.size(); key++) {
            if (withFlags) {
                reply.array(2);
            }
            reply.bulk(request, keys.index(key));
            if (withFlags) {
                keyFlags(command.keyFlags(command.keys().get(keys.spec(key)), request), reply);
            }
        }
    }

    private static boolean hasCountOfZero(Command command, Keys keys) {
        return IntStream.range(0, command.keys().size())
                .filter(spec -> command.keys().get(spec).find() instanceof KeySpec.Counted)
                .anyMatch(spec -> IntStream.range(0, keys.size()).noneMatch(key -> keys.spec(key) == spec));
    }

    private static void describe(Command command, Reply reply) {
        List<KeySpec> keys =
                command.keys().stream().filter(spec -> spec.first() != 0).toList();
        reply.array(10);
        reply.bulk(command.name());
        reply.integer(command.arity());
        statuses(command.flags().stream().filter(Flag::isReported).toList(), TableCommands::lowerCase, reply);
        reply.integer(keys.isEmpty() ? 0 : keys.get(0).first());
        reply.integer(keys.isEmpty() ? 0 : keys.get(keys.size() - 1).last());
        reply.integer(keys.isEmpty() ? 0 : keys.get(0).step());
        statuses(command.categories(), (Category category) -> "@" + lowerCase(category), reply);
        reply.set(command.tips().size());
        command.tips().forEach(reply::bulk);
        reply.set(command.keys().size());
        command.keys().forEach(spec -> describe(spec, reply));
        if (command.subcommands().isEmpty()) {
            reply.set(0); // as Redis has it
        } else {
            reply.array(command.subcommands().size());
            command.subcommands().forEach(subcommand -> describe(subcommand, reply));
        }
    }

    private static void describe(KeySpec spec, Reply reply) {
        reply.map(3);
        reply.bulk("flags");
        keyFlags(spec.flags(), reply);
        if (spec.begin() instanceof KeySpec.Index at) {
            search("begin_search", "index", 1, reply);
            reply.entry("index", at.index());
        } else if (spec.begin() instanceof KeySpec.Keyword word) {
            search("begin_search", "keyword", 2, reply);
            reply.entry("keyword", word.keyword().toUpperCase(Locale.ROOT));
            reply.entry("startfrom", word.startFrom());
        } else {
            search("begin_search", "unknown", 0, reply);
        }
        if (spec.find() instanceof KeySpec.Range range) {
            search("find_keys", "range", 3, reply);
            reply.entry("lastkey", range.lastKey());
            reply.entry("keystep", range.step());
            reply.entry("limit", range.limit());
        } else if (spec.find() instanceof KeySpec.Counted) {
            search("find_keys", "keynum", 3, reply);
            reply.entry("keynumidx", 0);
            reply.entry("firstkey", 1);
            reply.entry("keystep", 1);
        } else {
            search("find_keys", "unknown", 0, reply);
        }
    }

    /** Starts one of the two steps of finding keys, up to its map of parameters. */
    private static void search(String step, String type, int parameters, Reply reply) {
        reply.bulk(step);
        reply.map(2);
        reply.entry("type", type);
        reply.bulk("spec");
        reply.map(parameters);
    }

    private static void keyFlags(Set<KeyFlag> flags, Reply reply) {
        statuses(flags, flag -> flag.name().length() == 2 ? flag.name() : lowerCase(flag), reply);
    }

    private static <T> void statuses(Collection<T> values, Function<T, String> name, Reply reply) {
        reply.set(values.size());
        values.forEach(value -> reply.status(name.apply(value)));
    }

    private static String lowerCase(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }
}
