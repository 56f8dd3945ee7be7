package dev.pyrope.memcached.stats;

import dev.pyrope.memcached.Backend;
import dev.pyrope.memcached.Backend.Figures;
import dev.pyrope.memcached.Backend.SlabClass;
import dev.pyrope.memcached.Host;
import dev.pyrope.memcached.Settings;
import dev.pyrope.memcached.Settings.Dialects;
import dev.pyrope.net.Endpoint.Traffic;
import dev.pyrope.net.ProcessFigures;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The groups of figures that {@code stats} shows, under memcached's names. Safe from any thread. */
public final class Reports {
    /** The release of memcached that is followed. Clients choose features by it. */
    public static final String VERSION = "1.6.18";

    private static final int MAX_VERBOSITY = 2;

    private final Backend backend;
    private final Settings settings;
    private final Host host;
    private final Counters counters;
    private final long started;

    /** The counts at the last reset, by name. Their owners only ever add to them. */
    private volatile Map<String, Long> baseline = Map.of();

    private volatile long verbosity;

    public Reports(Backend backend, Settings settings, Host host, Counters counters, long now) {
        this.backend = backend;
        this.settings = settings;
        this.host = host;
        this.counters = counters;
        started = now;
    }

    /** The group with this name, which is empty for the general one, or null if there is none. */
    public @Nullable Map<String, Object> group(String name, long now) {
        return switch (name) {
            case "" -> general(now);
            case "settings" -> settings();
            case "items" -> items();
            case "slabs" -> slabs();
            case "sizes" -> Map.of("sizes_status", "disabled");
            default -> null;
        };
    }

    public Prefixes prefixes() {
        return counters.prefixes();
    }

    public void reset() {
        Map<String, Long> counts = counts(backend.figures(), host.traffic());
        backend.slabClasses().forEach(slab -> counts.putAll(counts(slab)));
        baseline = counts;
        prefixes().clear();
    }

    public void setVerbosity(long level) {
        verbosity = Math.min(level, MAX_VERBOSITY);
    }

    private Map<String, Object> general(long now) {
        Figures figures = backend.figures();
        Traffic traffic = host.traffic();
        Map<String, Object> report = new LinkedHashMap<>();
        report.put("pid", ProcessHandle.current().pid());
        report.put("uptime", Math.max(0, now - started) / 1000);
        report.put("time", now / 1000);
        report.put("version", VERSION);
        report.put("pointer_size", Long.SIZE);
        ProcessFigures.cpuSeconds().ifPresent(cpu -> {
            report.put("rusage_user", cpu.user().setScale(6));
            report.put("rusage_system", cpu.system().setScale(6));
        });
        report.put("max_connections", host.maxConnections());
        report.put("curr_connections", traffic.open());
        putSinceReset(report, counts(figures, traffic));
        report.put("limit_maxbytes", figures.limit());
        report.put("accepting_conns", 1); // a client past the limit is accepted, and told so
        report.put("listen_disabled_num", 0);
        report.put("time_in_listen_disabled_us", 0);
        report.put("threads", host.threads());
        report.put("hash_bytes", figures.indexBytes());
        report.put("bytes", figures.bytes());
        report.put("curr_items", figures.items());
        report.putAll(host.stats());
        return report;
    }

    private Map<String, Object> settings() {
        boolean isGuarded = !settings.credentials().isEmpty();
        Map<String, Object> report = new LinkedHashMap<>();
        report.put("maxbytes", backend.figures().limit());
        report.put("maxconns", host.maxConnections());
        report.put("verbosity", verbosity);
        report.put("shutdown_command", yesOrNo(host.allowsShutdown()));
        report.put("num_threads", host.threads());
        report.put("stat_key_prefix", Prefixes.DELIMITER);
        report.put("detail_enabled", yesOrNo(prefixes().isEnabled()));
        report.put("cas_enabled", yesOrNo(settings.casEnabled()));
        report.put(
                "binding_protocol",
                switch (settings.dialects()) {
                    case AUTO -> "auto-negotiate";
                    case TEXT -> "ascii";
                    case BINARY -> "binary";
                });
        report.put("auth_enabled_sasl", yesOrNo(isGuarded && settings.dialects() != Dialects.TEXT));
        report.put("auth_enabled_ascii", yesOrNo(isGuarded && settings.dialects() != Dialects.BINARY));
        report.put("item_size_max", settings.maxItemSize());
        report.put("flush_enabled", yesOrNo(settings.flushEnabled()));
        report.put("dump_enabled", yesOrNo(settings.dumpEnabled()));
        report.putAll(settings.shown());
        return report;
    }

    private Map<String, Object> items() {
        Map<String, Object> report = new LinkedHashMap<>();
        for (SlabClass slab : backend.slabClasses()) {
            if (slab.items() > 0) {
                report.put("items:" + slab.id() + ":number", slab.items());
                putSinceReset(report, counts(slab));
            }
        }
        return report;
    }

    private Map<String, Object> slabs() {
        List<SlabClass> classes = backend.slabClasses();
        Map<String, Object> report = new LinkedHashMap<>();
        long bytes = 0;
        for (SlabClass slab : classes) {
            long chunks = slab.pages() * slab.chunksPerPage();
            report.put(slab.id() + ":chunk_size", slab.chunkSize());
            report.put(slab.id() + ":chunks_per_page", slab.chunksPerPage());
            report.put(slab.id() + ":total_pages", slab.pages());
            report.put(slab.id() + ":total_chunks", chunks);
            report.put(slab.id() + ":used_chunks", slab.items());
            report.put(slab.id() + ":free_chunks", Math.max(0, chunks - slab.items()));
            bytes += chunks * slab.chunkSize();
        }
        report.put("active_slabs", classes.size());
        report.put("total_malloced", bytes);
        return report;
    }

    private Map<String, Long> counts(Figures figures, Traffic traffic) {
        Map<String, Long> counts = new LinkedHashMap<>();
        counts.put("total_connections", traffic.accepted());
        counts.put("rejected_connections", traffic.refused());
        counts.put("cmd_get", counters.sum(Event.GET_HITS) + counters.sum(Event.GET_MISSES));
        counts.put("cmd_touch", counters.sum(Event.TOUCH_HITS) + counters.sum(Event.TOUCH_MISSES));
        for (Event event : Event.values()) {
            counts.put(event.name().toLowerCase(Locale.ROOT), counters.sum(event));
        }
        counts.put("bytes_read", traffic.bytesReceived());
        counts.put("bytes_written", traffic.bytesSent());
        counts.put("evictions", figures.evictions());
        counts.put("reclaimed", figures.reclaimed());
        return counts;
    }

    private static Map<String, Long> counts(SlabClass slab) {
        Map<String, Long> counts = new LinkedHashMap<>();
        counts.put("items:" + slab.id() + ":evicted", slab.evictions());
        counts.put("items:" + slab.id() + ":reclaimed", slab.reclaimed());
        return counts;
    }

    private void putSinceReset(Map<String, Object> report, Map<String, Long> counts) {
        Map<String, Long> before = baseline;
        counts.forEach((name, count) -> report.put(name, Math.max(0, count - before.getOrDefault(name, 0L))));
    }

    private static String yesOrNo(boolean value) {
        return value ? "yes" : "no";
    }
}
