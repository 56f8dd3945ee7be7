package dev.pyrope.resp.commands;

import dev.pyrope.resp.Host;
import dev.pyrope.resp.Settings;
import dev.pyrope.resp.commands.admin.AdminCommands;
import dev.pyrope.resp.commands.bits.BitmapCommands;
import dev.pyrope.resp.commands.bits.HyperLogLogCommands;
import dev.pyrope.resp.commands.client.AclCommands;
import dev.pyrope.resp.commands.client.ClientCommands;
import dev.pyrope.resp.commands.client.ConnectionCommands;
import dev.pyrope.resp.commands.client.TransactionCommands;
import dev.pyrope.resp.commands.client.WaitCommand;
import dev.pyrope.resp.commands.dump.DumpCommands;
import dev.pyrope.resp.commands.geo.GeoCommands;
import dev.pyrope.resp.commands.hash.HashCommands;
import dev.pyrope.resp.commands.key.DatabaseCommands;
import dev.pyrope.resp.commands.key.ExpiryCommands;
import dev.pyrope.resp.commands.key.KeyCommands;
import dev.pyrope.resp.commands.key.ObjectCommands;
import dev.pyrope.resp.commands.key.ScanCommands;
import dev.pyrope.resp.commands.list.ListCommands;
import dev.pyrope.resp.commands.pubsub.PubSubCommands;
import dev.pyrope.resp.commands.set.SetCommands;
import dev.pyrope.resp.commands.sort.SortCommands;
import dev.pyrope.resp.commands.sorted.SortedSetCommands;
import dev.pyrope.resp.commands.stream.StreamCommands;
import dev.pyrope.resp.commands.string.CounterCommands;
import dev.pyrope.resp.commands.string.EtagCommands;
import dev.pyrope.resp.commands.string.LcsCommand;
import dev.pyrope.resp.commands.string.RangeCommands;
import dev.pyrope.resp.commands.string.StringCommands;
import dev.pyrope.resp.dispatch.CommandTable;
import dev.pyrope.resp.dispatch.Instance;
import dev.pyrope.resp.modules.ModuleCommands;
import dev.pyrope.resp.push.KeyEvents;
import dev.pyrope.resp.push.Tracking;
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
        EtagCommands.register(table);
        BitmapCommands.register(table);
        HyperLogLogCommands.register(table);
        ListCommands.register(table);
        HashCommands.register(table);
        SetCommands.register(table);
        SortedSetCommands.register(table);
        GeoCommands.register(table);
        StreamCommands.register(table);
        KeyCommands.register(table);
        ObjectCommands.register(instance);
        ExpiryCommands.register(table);
        ScanCommands.register(table);
        SortCommands.register(table);
        DumpCommands.register(table);
        DatabaseCommands.register(table);
        TransactionCommands.register(table);
        WaitCommand.register(table);
        PubSubCommands.register(table);
        ConnectionCommands.register(table);
        ClientCommands.register(table);
        AclCommands.register(instance);
        ModuleCommands.register(table, settings);
        KeyEvents.install(instance);
        Tracking.install(instance);
        AdminCommands.register(instance, persistence, settings, host);
    }
}
