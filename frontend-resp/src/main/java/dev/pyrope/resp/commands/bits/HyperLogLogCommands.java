package dev.pyrope.resp.commands.bits;

import dev.pyrope.resp.dispatch.CommandTable;

public final class HyperLogLogCommands {
    private HyperLogLogCommands() {}

    public static void register(CommandTable table) {}
}
