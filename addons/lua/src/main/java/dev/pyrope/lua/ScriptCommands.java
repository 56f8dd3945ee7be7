package dev.pyrope.lua;

import static dev.pyrope.resp.dispatch.Category.SCRIPTING;
import static dev.pyrope.resp.dispatch.Command.command;
import static dev.pyrope.resp.dispatch.Flag.ALLOW_BUSY;
import static dev.pyrope.resp.dispatch.Flag.MAY_REPLICATE;
import static dev.pyrope.resp.dispatch.Flag.NOSCRIPT;
import static dev.pyrope.resp.dispatch.Flag.NO_MANDATORY_KEYS;
import static dev.pyrope.resp.dispatch.Flag.READONLY;
import static dev.pyrope.resp.dispatch.Flag.SKIP_MONITOR;
import static dev.pyrope.resp.dispatch.Flag.STALE;
import static dev.pyrope.resp.dispatch.KeyFlag.ACCESS;
import static dev.pyrope.resp.dispatch.KeyFlag.RO;
import static dev.pyrope.resp.dispatch.KeyFlag.RW;
import static dev.pyrope.resp.dispatch.KeyFlag.UPDATE;

import dev.pyrope.resp.commands.syntax.Containers;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.Command;
import dev.pyrope.resp.dispatch.CommandTable;
import dev.pyrope.resp.dispatch.Flag;
import dev.pyrope.resp.dispatch.Scope;
import dev.pyrope.resp.wire.ErrorReply;
import dev.pyrope.resp.wire.Request;
import java.util.EnumSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** EVAL, its variants and SCRIPT. */
final class ScriptCommands {
    private final ScriptCache cache;

    ScriptCommands(ScriptCache cache) {
        this.cache = cache;
    }

    void register(CommandTable table) {
        table.add(evaluation("eval", false, false, "Runs a Lua script."));
        table.add(evaluation("eval_ro", false, true, "Runs a Lua script that may not write."));
        table.add(evaluation("evalsha", true, false, "Runs a cached Lua script."));
        table.add(evaluation("evalsha_ro", true, true, "Runs a cached Lua script that may not write."));
        Containers.add(table, "script", "Manages the cache of Lua scripts.", SCRIPTING);
        table.add(subcommand("debug", 3, "YES|SYNC|NO", "Accepts only NO, since there is no debugger.")
                .runs(ScriptCommands::debug));
        table.add(subcommand("exists", -3, "sha1...", "Tells which scripts are cached.")
                .tips("request_policy:all_shards", "response_policy:agg_logical_and")
                .runs(this::exists));
        table.add(subcommand("flush", -2, "[ASYNC|SYNC]", "Empties the cache.")
                .tips("request_policy:all_nodes", "response_policy:all_succeeded")
                .scope(Scope.SCRIPT)
                .runs(this::flush));
        table.add(subcommand("kill", 2, "", "Stops the running script, unless it has written.")
                .flags(ALLOW_BUSY)
                .tips("request_policy:all_shards", "response_policy:one_succeeded")
                .runs(call -> Invocation.kill(call, false)));
        table.add(subcommand("load", 3, "script", "Caches a script, and returns its digest.")
                .flags(STALE)
                .tips("request_policy:all_nodes", "response_policy:all_succeeded")
                .scope(Scope.SCRIPT)
                .runs(call -> call.reply().bulk(cache.load(call.request(), 2).name())));
    }

    private Command evaluation(String name, boolean byDigest, boolean readOnly, String summary) {
        Set<Flag> flags =
                EnumSet.of(NOSCRIPT, STALE, SKIP_MONITOR, NO_MANDATORY_KEYS, readOnly ? READONLY : MAY_REPLICATE);
        Command.Builder row = command(name, -3, (byDigest ? "sha1" : "script") + " numkeys [key...] [arg...]", summary)
                .flags(flags.toArray(Flag[]::new))
                .flagsBy(call -> ScriptFlag.ofRequest(flags, declaredFlags(call.request(), byDigest)))
                .categories(SCRIPTING)
                .scope(Scope.SCRIPT);
        return (readOnly ? row.countedKeys(2, RO, ACCESS) : row.countedKeys(2, RW, ACCESS, UPDATE))
                .runs(call -> evaluate(call, byDigest, readOnly));
    }

    private static Command.Builder subcommand(String name, int arity, String syntax, String summary) {
        return command("script|" + name, arity, syntax, summary).flags(NOSCRIPT).categories(SCRIPTING);
    }

    private @Nullable Set<ScriptFlag> declaredFlags(Request request, boolean byDigest) {
        if (byDigest) {
            Script script = cache.find(request, 1);
            return script == null ? null : script.flags();
        }
        try {
            return Shebang.parse(request, 1).flags();
        } catch (ErrorReply reportedWhenItRuns) {
            return null;
        }
    }

    private void evaluate(Call call, boolean byDigest, boolean readOnly) {
        Request request = call.request();
        if (!byDigest || request.length(1) == Sha1.DIGITS) {
            Invocation.keyCount(request);
        }
        Script script = byDigest ? cache.find(request, 1) : cache.load(request, 1);
        if (script == null) {
            throw new ErrorReply("NOSCRIPT No matching script. Please use EVAL.");
        }
        Invocation.run(call, cache.interpreter(), script, readOnly);
    }

    private void exists(Call call) {
        Request request = call.request();
        call.reply().array(request.count() - 2);
        for (int index = 2; index < request.count(); index++) {
            call.reply().flag(cache.find(request, index) != null);
        }
    }

    private void flush(Call call) {
        Request request = call.request();
        if (request.count() > 3 || (request.count() == 3 && !request.is(2, "sync") && !request.is(2, "async"))) {
            throw new ErrorReply("ERR SCRIPT FLUSH only support SYNC|ASYNC option");
        }
        cache.close();
        call.reply().ok();
    }

    private static void debug(Call call) {
        Request request = call.request();
        if (request.is(2, "yes") || request.is(2, "sync")) {
            throw new ErrorReply("ERR this server has no Lua debugger");
        }
        if (!request.is(2, "no")) {
            throw new ErrorReply("ERR Use SCRIPT DEBUG YES/SYNC/NO");
        }
        call.reply().ok();
    }
}
