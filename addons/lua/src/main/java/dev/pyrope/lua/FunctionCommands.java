package dev.pyrope.lua;

import static dev.pyrope.resp.dispatch.Category.SCRIPTING;
import static dev.pyrope.resp.dispatch.Command.command;
import static dev.pyrope.resp.dispatch.Flag.ALLOW_BUSY;
import static dev.pyrope.resp.dispatch.Flag.DENYOOM;
import static dev.pyrope.resp.dispatch.Flag.MAY_REPLICATE;
import static dev.pyrope.resp.dispatch.Flag.NOSCRIPT;
import static dev.pyrope.resp.dispatch.Flag.NO_MANDATORY_KEYS;
import static dev.pyrope.resp.dispatch.Flag.READONLY;
import static dev.pyrope.resp.dispatch.Flag.SKIP_MONITOR;
import static dev.pyrope.resp.dispatch.Flag.STALE;
import static dev.pyrope.resp.dispatch.Flag.WRITE;
import static dev.pyrope.resp.dispatch.KeyFlag.ACCESS;
import static dev.pyrope.resp.dispatch.KeyFlag.RO;
import static dev.pyrope.resp.dispatch.KeyFlag.RW;
import static dev.pyrope.resp.dispatch.KeyFlag.UPDATE;

import dev.pyrope.resp.commands.syntax.Containers;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.Command;
import dev.pyrope.resp.dispatch.CommandTable;
import dev.pyrope.resp.dispatch.Flag;
import dev.pyrope.resp.dispatch.Instance;
import dev.pyrope.resp.dispatch.Scope;
import dev.pyrope.resp.wire.ErrorReply;
import java.util.EnumSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The rows of FUNCTION and FCALL, and calling a function. */
final class FunctionCommands {
    private static final String ALL_SHARDS = "request_policy:all_shards";

    private FunctionCommands() {}

    static void register(Instance instance) {
        Functions.OF_SERVER.of(instance); // reads the store now, since a request's flags may not
        CommandTable table = instance.table();
        table.add(caller("fcall", "Calls a function of a library.", MAY_REPLICATE)
                .countedKeys(2, RW, ACCESS, UPDATE)
                .runs(call -> call(call, false)));
        table.add(caller("fcall_ro", "Calls a function that has the flag no-writes.", READONLY)
                .countedKeys(2, RO, ACCESS)
                .runs(call -> call(call, true)));

        Containers.add(table, "function", "Manages function libraries.", SCRIPTING);
        table.add(changer("load", -3, "[REPLACE] function-code", "Adds a library, and replies with its name.")
                .flags(DENYOOM)
                .runs(LibraryChanges::load));
        table.add(changer("delete", 3, "library-name", "Deletes a library and its functions.")
                .runs(LibraryChanges::delete));
        table.add(changer("flush", -2, "[ASYNC|SYNC]", "Deletes every library.").runs(LibraryChanges::flush));
        table.add(changer(
                        "restore",
                        -3,
                        "serialized-value [FLUSH|APPEND|REPLACE]",
                        "Adds the libraries of a FUNCTION DUMP, all or none.")
                .flags(DENYOOM)
                .runs(LibraryChanges::restore));
        table.add(subcommand("dump", 2, "", "Serializes every library, in Redis's format.")
                .scope(Scope.SCRIPT)
                .runs(LibraryReports::dump));
        table.add(subcommand(
                        "list",
                        -2,
                        "[LIBRARYNAME library-name-pattern] [WITHCODE]",
                        "Describes the libraries and their functions.")
                .tips("nondeterministic_output_order")
                .scope(Scope.SCRIPT)
                .runs(LibraryReports::list));
        table.add(subcommand("stats", 2, "", "Tells of the running function, and counts the libraries.")
                .flags(ALLOW_BUSY)
                .tips("nondeterministic_output", ALL_SHARDS, "response_policy:special")
                .runs(LibraryReports::stats));
        table.add(subcommand("kill", 2, "", "Ends the running function, unless it has written.")
                .flags(ALLOW_BUSY)
                .tips(ALL_SHARDS, "response_policy:one_succeeded")
                .runs(call -> Invocation.kill(call, true)));
    }

    private static Command.Builder caller(String name, String summary, Flag nature) {
        Set<Flag> flags = EnumSet.of(nature, NOSCRIPT, SKIP_MONITOR, NO_MANDATORY_KEYS, STALE);
        return command(name, -3, "function numkeys [key...] [arg...]", summary)
                .flags(flags.toArray(Flag[]::new))
                .flagsBy(call -> flags(call, flags))
                .categories(SCRIPTING)
                .scope(Scope.SCRIPT);
    }

    private static Command.Builder changer(String name, int arity, String syntax, String summary) {
        return subcommand(name, arity, syntax, summary)
                .flags(WRITE)
                .tips(ALL_SHARDS, "response_policy:all_succeeded")
                .scope(Scope.SCRIPT);
    }

    private static Command.Builder subcommand(String name, int arity, String syntax, String summary) {
        return command("function|" + name, arity, syntax, summary)
                .flags(NOSCRIPT)
                .categories(SCRIPTING);
    }

    private static Set<Flag> flags(Call call, Set<Flag> ofRow) {
        FunctionCatalog.Entry entry = find(call);
        return entry == null
                ? ofRow
                : ScriptFlag.ofRequest(ofRow, entry.function().flags());
    }

    private static void call(Call call, boolean readOnly) {
        FunctionCatalog.Entry entry = find(call);
        if (entry == null) {
            throw new ErrorReply("ERR Function not found");
        }
        call.request().integer(2, "ERR Bad number of keys provided");
        Functions.of(call).engine().call(call, entry, readOnly);
    }

    private static FunctionCatalog.@Nullable Entry find(Call call) {
        return Functions.of(call).catalog().function(call.request().lowerCase(1));
    }
}
