package dev.pyrope.server;

import static dev.pyrope.server.startup.Syntax.binarySize;
import static dev.pyrope.server.startup.Syntax.integer;
import static dev.pyrope.server.startup.Syntax.list;
import static dev.pyrope.server.startup.Syntax.number;
import static dev.pyrope.server.startup.Syntax.oneOf;
import static dev.pyrope.server.startup.Syntax.path;
import static dev.pyrope.server.startup.Syntax.permissions;
import static dev.pyrope.server.startup.Syntax.size;
import static dev.pyrope.server.startup.Syntax.word;
import static dev.pyrope.server.startup.Syntax.yesOrNo;

import dev.pyrope.net.netty.Transport;
import dev.pyrope.resp.settings.OutputLimits;
import dev.pyrope.resp.settings.Setting;
import dev.pyrope.server.Option.Change;
import dev.pyrope.server.startup.Log;
import dev.pyrope.server.startup.Syntax;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The one table behind flags, the configuration file, CONFIG GET and SET, the help and docs/server.md. */
final class Options {
    private static final Map<String, Option<?>> TABLE = new LinkedHashMap<>();
    private static final Map<String, String> ALIASES = new LinkedHashMap<>();

    private static final int MAX = Integer.MAX_VALUE;
    private static final long MB = 1 << 20;
    private static final long LEAST_MEMORY = 16 * MB;
    private static final Syntax<Long> COUNT = number("COUNT", 0, Long.MAX_VALUE);

    static final Option<Integer> PORT = mutable("port", integer("PORT", 0, 65535), "6379", "The TCP port; 0 for none.");
    static final Option<List<String>> BIND = mutable(
            "bind",
            list("ADDRESS..."),
            "127.0.0.1 -::1",
            "Addresses to listen on; * for all. One that starts with - is skipped if the machine lacks it.");
    static final Option<String> UNIXSOCKET = fixed("unixsocket", path(), "", "A Unix socket to listen on.");
    static final Option<Integer> UNIXSOCKETPERM =
            fixed("unixsocketperm", permissions(), "0", "That socket's permissions in octal; 0 follows the umask.");
    static final Option<String> DIR =
            fixed("dir", path(), "./pyrope-data", "The data directory, which is made when first needed.");
    static final Option<Integer> DATABASES =
            fixed("databases", integer("COUNT", 1, MAX), "16", "How many databases SELECT offers.");
    static final Option<Integer> MAXCLIENTS =
            mutable("maxclients", integer("COUNT", 1, MAX), "10000", "Connections served at once.");
    static final Option<Integer> TCP_BACKLOG =
            fixed("tcp-backlog", integer("COUNT", 0, MAX), "511", "Connections that may wait to be accepted.");
    static final Option<Integer> TCP_KEEPALIVE = mutable(
            "tcp-keepalive", integer("SECONDS", 0, MAX), "300", "Silence before TCP probes a client; 0 for never.");
    static final Option<Integer> TIMEOUT =
            mutable("timeout", integer("SECONDS", 0, MAX), "0", "Silence before a client is closed; 0 for never.");
    static final Option<Log.Verbosity> LOGLEVEL = mutable(
            "loglevel",
            oneOf("LEVEL", List.of(Log.Verbosity.values())),
            "notice",
            "debug, verbose, notice or warning.");
    static final Option<String> LOGFILE =
            fixed("logfile", path(), "", "The file that the log is appended to; '' for standard output.");
    static final Option<String> PIDFILE =
            fixed("pidfile", path(), "", "A file that holds the process's id while it serves.");
    static final Option<Boolean> PROTECTED_MODE = live(
            Setting.PROTECTED_MODE,
            yesOrNo(),
            "With yes, other machines are refused while the default user has no password.");
    static final Option<String> REQUIREPASS =
            live(Setting.REQUIREPASS, word("PASSWORD", text -> text), "The default user's password; '' for none.");
    static final Option<String> ACLFILE =
            fixed("aclfile", path(), "", "A file of users, which ACL LOAD reads again and ACL SAVE writes.");
    static final Option<Long> PROTO_MAX_BULK_LEN =
            live(Setting.PROTO_MAX_BULK_LEN, size(MB), "The longest argument or value.");
    static final Option<OutputLimits> CLIENT_OUTPUT_BUFFER_LIMIT = live(
            Setting.CLIENT_OUTPUT_BUFFER_LIMIT,
            words("LIMITS", Setting.CLIENT_OUTPUT_BUFFER_LIMIT),
            "For each class of client, the unread bytes that close it at once, and those that do after so many seconds.");
    static final Option<Long> CLIENT_QUERY_BUFFER_LIMIT =
            mutable("client-query-buffer-limit", size(MB), "1gb", "The longest request.");
    static final Option<String> ENABLE_MODULE_COMMAND = fixed(
            "enable-module-command",
            oneOf("CHOICE", List.of("no", "yes", "local")),
            "no",
            "Who may use MODULE LOAD: no, yes, or local for clients on this machine.");
    static final Option<Integer> IO_THREADS = fixed(
            "io-threads", integer("COUNT", 0, 128), "0", "Threads that run commands; 0 for one a core, up to 16.");
    static final Option<Transport> TRANSPORT = steady(
            "transport",
            oneOf("NAME", List.of(Transport.values())),
            "auto",
            "io_uring, epoll or nio; auto takes the first that works.");
    static final Option<Long> MEMORY = steady(
            "memory",
            binarySize().requiring(bytes -> bytes == 0 || bytes >= LEAST_MEMORY, "argument must be 0 or at least 16mb"),
            "0",
            "The memory for data and index, past which data stays on disk only; 0 for half of the machine's or container's.");
    static final Option<Long> PAGE =
            steady("page", powerOfTwo(), "0", "The size of a log page, 4k to 64m; 0 follows from memory.");
    static final Option<Long> INDEX =
            steady("index", powerOfTwo(), "0", "The index's size at the start; 0 follows from memory.");
    static final Option<Long> INDEX_MAX_SIZE =
            steady("index-max-size", binarySize(), "0", "The most that the index may take; 0 for half of memory.");
    static final Option<Integer> INDEX_RESIZE_FREQ = steady(
            "index-resize-freq", integer("SECONDS", 0, MAX), "0", "The least time between two doublings of the index.");
    static final Option<Integer> INDEX_RESIZE_THRESHOLD = steady(
            "index-resize-threshold",
            integer("PERCENT", 1, 100),
            "25",
            "The index doubles when its overflow buckets exceed this share of its buckets.");
    static final Option<Boolean> APPENDONLY =
            mutable("appendonly", yesOrNo(), "yes", "Whether every write goes to the operation log.");
    static final Option<String> APPENDFSYNC = mutable(
            "appendfsync",
            oneOf("WHEN", List.of("everysec", "always", "no")),
            "everysec",
            "When that log is synced: everysec, or always before the reply. no is the same as everysec.");
    static final Option<List<String>> SAVE = mutable(
            "save",
            RedisSyntax.saveRules(),
            "3600 1 300 100 60 10000",
            "Pairs of seconds and changes, after both of which a checkpoint is taken; '' for none.");
    static final Option<String> COMPRESSION = steady(
            "compression", oneOf("NAME", List.of("none", "lz4")), "none", "none, or lz4 to compress the data on disk.");
    static final Option<Long> MAXMEMORY =
            live(Setting.MAXMEMORY, size(0), "A cap on the data set, in memory and on disk together; 0 for none.");
    static final Option<String> MAXMEMORY_POLICY = live(
            Setting.MAXMEMORY_POLICY,
            oneOf(
                    "POLICY",
                    List.of(
                            "volatile-lru",
                            "volatile-lfu",
                            "volatile-random",
                            "volatile-ttl",
                            "allkeys-lru",
                            "allkeys-lfu",
                            "allkeys-random",
                            "noeviction")),
            "What a full server evicts: allkeys- or volatile- with lru, lfu or random; volatile-ttl; or noeviction.");

    static {
        live(
                Setting.NOTIFY_KEYSPACE_EVENTS,
                word("CLASSES", Setting.NOTIFY_KEYSPACE_EVENTS::parse),
                "The keyspace notifications to publish, by Redis's letters.");
        live(
                Setting.ACL_PUBSUB_DEFAULT,
                oneOf("RULE", List.of("allchannels", "resetchannels")),
                "The channels that a new user has: allchannels, or resetchannels for none.");
        live(Setting.ACLLOG_MAX_LEN, COUNT, "The entries that ACL LOG keeps.");
        mutable(
                Setting.BUSY_REPLY_THRESHOLD.name() + "|lua-time-limit",
                number("MILLIS", 0, Long.MAX_VALUE),
                Setting.BUSY_REPLY_THRESHOLD.byDefault(),
                "How long a script may run before other clients get BUSY; 0 for never.");
        live(Setting.TRACKING_TABLE_MAX_KEYS, COUNT, "The keys that client tracking remembers; 0 for any number.");
        live(
                Setting.SLOWLOG_LOG_SLOWER_THAN,
                number("MICROS", -1, Long.MAX_VALUE),
                "The time from which a command enters SLOWLOG; -1 for never.");
        live(Setting.SLOWLOG_MAX_LEN, COUNT, "The entries that SLOWLOG keeps.");
        live(
                Setting.LATENCY_MONITOR_THRESHOLD,
                number("MILLIS", 0, Long.MAX_VALUE),
                "The time from which LATENCY records an event; 0 for never.");
        live(
                Setting.LATENCY_TRACKING,
                yesOrNo(),
                "Whether INFO and LATENCY show how the times of each command are distributed.");
        live(
                Setting.LATENCY_TRACKING_INFO_PERCENTILES,
                words("PERCENT...", Setting.LATENCY_TRACKING_INFO_PERCENTILES),
                "The percentiles in INFO latencystats.");
        live(
                Setting.STREAM_NODE_MAX_ENTRIES,
                COUNT,
                "The entries in a block of a stream, which trimming with ~ removes whole; 0 for any number.");
        live(Setting.STREAM_NODE_MAX_BYTES, size(0), "The bytes in such a block; 0 for any number.");
        live(Setting.HLL_SPARSE_MAX_BYTES, size(0), "The length past which a HyperLogLog becomes dense.");
        live(Setting.RDBCOMPRESSION, yesOrNo(), "Whether DUMP compresses long strings.");
        live(Setting.LFU_LOG_FACTOR, number("FACTOR", 0, MAX), "How slowly the count that OBJECT FREQ reports grows.");
        live(
                Setting.LFU_DECAY_TIME,
                number("MINUTES", 0, MAX),
                "The idle time that takes one off that count; 0 for never.");
        encoding(Setting.HASH_MAX_LISTPACK_ENTRIES, COUNT);
        encoding(Setting.HASH_MAX_LISTPACK_VALUE, size(0));
        encoding(Setting.SET_MAX_INTSET_ENTRIES, COUNT);
        encoding(Setting.ZSET_MAX_LISTPACK_ENTRIES, COUNT);
        encoding(Setting.ZSET_MAX_LISTPACK_VALUE, size(0));
        TlsOptions.all().forEach(Options::add);
        InertOptions.all().forEach(Options::add);
    }

    private Options() {}

    static Collection<Option<?>> all() {
        return Collections.unmodifiableCollection(TABLE.values());
    }

    static @Nullable Option<?> named(String name) {
        return TABLE.get(ownName(name));
    }

    static Map<String, String> aliases() {
        return Collections.unmodifiableMap(ALIASES);
    }

    /** The name that an alias stands for. Any other name stands for itself. */
    static String ownName(String name) {
        return ALIASES.getOrDefault(name, name);
    }

    private static <T> Option<T> fixed(String name, Syntax<T> syntax, String byDefault, String help) {
        return add(Option.of(name, syntax, byDefault, Change.NONE, help));
    }

    private static <T> Option<T> steady(String name, Syntax<T> syntax, String byDefault, String help) {
        return add(Option.of(name, syntax, byDefault, Change.SAME, help));
    }

    private static <T> Option<T> mutable(String name, Syntax<T> syntax, String byDefault, String help) {
        return add(Option.of(name, syntax, byDefault, Change.ANY, help));
    }

    /** An option that the protocol follows, and so names. */
    private static <T> Option<T> live(Setting<T> setting, Syntax<T> syntax, String help) {
        return mutable(setting.name(), syntax, setting.byDefault(), help);
    }

    /** A limit of one of Redis's compact encodings, which were once ziplists. */
    private static void encoding(Setting<Long> setting, Syntax<Long> syntax) {
        String name = setting.name();
        String alias = name.contains("listpack") ? name.replace("listpack", "ziplist") : "";
        add(new Option<>(
                name, alias, syntax, setting.byDefault(), Change.ANY, "Changes only what OBJECT ENCODING reports."));
    }

    private static <T> Option<T> add(Option<T> option) {
        TABLE.put(option.name(), option);
        if (!option.alias().isEmpty()) {
            ALIASES.put(option.alias(), option.name());
        }
        return option;
    }

    private static <T> Syntax<T> words(String placeholder, Setting<T> setting) {
        return new Syntax<>(placeholder, setting::parse, String::valueOf, true);
    }

    private static Syntax<Long> powerOfTwo() {
        return binarySize().requiring(bytes -> Long.bitCount(bytes) <= 1, "argument must be a power of two");
    }
}
