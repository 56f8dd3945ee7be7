package dev.pyrope.resp.commands.admin;

import dev.pyrope.Durability;
import dev.pyrope.Keyspace;
import dev.pyrope.StoreStats;
import dev.pyrope.resp.Host;
import dev.pyrope.resp.commands.admin.Figures.Total;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.ScriptFigures;
import dev.pyrope.resp.dispatch.ScriptFigures.Figure;
import dev.pyrope.resp.settings.Setting;
import dev.pyrope.resp.storage.Persistence;
import dev.pyrope.resp.storage.Series;
import java.time.Instant;
import java.util.Locale;

/** The sections of INFO that say what the store holds, and where. */
final class DataInfo {
    private final Persistence persistence;
    private final Host host;
    private final Figures figures;

    DataInfo(Persistence persistence, Host host, Figures figures) {
        this.host = host;
        this.persistence = persistence;
        this.figures = figures;
    }

    void memory(Call call, InfoFields fields) {
        MemoryUse use = MemoryUse.of(call.instance(), figures);
        StoreStats store = use.store();
        ScriptFigures scripts = ScriptFigures.of(call.instance());
        fields.addSize("used_memory", use.used());
        use.resident().ifPresent(bytes -> fields.addSize("used_memory_rss", bytes));
        fields.addSize("used_memory_peak", use.peak())
                .add("used_memory_peak_perc", InfoFields.hundredths(use.percentOfPeak()) + "%")
                .addZeros("used_memory_overhead", "used_memory_startup")
                .add("used_memory_dataset", use.used())
                .add("used_memory_dataset_perc", "100.00%");
        fields.addSize("total_system_memory", host.machineMemory())
                .addSize("used_memory_lua", scripts.get(Figure.SCRIPT_MEMORY))
                .add("used_memory_vm_eval", scripts.get(Figure.SCRIPT_MEMORY))
                .add("used_memory_vm_functions", scripts.get(Figure.FUNCTION_MEMORY))
                .addSize("used_memory_scripts", 0)
                .add("number_of_cached_scripts", scripts.get(Figure.SCRIPTS))
                .add("number_of_functions", scripts.get(Figure.FUNCTIONS))
                .add("number_of_libraries", scripts.get(Figure.LIBRARIES))
                .addSize("maxmemory", call.instance().settings().get(Setting.MAXMEMORY))
                .add("maxmemory_policy", call.instance().settings().get(Setting.MAXMEMORY_POLICY))
                .add("mem_fragmentation_ratio", InfoFields.hundredths(use.fragmentation()))
                .add("mem_fragmentation_bytes", use.fragmentedBytes())
                .addZeros(
                        "mem_not_counted_for_evict",
                        "mem_replication_backlog",
                        "mem_total_replication_buffers",
                        "mem_clients_slaves")
                .add("mem_clients_normal", use.clients())
                .addZeros("mem_cluster_links")
                .add("mem_allocator", "libc")
                .addZeros("active_defrag_running", "lazyfree_pending_objects", "lazyfreed_objects")
                .addSize("pyrope_memory_limit", store.memoryLimit())
                .addSize("pyrope_memory_used", store.memoryUsed())
                .add("pyrope_index_bytes", store.indexBytes())
                .add("pyrope_log_bytes", store.logBytes())
                .add("pyrope_read_cache_bytes", store.readCacheBytes())
                .add("pyrope_heap_bytes", use.heap());
    }

    void persistence(Call call, InfoFields fields) {
        Durability durability = call.instance().store().durability();
        boolean logs = durability == Durability.BACKGROUND_SYNC || durability == Durability.ALWAYS_SYNC;
        Series saves = persistence.saves();
        Series rewrites = persistence.rewrites();
        // Read first, so that whoever sees that a checkpoint has ended sees the figures after it.
        boolean isSaving = saves.isUnderWay();
        boolean isRewriting = rewrites.isUnderWay();
        StoreStats store = call.instance().store().stats();
        boolean hasFailed = store.failure().isPresent();
        fields.addZeros("loading", "async_loading", "current_cow_peak", "current_cow_size", "current_cow_size_age")
                .add("rdb_changes_since_last_save", store.unsavedChanges())
                .addSwitch("rdb_bgsave_in_progress", isSaving)
                .add("rdb_last_save_time", persistence.lastSave().getEpochSecond())
                .add("rdb_last_bgsave_status", status(hasFailed || saves.lastFailed()))
                .add("rdb_last_bgsave_time_sec", saves.lastSeconds())
                .add("rdb_current_bgsave_time_sec", saves.currentSeconds())
                .add("rdb_saves", figures.get(Total.SAVES))
                .addZeros("rdb_last_cow_size")
                .addSwitch("aof_enabled", logs)
                .addSwitch("aof_rewrite_in_progress", isRewriting)
                .addZeros("aof_rewrite_scheduled")
                .add("aof_last_rewrite_time_sec", rewrites.lastSeconds())
                .add("aof_current_rewrite_time_sec", rewrites.currentSeconds())
                .add("aof_last_bgrewrite_status", status(rewrites.lastFailed()))
                .add("aof_rewrites", figures.get(Total.REWRITES))
                .add("aof_last_write_status", status(logs && hasFailed))
                .addZeros("aof_last_cow_size", "module_fork_in_progress", "module_fork_last_cow_size");
        if (logs) {
            fields.add("aof_current_size", store.operationLogBytes()).addZeros("aof_base_size", "aof_pending_rewrite");
        }
        fields.add("pyrope_durability", durability.name().toLowerCase(Locale.ROOT))
                .add("pyrope_checkpoints", store.checkpoints())
                .add(
                        "pyrope_last_checkpoint_time",
                        store.lastCheckpoint().orElse(Instant.EPOCH).getEpochSecond())
                .addSize("pyrope_disk_bytes", store.deviceBytes());
        store.failure().ifPresent(reason -> fields.add("pyrope_failure", reason));
    }

    static void keyspace(Call call, InfoFields fields) {
        call.willShowData();
        for (Keyspace database : call.instance().databases()) {
            long keys = database.size();
            if (keys > 0) {
                fields.add(
                        "db" + database.name(), "keys=" + keys + ",expires=" + database.expiringSize() + ",avg_ttl=0");
            }
        }
    }

    private static String status(boolean failed) {
        return failed ? "err" : "ok";
    }
}
