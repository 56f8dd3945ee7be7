package dev.pyrope.resp.commands.admin;

import dev.pyrope.resp.Host;
import dev.pyrope.resp.Settings;
import dev.pyrope.resp.dispatch.CommandTable;
import dev.pyrope.resp.dispatch.Instance;
import dev.pyrope.resp.storage.Persistence;

/** The list of this package's command families. */
public final class AdminCommands {
    private AdminCommands() {}

    public static void register(Instance instance, Persistence persistence, Settings settings, Host host) {
        CommandTable table = instance.table();
        TableCommands.register(table);
        new ConfigCommands(instance, persistence, settings).register(table);
        new InfoCommand(persistence, settings, host).register(table);
        new PersistenceCommands(persistence, host).register(table);
        ServerCommands.register(table);
    }
}
