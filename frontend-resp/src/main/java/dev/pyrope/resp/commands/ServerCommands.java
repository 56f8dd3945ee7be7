package dev.pyrope.resp.commands;

import static dev.pyrope.resp.dispatch.Command.command;
import static dev.pyrope.resp.dispatch.Flag.ADMIN;
import static dev.pyrope.resp.dispatch.Flag.ALLOW_BUSY;
import static dev.pyrope.resp.dispatch.Flag.FAST;
import static dev.pyrope.resp.dispatch.Flag.LOADING;
import static dev.pyrope.resp.dispatch.Flag.NOSCRIPT;
import static dev.pyrope.resp.dispatch.Flag.NO_MULTI;
import static dev.pyrope.resp.dispatch.Flag.STALE;

import dev.pyrope.resp.Host;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.CommandTable;
import dev.pyrope.resp.wire.ErrorReply;
import java.time.Instant;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.TimeUnit;

/** TIME and SHUTDOWN. */
final class ServerCommands {
    private static final Set<String> SHUTDOWN_OPTIONS = Set.of("nosave", "save", "now", "force", "abort");

    private ServerCommands() {}

    static void register(CommandTable table, Host host) {
        table.add(command("time", 1, "", "Returns the seconds and microseconds since 1970.")
                .flags(LOADING, STALE, FAST)
                .tips("nondeterministic_output")
                .runs(ServerCommands::time));
        table.add(command("shutdown", -1, "[NOSAVE|SAVE] [NOW] [FORCE] [ABORT]", "Stops the server.")
                .flags(ADMIN, NOSCRIPT, LOADING, STALE, NO_MULTI, ALLOW_BUSY)
                .runs(call -> shutDown(call, host)));
    }

    private static void time(Call call) {
        Instant now = Instant.now();
        call.reply().array(2);
        call.reply().bulk(Long.toString(now.getEpochSecond()));
        call.reply().bulk(Long.toString(TimeUnit.NANOSECONDS.toMicros(now.getNano())));
    }

    private static void shutDown(Call call, Host host) {
        Set<String> options = new HashSet<>();
        for (int index = 1; index < call.request().count(); index++) {
            options.add(call.request().lowerCase(index));
        }
        if (!SHUTDOWN_OPTIONS.containsAll(options)
                || (options.contains("abort") && options.size() > 1)
                || (options.contains("save") && options.contains("nosave"))) {
            throw ErrorReply.syntax();
        }
        if (options.contains("abort")) {
            throw new ErrorReply("ERR No shutdown in progress.");
        }
        if (options.contains("save") && !options.contains("force")) {
            throw new ErrorReply(
                    "ERR Errors trying to SHUTDOWN. This server keeps its data in memory only, and can't save it.");
        }
        call.closeAfterReply(); // success has no reply
        host.shutdown();
    }
}
