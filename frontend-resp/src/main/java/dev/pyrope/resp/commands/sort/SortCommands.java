package dev.pyrope.resp.commands.sort;

import dev.pyrope.resp.dispatch.CommandTable;

public final class SortCommands {
    private SortCommands() {}

    public static void register(CommandTable table) {}
}
