package dev.pyrope.resp.commands.client;

import static dev.pyrope.resp.dispatch.Category.CONNECTION;
import static dev.pyrope.resp.dispatch.Command.command;
import static dev.pyrope.resp.dispatch.Flag.NOSCRIPT;

import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.CommandTable;
import dev.pyrope.resp.dispatch.Timeouts;
import dev.pyrope.resp.dispatch.Wait;

/** WAIT, on a server that has no replicas. */
public final class WaitCommand {
    private WaitCommand() {}

    public static void register(CommandTable table) {
        table.add(command("wait", 3, "numreplicas timeout", "Waits for replicas to take the connection's writes.")
                .flags(NOSCRIPT)
                .categories(CONNECTION)
                .tips("request_policy:all_shards", "response_policy:agg_min")
                .runs(WaitCommand::await));
    }

    private static void await(Call call) {
        long replicas = call.request().integer(1);
        long timeout = Timeouts.millis(call, 2);
        if (replicas <= 0) {
            call.reply().integer(0);
        } else {
            call.block(Wait.forTimeout(timeout, reply -> reply.integer(0)));
        }
    }
}
