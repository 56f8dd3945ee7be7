package dev.pyrope.resp.commands.bits;

import dev.pyrope.resp.dispatch.CommandTable;

public final class BitmapCommands {
    private BitmapCommands() {}

    public static void register(CommandTable table) {}
}
