package dev.pyrope.resp.commands.admin;

import static dev.pyrope.resp.dispatch.Command.command;
import static dev.pyrope.resp.dispatch.Flag.FAST;
import static dev.pyrope.resp.dispatch.Flag.READONLY;

import dev.pyrope.resp.Host;
import dev.pyrope.resp.commands.client.ConnectionCommands;
import dev.pyrope.resp.dispatch.CommandTable;
import java.util.SplittableRandom;

/** LOLWUT, which cuts a garnet with other facets each time. */
final class Lolwut {
    private static final int RADIUS = 12;
    private static final int CROWN_ROWS = 3;

    private Lolwut() {}

    static void register(CommandTable table, Host host) {
        table.add(command("lolwut", -1, "[VERSION version]", "Draws a gem, and names the server's version.")
                .flags(READONLY, FAST)
                .runs(call -> {
                    if (call.request().count() >= 3 && call.request().is(1, "version")) {
                        call.request().integer(2); // every version draws alike, but it must be a number
                    }
                    call.reply()
                            .verbatim(gem(new SplittableRandom()) + "\nPyrope " + host.version()
                                    + ", for clients of Redis ver. " + ConnectionCommands.REDIS_VERSION + "\n");
                }));
    }

    private static String gem(SplittableRandom light) {
        StringBuilder text =
                new StringBuilder(" ".repeat(CROWN_ROWS) + "_".repeat(2 * (RADIUS - CROWN_ROWS + 1)) + "\n");
        for (int inset = CROWN_ROWS - 1; inset >= 0; inset--) {
            text.append(row(inset, '/', '\\', inset == 0 ? "_" : "  .'", light));
        }
        for (int inset = 0; inset <= RADIUS; inset += 2) {
            text.append(row(inset, '\\', '/', " .:*#", light));
        }
        return text.toString();
    }

    private static String row(int inset, char left, char right, String shades, SplittableRandom light) {
        StringBuilder row = new StringBuilder(" ".repeat(inset)).append(left);
        light.ints(2L * (RADIUS - inset), 0, shades.length()).forEach(shade -> row.append(shades.charAt(shade)));
        return row.append(right).append('\n').toString();
    }
}
