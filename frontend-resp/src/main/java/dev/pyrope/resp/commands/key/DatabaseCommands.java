package dev.pyrope.resp.commands.key;

import static dev.pyrope.resp.commands.key.KeyCommands.generic;
import static dev.pyrope.resp.dispatch.Category.CONNECTION;
import static dev.pyrope.resp.dispatch.Category.DANGEROUS;
import static dev.pyrope.resp.dispatch.Command.command;
import static dev.pyrope.resp.dispatch.Flag.FAST;
import static dev.pyrope.resp.dispatch.Flag.LOADING;
import static dev.pyrope.resp.dispatch.Flag.READONLY;
import static dev.pyrope.resp.dispatch.Flag.STALE;
import static dev.pyrope.resp.dispatch.Flag.WRITE;

import dev.pyrope.resp.commands.syntax.Options;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.Command;
import dev.pyrope.resp.dispatch.CommandTable;
import dev.pyrope.resp.dispatch.Scope;
import dev.pyrope.resp.push.Tracking;
import dev.pyrope.resp.wire.ErrorReply;
import dev.pyrope.resp.wire.Request;

/** Commands on whole databases. */
public final class DatabaseCommands {
    private DatabaseCommands() {}

    public static void register(CommandTable table) {
        table.add(command("select", 2, "index", "Chooses the connection's database.")
                .flags(LOADING, STALE, FAST)
                .categories(CONNECTION)
                .database(request -> Options.databaseOrNone(request, 1))
                .runs(DatabaseCommands::select));
        table.add(generic("dbsize", 1, "", "Counts the database's keys.")
                .flags(READONLY, FAST)
                .tips("request_policy:all_shards", "response_policy:agg_sum")
                .scope(Scope.DATABASE)
                .runs(call -> call.reply().integer(call.session().size())));
        table.add(flusher("flushdb", "Deletes every key of the database.")
                .runs(call ->
                        flush(call, call.client().database(), call.client().database() + 1)));
        table.add(flusher("flushall", "Deletes every key of every database.")
                .runs(call -> flush(call, 0, call.instance().databases().size())));
        table.add(generic("swapdb", 3, "index1 index2", "Exchanges the contents of two databases.")
                .flags(WRITE, FAST)
                .categories(DANGEROUS)
                .scope(Scope.EXCLUSIVE)
                .runs(DatabaseCommands::swap));
    }

    private static Command.Builder flusher(String name, String summary) {
        return generic(name, -1, "[ASYNC|SYNC]", summary)
                .flags(WRITE)
                .categories(DANGEROUS)
                .tips("request_policy:all_shards", "response_policy:all_succeeded")
                .scope(Scope.EXCLUSIVE);
    }

    private static void select(Call call) {
        call.client().database(Options.database(call, 1));
        call.reply().ok();
    }

    /** Both modes are alike: the keys vanish at once, and their space comes back in the background. */
    private static void flush(Call call, int from, int to) {
        Request request = call.request();
        if (request.count() > 2 || (request.count() == 2 && !isFlushMode(request, 1))) {
            throw ErrorReply.syntax();
        }
        for (int database = from; database < to; database++) {
            call.use(database);
            if (call.session().size() > 0) {
                call.session().clear();
            }
        }
        Tracking.of(call.instance()).invalidateAll(); // even if there was nothing to clear
        call.reply().ok();
    }

    private static boolean isFlushMode(Request request, int index) {
        return request.is(index, "sync") || request.is(index, "async");
    }

    private static void swap(Call call) {
        for (int index = 1; index <= 2; index++) {
            if (!Options.isInt(call.request(), index)) {
                throw new ErrorReply("ERR invalid " + (index == 1 ? "first" : "second") + " DB index");
            }
        }
        int first = Options.database(call, 1);
        int second = Options.database(call, 2);
        if (first != second) {
            call.use(first);
            call.session().swap(call.instance().databases().get(second));
        }
        call.reply().ok();
    }
}
