package dev.pyrope.resp.commands.client;

import static dev.pyrope.resp.dispatch.Category.TRANSACTION;
import static dev.pyrope.resp.dispatch.Command.command;
import static dev.pyrope.resp.dispatch.Flag.ALLOW_BUSY;
import static dev.pyrope.resp.dispatch.Flag.FAST;
import static dev.pyrope.resp.dispatch.Flag.LOADING;
import static dev.pyrope.resp.dispatch.Flag.NOSCRIPT;
import static dev.pyrope.resp.dispatch.Flag.SKIP_SLOWLOG;
import static dev.pyrope.resp.dispatch.Flag.STALE;
import static dev.pyrope.resp.dispatch.KeyFlag.RO;

import dev.pyrope.Watch;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.Command;
import dev.pyrope.resp.dispatch.CommandTable;
import dev.pyrope.resp.dispatch.Multi;
import dev.pyrope.resp.dispatch.Scope;
import dev.pyrope.resp.wire.ErrorReply;

/** MULTI, EXEC and optimistic watches. {@link Multi} builds the transaction. */
public final class TransactionCommands {
    private TransactionCommands() {}

    public static void register(CommandTable table) {
        table.add(quick("multi", 1, "", "Starts to queue commands.")
                .scope(Scope.CONTROL)
                .runs(TransactionCommands::multi));
        table.add(command("exec", 1, "", "Runs the queued commands atomically.")
                .flags(NOSCRIPT, LOADING, STALE, SKIP_SLOWLOG)
                .categories(TRANSACTION)
                .scope(Scope.CONTROL)
                .runs(call -> requireMulti(call, "EXEC").exec(call)));
        table.add(quick("discard", 1, "", "Drops the queued commands.")
                .scope(Scope.CONTROL)
                .runs(TransactionCommands::discard));
        table.add(quick("watch", -2, "key...", "Makes the next EXEC fail if one of the keys changes.")
                .keysFrom(1, 1, RO)
                .scope(Scope.CONTROL)
                .runs(TransactionCommands::watch));
        table.add(quick("unwatch", 1, "", "Stops watching keys.").runs(TransactionCommands::unwatch));
    }

    private static Command.Builder quick(String name, int arity, String syntax, String summary) {
        return command(name, arity, syntax, summary)
                .flags(NOSCRIPT, LOADING, STALE, FAST, ALLOW_BUSY)
                .categories(TRANSACTION);
    }

    private static void multi(Call call) {
        if (call.client().multi() != null) {
            throw new ErrorReply("ERR MULTI calls can not be nested");
        }
        call.client().startMulti();
        call.reply().ok();
    }

    private static void discard(Call call) {
        requireMulti(call, "DISCARD");
        call.client().discard();
        call.reply().ok();
    }

    private static void watch(Call call) {
        if (call.client().multi() != null) {
            throw new ErrorReply("ERR WATCH inside MULTI is not allowed");
        }
        if (call.isBusy()) { // the keys are out of reach, and the script may yet change them
            call.client().spoilWatch();
            call.reply().ok();
            return;
        }
        Watch watch = call.client().watch(call.session());
        for (int index = 1; index < call.request().count(); index++) {
            call.session().watch(watch, call.key(index));
        }
        call.reply().ok();
    }

    private static void unwatch(Call call) {
        call.client().unwatch();
        call.reply().ok();
    }

    private static Multi requireMulti(Call call, String command) {
        Multi multi = call.client().multi();
        if (multi == null) {
            throw new ErrorReply("ERR " + command + " without MULTI");
        }
        return multi;
    }
}
