package dev.pyrope.resp.commands.sorted;

import dev.pyrope.resp.dispatch.CommandTable;

public final class SortedSetCommands {
    private SortedSetCommands() {}

    public static void register(CommandTable table) {}
}
