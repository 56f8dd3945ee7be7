package dev.pyrope.resp.commands.list;

import dev.pyrope.resp.dispatch.CommandTable;

public final class ListCommands {
    private ListCommands() {}

    public static void register(CommandTable table) {}
}
