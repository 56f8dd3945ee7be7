package dev.pyrope.resp.commands.admin;

import dev.pyrope.resp.Host;
import dev.pyrope.resp.Settings;
import dev.pyrope.resp.dispatch.CommandTable;
import dev.pyrope.resp.dispatch.Instance;
import dev.pyrope.resp.settings.Setting;
import dev.pyrope.resp.storage.Persistence;

/** The list of this package's command families. */
public final class AdminCommands {
    private AdminCommands() {}

    public static void register(Instance instance, Persistence persistence, Settings settings, Host host) {
        CommandTable table = instance.table();
        instance.settings().update(settings.values());
        instance.settings().follow(Setting.PROTO_MAX_BULK_LEN, instance::maxStringLength);
        Figures figures = new Figures(instance, persistence, host);
        Delays delays = new Delays(instance);
        TableCommands.register(table);
        new ConfigCommands(instance, persistence, settings, host).register(table, figures);
        new InfoCommand(persistence, settings, host, figures).register(table);
        new PersistenceCommands(persistence, host).register(table);
        new SlowLogCommands(delays.log()).register(table);
        new LatencyCommands(delays.monitor()).register(table);
        new MemoryCommands(figures).register(table);
        ServerCommands.register(table);
        Lolwut.register(table, host);
    }
}
