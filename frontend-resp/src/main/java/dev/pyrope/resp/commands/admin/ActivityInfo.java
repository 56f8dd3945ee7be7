package dev.pyrope.resp.commands.admin;

import static dev.pyrope.resp.commands.admin.InfoFields.hundredths;

import dev.pyrope.StoreStats;
import dev.pyrope.net.Connection;
import dev.pyrope.resp.Settings;
import dev.pyrope.resp.commands.admin.Figures.Total;
import dev.pyrope.resp.commands.client.ClientFigures;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.Client;
import dev.pyrope.resp.dispatch.Command;
import dev.pyrope.resp.dispatch.CommandStats;
import dev.pyrope.resp.dispatch.Counters;
import dev.pyrope.resp.dispatch.Instance;
import dev.pyrope.resp.settings.Percentiles;
import dev.pyrope.resp.settings.Setting;
import java.util.List;
import java.util.Locale;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;

/** The sections of INFO that say what clients do. */
final class ActivityInfo {
    private final Settings settings;
    private final Figures figures;

    ActivityInfo(Settings settings, Figures figures) {
        this.settings = settings;
        this.figures = figures;
    }

    void clients(Call call, InfoFields fields) {
        Instance instance = call.instance();
        ClientFigures clients = ClientFigures.of(instance);
        fields.add("connected_clients", instance.clients().size())
                .addZeros("cluster_connections")
                .add("maxclients", settings.values().getOrDefault("maxclients", "0"))
                .add("client_recent_max_input_buffer", largest(instance, Connection::pendingInput))
                .add("client_recent_max_output_buffer", largest(instance, Connection::pendingOutput))
                .add("blocked_clients", instance.blockedClients())
                .add("tracking_clients", clients.trackingClients())
                .add("clients_in_timeout_table", instance.clientsWithTimeout());
    }

    void stats(Call call, InfoFields fields) {
        Counters counters = call.counters();
        ClientFigures clients = ClientFigures.of(call.instance());
        StoreStats store = call.instance().store().stats();
        fields.add("total_connections_received", figures.get(Total.CONNECTIONS))
                .add("total_commands_processed", counters.commands())
                .add("instantaneous_ops_per_sec", figures.commandsPerSecond())
                .add("total_net_input_bytes", figures.get(Total.INPUT_BYTES))
                .add("total_net_output_bytes", figures.get(Total.OUTPUT_BYTES))
                .addZeros("total_net_repl_input_bytes", "total_net_repl_output_bytes")
                .add("instantaneous_input_kbps", hundredths(figures.inputPerSecond() / 1024))
                .add("instantaneous_output_kbps", hundredths(figures.outputPerSecond() / 1024))
                .add("rejected_connections", figures.get(Total.REFUSED_CONNECTIONS))
                .addZeros("sync_full", "sync_partial_ok", "sync_partial_err")
                .add("expired_keys", figures.get(Total.EXPIRED_KEYS))
                .add("evicted_keys", figures.get(Total.EVICTED_KEYS))
                .addZeros("evicted_clients")
                .add("keyspace_hits", counters.hits())
                .add("keyspace_misses", counters.misses())
                .add("pubsub_channels", clients.channels())
                .add("pubsub_patterns", clients.patterns())
                .add("pubsubshard_channels", clients.shardChannels())
                .addZeros("latest_fork_usec", "total_forks", "migrate_cached_sockets", "slave_expires_tracked_keys")
                .addZeros(
                        "active_defrag_hits",
                        "active_defrag_misses",
                        "active_defrag_key_hits",
                        "active_defrag_key_misses")
                .add("tracking_total_keys", clients.trackedKeys())
                .add("tracking_total_items", clients.trackedItems())
                .add("tracking_total_prefixes", clients.trackedPrefixes())
                .addZeros("unexpected_error_replies")
                .add("total_error_replies", counters.errors())
                .add("pyrope_reused_records", store.reusedRecords())
                .add("pyrope_compacted_pages", store.compactedPages())
                .add("pyrope_index_growths", store.indexGrowths())
                .add("pyrope_read_cache_hits", store.readCacheHits())
                .add("pyrope_device_reads", store.deviceReads());
    }

    static void commands(Call call, InfoFields fields) {
        for (Command command : call.instance().table().commandsAndSubcommands()) {
            CommandStats stats = call.counters().of(command);
            if (stats.calls() + stats.rejected() + stats.failed() > 0) {
                double each = stats.calls() == 0 ? 0 : (double) stats.nanos() / 1e3 / (double) stats.calls();
                fields.add(
                        "cmdstat_" + command.name(),
                        String.format(
                                Locale.ROOT,
                                "calls=%d,usec=%d,usec_per_call=%.2f,rejected_calls=%d,failed_calls=%d",
                                stats.calls(),
                                stats.nanos() / 1000,
                                each,
                                stats.rejected(),
                                stats.failed()));
            }
        }
    }

    static void errors(Call call, InfoFields fields) {
        call.counters().errorsByCode().forEach((code, count) -> fields.add("errorstat_" + code, "count=" + count));
    }

    static void latencies(Call call, InfoFields fields) {
        List<Double> percentiles = call.instance()
                .settings()
                .get(Setting.LATENCY_TRACKING_INFO_PERCENTILES)
                .values();
        LatencyCommands.histograms(call, call.instance().table().commandsAndSubcommands())
                .forEach((name, histogram) -> fields.add(
                        "latency_percentiles_usec_" + name,
                        percentiles.stream()
                                .map(percent -> String.format(
                                        Locale.ROOT,
                                        "p%s=%.3f",
                                        Percentiles.name(percent),
                                        (double) histogram.nanosAt(percent) / 1e3))
                                .collect(Collectors.joining(","))));
    }

    private static long largest(Instance instance, ToLongFunction<Connection> bytes) {
        return instance.clients().stream()
                .map(Client::connection)
                .mapToLong(bytes)
                .max()
                .orElse(0);
    }
}
