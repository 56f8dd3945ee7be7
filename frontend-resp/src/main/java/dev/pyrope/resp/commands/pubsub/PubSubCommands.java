package dev.pyrope.resp.commands.pubsub;

import dev.pyrope.resp.dispatch.CommandTable;

public final class PubSubCommands {
    private PubSubCommands() {}

    public static void register(CommandTable table) {}
}
