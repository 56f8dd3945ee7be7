package dev.pyrope.resp.commands.admin;

import static dev.pyrope.resp.dispatch.Category.DANGEROUS;
import static dev.pyrope.resp.dispatch.Command.command;
import static dev.pyrope.resp.dispatch.Flag.LOADING;
import static dev.pyrope.resp.dispatch.Flag.STALE;

import dev.pyrope.resp.Host;
import dev.pyrope.resp.Settings;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.CommandTable;
import dev.pyrope.resp.modules.LoadedModule;
import dev.pyrope.resp.modules.Modules;
import dev.pyrope.resp.storage.Persistence;
import dev.pyrope.resp.text.Utf8;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.BiConsumer;

/** INFO: the fields of Redis's that have a true value here, and the store's own under names that start with pyrope. */
final class InfoCommand {
    private record Section(String title, boolean isDefault, BiConsumer<Call, InfoFields> writer) {}

    private final List<Section> sections;

    InfoCommand(Persistence persistence, Settings settings, Host host, Figures figures) {
        ProcessInfo process = new ProcessInfo(settings, host);
        DataInfo data = new DataInfo(persistence, host, figures);
        ActivityInfo activity = new ActivityInfo(settings, figures);
        sections = List.of(
                new Section("Server", true, (call, fields) -> process.server(fields)),
                new Section("Clients", true, activity::clients),
                new Section("Memory", true, data::memory),
                new Section("Persistence", true, data::persistence),
                new Section("Stats", true, activity::stats),
                new Section("Replication", true, (call, fields) -> process.replication(fields)),
                new Section("CPU", true, (call, fields) -> ProcessInfo.cpu(fields)),
                new Section("Modules", true, InfoCommand::modules),
                new Section("Commandstats", false, ActivityInfo::commands),
                new Section("Errorstats", true, ActivityInfo::errors),
                new Section("Latencystats", false, ActivityInfo::latencies),
                new Section("Cluster", true, (call, fields) -> fields.addSwitch("cluster_enabled", false)),
                new Section("Keyspace", true, DataInfo::keyspace));
    }

    void register(CommandTable table) {
        table.add(command("info", -1, "[section...]", "Returns facts and figures about the server.")
                .flags(LOADING, STALE)
                .categories(DANGEROUS)
                .tips("nondeterministic_output", "request_policy:all_shards", "response_policy:special")
                .runs(this::info));
    }

    private static void modules(Call call, InfoFields fields) {
        for (LoadedModule module : Modules.of(call.instance()).all()) {
            fields.add("module", "name=" + module.name() + ",ver=" + module.version());
        }
    }

    private void info(Call call) {
        Set<String> wanted = new HashSet<>();
        for (int index = 1; index < call.request().count(); index++) {
            wanted.add(call.request().lowerCase(index));
        }
        boolean all = wanted.contains("all") || wanted.contains("everything");
        boolean defaults = wanted.isEmpty() || wanted.contains("default");
        List<String> texts = new ArrayList<>();
        for (Section section : sections) {
            if (all || (defaults && section.isDefault) || wanted.contains(section.title.toLowerCase(Locale.ROOT))) {
                InfoFields fields = new InfoFields();
                section.writer.accept(call, fields);
                texts.add("# " + section.title + "\r\n" + fields);
            }
        }
        call.reply().verbatim(Utf8.encode(String.join("\r\n", texts)));
    }
}
