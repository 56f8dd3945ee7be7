package dev.pyrope.resp.commands.admin;

import static dev.pyrope.resp.dispatch.Command.command;
import static dev.pyrope.resp.dispatch.Flag.ADMIN;
import static dev.pyrope.resp.dispatch.Flag.LOADING;
import static dev.pyrope.resp.dispatch.Flag.STALE;

import dev.pyrope.resp.commands.syntax.Containers;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.Command;
import dev.pyrope.resp.dispatch.CommandTable;
import dev.pyrope.resp.stats.SlowLog;
import dev.pyrope.resp.wire.ErrorReply;
import dev.pyrope.resp.wire.Reply;
import dev.pyrope.resp.wire.Request;
import java.util.List;

/** SLOWLOG. */
final class SlowLogCommands {
    private static final int USUAL_COUNT = 10;
    private static final String BAD_COUNT = "ERR count should be greater than or equal to -1";

    private final SlowLog log;

    SlowLogCommands(SlowLog log) {
        this.log = log;
    }

    void register(CommandTable table) {
        Containers.add(table, "slowlog", "Reports the commands that took long.");
        table.add(row("get", -2, "[count]", "Returns the newest slow commands: 10, or all for -1.")
                .tips("request_policy:all_nodes", "nondeterministic_output")
                .runs(this::get));
        table.add(row("len", 2, "", "Counts the entries of the slow log.")
                .tips("request_policy:all_nodes", "response_policy:agg_sum", "nondeterministic_output")
                .runs(call -> call.reply().integer(log.size())));
        table.add(row("reset", 2, "", "Empties the slow log.")
                .tips("request_policy:all_nodes", "response_policy:all_succeeded")
                .runs(call -> {
                    log.clear();
                    call.reply().ok();
                }));
    }

    private static Command.Builder row(String name, int arity, String syntax, String summary) {
        return command("slowlog|" + name, arity, syntax, summary).flags(ADMIN, LOADING, STALE);
    }

    private void get(Call call) {
        Request request = call.request();
        if (request.count() > 3) {
            throw new ErrorReply("ERR unknown subcommand or wrong number of arguments for '" + request.excerpt(1)
                    + "'. Try SLOWLOG HELP.");
        }
        long count = request.count() == 3 ? request.integer(2, BAD_COUNT) : USUAL_COUNT;
        if (count < -1) {
            throw new ErrorReply(BAD_COUNT);
        }
        List<SlowLog.Entry> entries = log.newest(count == -1 ? Long.MAX_VALUE : count);
        Reply reply = call.reply();
        reply.array(entries.size());
        for (SlowLog.Entry entry : entries) {
            reply.array(6);
            reply.integer(entry.id());
            reply.integer(entry.time());
            reply.integer(entry.micros());
            reply.array(entry.arguments().size());
            entry.arguments().forEach(reply::bulk);
            reply.bulk(entry.address());
            reply.bulk(entry.clientName());
        }
    }
}
