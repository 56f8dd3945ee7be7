package dev.pyrope.resp.commands;

import dev.pyrope.resp.Host;
import dev.pyrope.resp.Settings;
import dev.pyrope.resp.dispatch.CommandTable;
import dev.pyrope.resp.dispatch.Instance;

/** The list of this module's command families. */
public final class StandardCommands {
    private StandardCommands() {}

    public static void register(Instance instance, Settings settings, Host host) {
        CommandTable table = instance.table();
        StringCommands.register(table);
        RangeCommands.register(table);
        CounterCommands.register(table);
        LcsCommand.register(table);
        KeyCommands.register(table);
        ObjectCommands.register(table);
        ExpiryCommands.register(table);
        ScanCommands.register(table);
        DatabaseCommands.register(table);
        TransactionCommands.register(table);
        ConnectionCommands.register(table);
        ClientCommands.register(table);
        TableCommands.register(table);
        new ConfigCommands(instance, settings).register(table);
        new InfoCommand(settings, host).register(table);
        ServerCommands.register(table, host);
    }
}
