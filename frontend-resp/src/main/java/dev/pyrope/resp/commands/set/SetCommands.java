package dev.pyrope.resp.commands.set;

import dev.pyrope.resp.dispatch.CommandTable;

public final class SetCommands {
    private SetCommands() {}

    public static void register(CommandTable table) {}
}
