package dev.pyrope.resp.commands.admin;

import static dev.pyrope.resp.dispatch.Category.DANGEROUS;
import static dev.pyrope.resp.dispatch.Command.command;
import static dev.pyrope.resp.dispatch.Flag.LOADING;
import static dev.pyrope.resp.dispatch.Flag.STALE;

import dev.pyrope.Durability;
import dev.pyrope.Keyspace;
import dev.pyrope.StoreStats;
import dev.pyrope.net.Endpoint;
import dev.pyrope.net.ProcessFigures;
import dev.pyrope.resp.Host;
import dev.pyrope.resp.Settings;
import dev.pyrope.resp.commands.client.ConnectionCommands;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.CommandTable;
import dev.pyrope.resp.dispatch.Counters;
import dev.pyrope.resp.storage.Persistence;
import dev.pyrope.resp.storage.Series;
import dev.pyrope.resp.text.Utf8;
import java.net.InetSocketAddress;
import java.security.SecureRandom;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.BiConsumer;

/** INFO: the fields of Redis's that mean something here, and the store's own under names that start with pyrope. */
public final class InfoCommand {
    private static final Set<String> EVERYTHING = Set.of("default", "all", "everything");
    private static final long SHORTEST_SAMPLE = Duration.ofMillis(100).toNanos();

    private record Section(String title, BiConsumer<Call, Fields> writer) {}

    private final Persistence persistence;
    private final Settings settings;
    private final Host host;
    private final String runId = randomId();
    private final long startedAt = System.nanoTime();
    private final List<Section> sections = List.of(
            new Section("Server", (call, fields) -> server(fields)),
            new Section("Clients", this::clients),
            new Section("Memory", this::memory),
            new Section("Persistence", this::persistence),
            new Section("Stats", this::stats),
            new Section(
                    "Replication",
                    (call, fields) -> fields.add("role", "master").add("connected_slaves", 0)),
            new Section(
                    "CPU",
                    (call, fields) -> ProcessFigures.cpuSeconds()
                            .ifPresent(cpu ->
                                    fields.add("used_cpu_sys", cpu.system()).add("used_cpu_user", cpu.user()))),
            new Section("Cluster", (call, fields) -> fields.add("cluster_enabled", 0)),
            new Section("Keyspace", InfoCommand::keyspace));

    // The last sample of the rate of commands. Guarded by this.
    private long sampledAt = startedAt;
    private long sampledCommands;
    private long rate;

    public InfoCommand(Persistence persistence, Settings settings, Host host) {
        this.persistence = persistence;
        this.settings = settings;
        this.host = host;
    }

    public void register(CommandTable table) {
        table.add(command("info", -1, "[section...]", "Returns facts and figures about the server.")
                .flags(LOADING, STALE)
                .categories(DANGEROUS)
                .tips("nondeterministic_output", "request_policy:all_shards", "response_policy:special")
                .runs(this::info));
    }

    private void info(Call call) {
        Set<String> wanted = new HashSet<>();
        for (int index = 1; index < call.request().count(); index++) {
            wanted.add(call.request().lowerCase(index));
        }
        boolean all = wanted.isEmpty() || wanted.stream().anyMatch(EVERYTHING::contains);
        List<String> texts = new ArrayList<>();
        for (Section section : sections) {
            if (all || wanted.contains(section.title().toLowerCase(Locale.ROOT))) {
                Fields fields = new Fields();
                section.writer().accept(call, fields);
                texts.add("# " + section.title() + "\r\n" + fields.text);
            }
        }
        call.reply().verbatim(Utf8.encode(String.join("\r\n", texts)));
    }

    private void server(Fields fields) {
        Duration uptime = Duration.ofNanos(System.nanoTime() - startedAt);
        int port = host.endpoint().addresses().stream()
                .mapToInt(address -> address instanceof InetSocketAddress inet ? inet.getPort() : 0)
                .max()
                .orElse(0);
        fields.add("redis_version", ConnectionCommands.REDIS_VERSION)
                .add("pyrope_version", host.version())
                .add("redis_mode", "standalone")
                .add(
                        "os",
                        System.getProperty("os.name") + " " + System.getProperty("os.version") + " "
                                + System.getProperty("os.arch"))
                .add("arch_bits", Long.SIZE)
                .add("java_version", Runtime.version())
                .add("multiplexing_api", host.endpoint().transport())
                .add("process_id", ProcessHandle.current().pid())
                .add("run_id", runId)
                .add("tcp_port", port)
                .add("server_time_usec", ChronoUnit.MICROS.between(Instant.EPOCH, Instant.now()))
                .add("uptime_in_seconds", uptime.toSeconds())
                .add("uptime_in_days", uptime.toDays())
                .add("config_file", host.configFile());
    }

    private void clients(Call call, Fields fields) {
        fields.add("connected_clients", call.instance().clients().size())
                .add("maxclients", setting("maxclients", "0"))
                .add("blocked_clients", 0);
    }

    private void memory(Call call, Fields fields) {
        StoreStats store = call.instance().store().stats();
        fields.addSize("used_memory", store.liveBytes());
        ProcessFigures.residentBytes().ifPresent(bytes -> fields.addSize("used_memory_rss", bytes));
        fields.add("used_memory_dataset", store.liveBytes())
                .addSize("maxmemory", Long.parseLong(setting("maxmemory", "0")))
                .add("maxmemory_policy", setting("maxmemory-policy", "noeviction"))
                .addSize("pyrope_memory_limit", store.memoryLimit())
                .addSize("pyrope_memory_used", store.memoryUsed())
                .add("pyrope_index_bytes", store.indexBytes())
                .add("pyrope_log_bytes", store.logBytes())
                .add("pyrope_read_cache_bytes", store.readCacheBytes());
    }

    private void persistence(Call call, Fields fields) {
        Durability durability = call.instance().store().durability();
        boolean logs = durability == Durability.BACKGROUND_SYNC || durability == Durability.ALWAYS_SYNC;
        Series saves = persistence.saves();
        Series rewrites = persistence.rewrites();
        // Read first, so that whoever sees that a checkpoint has ended sees the figures after it.
        boolean isSaving = saves.isUnderWay();
        boolean isRewriting = rewrites.isUnderWay();
        StoreStats store = call.instance().store().stats();
        boolean hasFailed = store.failure().isPresent();
        fields.add("loading", 0)
                .add("async_loading", 0)
                .add("rdb_changes_since_last_save", store.unsavedChanges())
                .add("rdb_bgsave_in_progress", isSaving ? 1 : 0)
                .add("rdb_last_save_time", persistence.lastSave().getEpochSecond())
                .add("rdb_last_bgsave_status", status(hasFailed || saves.lastFailed()))
                .add("rdb_last_bgsave_time_sec", saves.lastSeconds())
                .add("rdb_current_bgsave_time_sec", saves.currentSeconds())
                .add("rdb_saves", saves.started())
                .add("aof_enabled", logs ? 1 : 0)
                .add("aof_rewrite_in_progress", isRewriting ? 1 : 0)
                .add("aof_rewrite_scheduled", 0)
                .add("aof_last_rewrite_time_sec", rewrites.lastSeconds())
                .add("aof_current_rewrite_time_sec", rewrites.currentSeconds())
                .add("aof_last_bgrewrite_status", status(rewrites.lastFailed()))
                .add("aof_rewrites", rewrites.started())
                .add("aof_last_write_status", status(logs && hasFailed));
        if (logs) {
            fields.add("aof_current_size", store.operationLogBytes());
        }
        fields.add("pyrope_durability", durability.name().toLowerCase(Locale.ROOT))
                .add("pyrope_checkpoints", store.checkpoints())
                .add(
                        "pyrope_last_checkpoint_time",
                        store.lastCheckpoint().orElse(Instant.EPOCH).getEpochSecond())
                .addSize("pyrope_disk_bytes", store.deviceBytes());
        store.failure().ifPresent(reason -> fields.add("pyrope_failure", reason.replaceAll("[\\r\\n]", " ")));
    }

    private void stats(Call call, Fields fields) {
        Endpoint.Traffic traffic = host.endpoint().traffic();
        Counters counters = call.counters();
        StoreStats store = call.instance().store().stats();
        fields.add("total_connections_received", traffic.accepted())
                .add("total_commands_processed", counters.commands())
                .add("instantaneous_ops_per_sec", rate(counters))
                .add("total_net_input_bytes", traffic.bytesReceived())
                .add("total_net_output_bytes", traffic.bytesSent())
                .add("rejected_connections", traffic.refused())
                .add("expired_keys", store.expiredKeys())
                .add("evicted_keys", store.evictedKeys())
                .add("keyspace_hits", counters.hits())
                .add("keyspace_misses", counters.misses())
                .add("total_error_replies", counters.errors())
                .add("pyrope_reused_records", store.reusedRecords())
                .add("pyrope_compacted_pages", store.compactedPages())
                .add("pyrope_index_growths", store.indexGrowths())
                .add("pyrope_read_cache_hits", store.readCacheHits())
                .add("pyrope_device_reads", store.deviceReads());
    }

    private static void keyspace(Call call, Fields fields) {
        call.willShowData();
        for (Keyspace database : call.instance().databases()) {
            long keys = database.size();
            if (keys > 0) {
                fields.add(
                        "db" + database.name(), "keys=" + keys + ",expires=" + database.expiringSize() + ",avg_ttl=0");
            }
        }
    }

    /** Commands a second since the rate was last asked for, so that nothing has to tick. */
    private synchronized long rate(Counters counters) {
        long now = System.nanoTime();
        if (now - sampledAt >= SHORTEST_SAMPLE) {
            long commands = counters.commands();
            rate = Math.round((double) (commands - sampledCommands) * 1e9 / (double) (now - sampledAt));
            sampledAt = now;
            sampledCommands = commands;
        }
        return rate;
    }

    private String setting(String name, String otherwise) {
        return settings.values().getOrDefault(name, otherwise);
    }

    private static String status(boolean failed) {
        return failed ? "err" : "ok";
    }

    private static String randomId() {
        byte[] id = new byte[20];
        new SecureRandom().nextBytes(id);
        return HexFormat.of().formatHex(id);
    }

    private static final class Fields {
        private final StringBuilder text = new StringBuilder();

        Fields add(String name, Object value) {
            text.append(name).append(':').append(value).append("\r\n");
            return this;
        }

        /** Adds the number, and a second field such as 1.50M. */
        Fields addSize(String name, long bytes) {
            int power = (Long.SIZE - 1 - Long.numberOfLeadingZeros(bytes | 1)) / 10;
            String human = power == 0
                    ? bytes + "B"
                    : String.format(
                            Locale.ROOT, "%.2f%c", Math.scalb((double) bytes, -10 * power), "KMGTPE".charAt(power - 1));
            return add(name, bytes).add(name + "_human", human);
        }
    }
}
