package dev.pyrope.resp.commands.string;

import dev.pyrope.resp.dispatch.CommandTable;

public final class EtagCommands {
    private EtagCommands() {}

    public static void register(CommandTable table) {}
}
