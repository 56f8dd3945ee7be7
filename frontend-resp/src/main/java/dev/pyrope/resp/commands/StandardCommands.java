package dev.pyrope.resp.commands;

import dev.pyrope.resp.Host;
import dev.pyrope.resp.Settings;
import dev.pyrope.resp.dispatch.CommandTable;
import dev.pyrope.resp.dispatch.Instance;
import dev.pyrope.resp.storage.Persistence;

/** The list of this module's command families. */
public final class StandardCommands {
    private StandardCommands() {}

    public static void register(Instance instance, Persistence persistence, Settings settings, Host host) {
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
        new ConfigCommands(instance, persistence, settings).register(table);
        new InfoCommand(persistence, settings, host).register(table);
        new PersistenceCommands(persistence, host).register(table);
        ServerCommands.register(table);
    }
}
