package dev.pyrope.resp.commands.stream;

import dev.pyrope.resp.dispatch.CommandTable;

public final class StreamCommands {
    private StreamCommands() {}

    public static void register(CommandTable table) {}
}
