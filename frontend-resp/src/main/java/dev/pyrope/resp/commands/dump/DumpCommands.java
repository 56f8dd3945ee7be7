package dev.pyrope.resp.commands.dump;

import dev.pyrope.resp.dispatch.CommandTable;

public final class DumpCommands {
    private DumpCommands() {}

    public static void register(CommandTable table) {}
}
