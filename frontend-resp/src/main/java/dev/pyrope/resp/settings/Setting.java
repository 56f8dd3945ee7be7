package dev.pyrope.resp.settings;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;

/** An option that the protocol follows. The host checks a number's range and expands its unit. */
public final class Setting<T> {
    private static final List<Setting<?>> ALL = new ArrayList<>();

    public static final Setting<Long> PROTO_MAX_BULK_LEN = number("proto-max-bulk-len", 512 << 20);
    public static final Setting<Long> STREAM_NODE_MAX_ENTRIES = number("stream-node-max-entries", 100);
    public static final Setting<Long> STREAM_NODE_MAX_BYTES = number("stream-node-max-bytes", 4096);
    public static final Setting<Long> HLL_SPARSE_MAX_BYTES = number("hll-sparse-max-bytes", 3000);
    public static final Setting<Long> HASH_MAX_LISTPACK_ENTRIES = number("hash-max-listpack-entries", 512);
    public static final Setting<Long> HASH_MAX_LISTPACK_VALUE = number("hash-max-listpack-value", 64);
    public static final Setting<Long> SET_MAX_INTSET_ENTRIES = number("set-max-intset-entries", 512);
    public static final Setting<Long> ZSET_MAX_LISTPACK_ENTRIES = number("zset-max-listpack-entries", 128);
    public static final Setting<Long> ZSET_MAX_LISTPACK_VALUE = number("zset-max-listpack-value", 64);
    public static final Setting<Long> TRACKING_TABLE_MAX_KEYS = number("tracking-table-max-keys", 1_000_000);
    public static final Setting<Long> SLOWLOG_LOG_SLOWER_THAN = number("slowlog-log-slower-than", 10_000);
    public static final Setting<Long> SLOWLOG_MAX_LEN = number("slowlog-max-len", 128);
    public static final Setting<Long> LATENCY_MONITOR_THRESHOLD = number("latency-monitor-threshold", 0);
    public static final Setting<Long> BUSY_REPLY_THRESHOLD = number("busy-reply-threshold", 5000);
    public static final Setting<Long> MAXMEMORY = number("maxmemory", 0);
    public static final Setting<Long> LFU_LOG_FACTOR = number("lfu-log-factor", 10);
    public static final Setting<Long> LFU_DECAY_TIME = number("lfu-decay-time", 1);
    public static final Setting<String> MAXMEMORY_POLICY =
            new Setting<>("maxmemory-policy", "noeviction", text -> text);
    public static final Setting<Boolean> LATENCY_TRACKING = new Setting<>("latency-tracking", "yes", "yes"::equals);
    public static final Setting<Boolean> RDBCOMPRESSION = new Setting<>("rdbcompression", "yes", "yes"::equals);
    public static final Setting<String> REQUIREPASS = new Setting<>("requirepass", "", text -> text);
    public static final Setting<Boolean> PROTECTED_MODE = new Setting<>("protected-mode", "yes", "yes"::equals);
    public static final Setting<String> ACL_PUBSUB_DEFAULT =
            new Setting<>("acl-pubsub-default", "resetchannels", text -> text);
    public static final Setting<Long> ACLLOG_MAX_LEN = number("acllog-max-len", 128);
    public static final Setting<Percentiles> LATENCY_TRACKING_INFO_PERCENTILES =
            new Setting<>("latency-tracking-info-percentiles", "50 99 99.9", Percentiles::parse);
    public static final Setting<EventClasses> NOTIFY_KEYSPACE_EVENTS =
            new Setting<>("notify-keyspace-events", "", EventClasses::parse);
    public static final Setting<OutputLimits> CLIENT_OUTPUT_BUFFER_LIMIT =
            new Setting<>("client-output-buffer-limit", OutputLimits.DEFAULT.toString(), OutputLimits::parse);

    private final int slot = ALL.size();
    private final String name;
    private final String byDefault;
    private final Function<String, T> parser;

    private Setting(String name, String byDefault, Function<String, T> parser) {
        this.name = name;
        this.byDefault = byDefault;
        this.parser = parser;
        ALL.add(this);
    }

    public static List<Setting<?>> all() {
        return Collections.unmodifiableList(ALL);
    }

    public String name() {
        return name;
    }

    /** As CONFIG GET shows it. It applies when the host has no such option. */
    public String byDefault() {
        return byDefault;
    }

    /** Throws an {@link IllegalArgumentException} with the reason, if the text is no value of this setting. */
    public T parse(String text) {
        return parser.apply(text);
    }

    int slot() {
        return slot;
    }

    private static Setting<Long> number(String name, long byDefault) {
        return new Setting<>(name, Long.toString(byDefault), Long::valueOf);
    }
}
