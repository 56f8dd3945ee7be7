package dev.pyrope.resp.commands.syntax;

import static dev.pyrope.resp.dispatch.Command.command;
import static dev.pyrope.resp.dispatch.Flag.LOADING;
import static dev.pyrope.resp.dispatch.Flag.STALE;

import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.Category;
import dev.pyrope.resp.dispatch.Command;
import dev.pyrope.resp.dispatch.CommandTable;
import dev.pyrope.resp.wire.ErrorReply;
import java.util.List;
import java.util.Locale;

/** Commands that group subcommands. Each gets a HELP that is written from the table. */
public final class Containers {
    private Containers() {}

    /** Adds a container that does nothing without a subcommand. The categories are those of its HELP. */
    public static void add(CommandTable table, String name, String summary, Category... categories) {
        Command container = command(name, -2, "", summary).runs(call -> {
            throw ErrorReply.arity(name);
        });
        add(table, container, categories);
    }

    public static void add(CommandTable table, Command container, Category... categories) {
        table.add(container);
        table.add(command(container.name() + "|help", 2, "", "Prints this help.")
                .flags(LOADING, STALE)
                .categories(categories)
                .runs(call -> help(call, container)));
    }

    private static void help(Call call, Command container) {
        List<Command> subcommands = container.subcommands();
        call.reply().array(1 + 2 * subcommands.size());
        call.reply()
                .status(container.name().toUpperCase(Locale.ROOT)
                        + " <subcommand> [<arg> [value] [opt] ...]. Subcommands are:");
        for (int index = 1; index <= subcommands.size(); index++) {
            Command subcommand =
                    subcommands.get(index % subcommands.size()); // HELP was added first, and is listed last
            call.reply().status((subcommand.lastName().toUpperCase(Locale.ROOT) + " " + subcommand.syntax()).strip());
            call.reply().status("    " + subcommand.summary());
        }
    }
}
