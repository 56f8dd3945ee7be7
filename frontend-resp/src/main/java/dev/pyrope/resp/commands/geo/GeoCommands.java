package dev.pyrope.resp.commands.geo;

import dev.pyrope.resp.dispatch.CommandTable;

public final class GeoCommands {
    private GeoCommands() {}

    public static void register(CommandTable table) {}
}
