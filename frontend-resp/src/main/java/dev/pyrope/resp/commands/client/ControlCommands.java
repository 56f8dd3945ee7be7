package dev.pyrope.resp.commands.client;

import static dev.pyrope.resp.commands.client.ClientCommands.client;
import static dev.pyrope.resp.dispatch.Command.command;
import static dev.pyrope.resp.dispatch.Flag.ADMIN;
import static dev.pyrope.resp.dispatch.Flag.LOADING;
import static dev.pyrope.resp.dispatch.Flag.NOSCRIPT;
import static dev.pyrope.resp.dispatch.Flag.STALE;

import dev.pyrope.resp.commands.syntax.Options;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.CommandTable;
import dev.pyrope.resp.dispatch.Scope;
import dev.pyrope.resp.dispatch.Timeouts;
import dev.pyrope.resp.push.Mailbox;
import dev.pyrope.resp.push.Silence;
import dev.pyrope.resp.wire.ErrorReply;
import dev.pyrope.resp.wire.Reply;
import dev.pyrope.resp.wire.Request;
import java.util.concurrent.CompletableFuture;

/** Commands that hold, release, silence and watch clients. */
final class ControlCommands {
    private ControlCommands() {}

    static void register(CommandTable table) {
        table.add(client(
                        "pause",
                        -3,
                        "milliseconds [WRITE|ALL]",
                        "Holds back all commands, or those that write, for a time.")
                .flags(ADMIN)
                .scope(Scope.EXCLUSIVE)
                .runs(ControlCommands::pause));
        table.add(client("unpause", 2, "", "Ends a pause.").flags(ADMIN).runs(ControlCommands::unpause));
        table.add(client("unblock", -3, "id [TIMEOUT|ERROR]", "Ends a client's blocking command.")
                .flags(ADMIN)
                .runs(ControlCommands::unblock));
        table.add(client("reply", 3, "<ON|OFF|SKIP>", "Turns replies on or off, or drops the next.")
                .runs(ControlCommands::reply));
        table.add(client(
                        "no-evict",
                        3,
                        "<ON|OFF>",
                        "Makes the connection one of the last to be closed for want of memory.")
                .flags(ADMIN)
                .runs(ControlCommands::noEvict));
        table.add(command("monitor", 1, "", "Shows the commands that clients run.")
                .flags(ADMIN, NOSCRIPT, LOADING, STALE)
                .runs(Monitor::start));
    }

    private static void pause(Call call) {
        boolean stopsReads = !endsWith(call.request(), "write", "all", "ERR CLIENT PAUSE mode must be WRITE or ALL");
        Pause pause = Pause.of(call.instance());
        pause.begin(Timeouts.millis(call, 2), stopsReads);
        call.replyWhenKnown(pause.settled(call.client()).thenApply(done -> Reply::ok));
    }

    private static void unpause(Call call) {
        Pause.of(call.instance()).end();
        call.reply().ok();
    }

    private static void unblock(Call call) {
        boolean fails =
                endsWith(call.request(), "error", "timeout", "ERR CLIENT UNBLOCK reason should be TIMEOUT or ERROR");
        CompletableFuture<Boolean> ended = call.instance()
                .client(call.request().integer(2))
                .map(client -> client.unblock(fails ? "UNBLOCKED client unblocked via CLIENT UNBLOCK" : null))
                .orElseGet(() -> CompletableFuture.completedFuture(false));
        if (ended.isDone()) {
            call.reply().flag(ended.join());
        } else {
            call.replyWhenKnown(ended.thenApply(isEnded -> reply -> reply.flag(isEnded)));
        }
    }

    private static void reply(Call call) {
        switch (call.request().lowerCase(2)) {
            case "on" -> Silence.on(call);
            case "off" -> Silence.off(call);
            case "skip" -> Silence.skip(call);
            default -> throw ErrorReply.syntax();
        }
        call.reply().ok();
    }

    private static void noEvict(Call call) {
        boolean on = Options.either(call.request(), 2, "on", "off");
        Mailbox.of(call.instance(), call.client()).spare(on);
        call.reply().ok();
    }

    /** Whether an optional fourth and last argument is this word, and not the default one. */
    private static boolean endsWith(Request request, String word, String byDefault, String error) {
        if (request.count() > 4) {
            throw new ErrorReply("ERR unknown subcommand or wrong number of arguments for '" + request.text(1)
                    + "'. Try CLIENT HELP.");
        }
        if (request.count() == 4 && !request.is(3, word) && !request.is(3, byDefault)) {
            throw new ErrorReply(error);
        }
        return request.count() == 4 && request.is(3, word);
    }
}
