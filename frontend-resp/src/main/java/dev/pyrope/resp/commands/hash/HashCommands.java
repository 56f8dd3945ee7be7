package dev.pyrope.resp.commands.hash;

import dev.pyrope.resp.dispatch.CommandTable;

public final class HashCommands {
    private HashCommands() {}

    public static void register(CommandTable table) {}
}
