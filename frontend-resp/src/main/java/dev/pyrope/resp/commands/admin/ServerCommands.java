package dev.pyrope.resp.commands.admin;

import static dev.pyrope.resp.dispatch.Command.command;
import static dev.pyrope.resp.dispatch.Flag.FAST;
import static dev.pyrope.resp.dispatch.Flag.LOADING;
import static dev.pyrope.resp.dispatch.Flag.NOSCRIPT;
import static dev.pyrope.resp.dispatch.Flag.STALE;

import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.Category;
import dev.pyrope.resp.dispatch.CommandTable;
import java.time.Instant;
import java.util.concurrent.TimeUnit;

/** TIME and ROLE. */
public final class ServerCommands {
    private ServerCommands() {}

    public static void register(CommandTable table) {
        table.add(command("time", 1, "", "Returns the seconds and microseconds since 1970.")
                .flags(LOADING, STALE, FAST)
                .tips("nondeterministic_output")
                .runs(ServerCommands::time));
        table.add(command("role", 1, "", "Says that the server is a primary without replicas.")
                .flags(NOSCRIPT, LOADING, STALE, FAST)
                .categories(Category.ADMIN, Category.DANGEROUS)
                .runs(ServerCommands::role));
    }

    private static void role(Call call) {
        call.reply().array(3);
        call.reply().bulk("master");
        call.reply().integer(0); // the offset in the stream for replicas
        call.reply().array(0);
    }

    private static void time(Call call) {
        Instant now = Instant.now();
        call.reply().array(2);
        call.reply().bulk(Long.toString(now.getEpochSecond()));
        call.reply().bulk(Long.toString(TimeUnit.NANOSECONDS.toMicros(now.getNano())));
    }
}
