package dev.pyrope.server;

import static dev.pyrope.server.startup.Syntax.binarySize;
import static dev.pyrope.server.startup.Syntax.integer;
import static dev.pyrope.server.startup.Syntax.list;
import static dev.pyrope.server.startup.Syntax.oneOf;
import static dev.pyrope.server.startup.Syntax.path;
import static dev.pyrope.server.startup.Syntax.permissions;
import static dev.pyrope.server.startup.Syntax.size;
import static dev.pyrope.server.startup.Syntax.yesOrNo;

import dev.pyrope.net.netty.Transport;
import dev.pyrope.server.startup.Log;
import dev.pyrope.server.startup.Syntax;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The one table behind flags, the configuration file, CONFIG GET and SET, the help and docs/server.md. */
final class Options {
    private static final Map<String, Option<?>> TABLE = new LinkedHashMap<>();

    private static final int MAX = Integer.MAX_VALUE;
    private static final long MB = 1 << 20;
    private static final long LEAST_MEMORY = 16 * MB;

    static final Option<Integer> PORT = fixed("port", integer("PORT", 0, 65535), "6379", "The TCP port; 0 for none.");
    static final Option<List<String>> BIND = fixed(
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
    static final Option<Long> PROTO_MAX_BULK_LEN =
            mutable("proto-max-bulk-len", size(MB), "512mb", "The longest argument or value.");
    static final Option<Long> CLIENT_QUERY_BUFFER_LIMIT =
            mutable("client-query-buffer-limit", size(MB), "1gb", "The longest request.");
    static final Option<Integer> IO_THREADS = fixed(
            "io-threads", integer("COUNT", 0, 128), "0", "Threads that run commands; 0 for one a core, up to 16.");
    static final Option<Transport> TRANSPORT = fixed(
            "transport",
            oneOf("NAME", List.of(Transport.values())),
            "auto",
            "io_uring, epoll or nio; auto takes the first that works.");
    static final Option<Long> MEMORY = fixed(
            "memory",
            binarySize().requiring(bytes -> bytes == 0 || bytes >= LEAST_MEMORY, "argument must be 0 or at least 16mb"),
            "0",
            "The memory for data and index, past which data stays on disk only; 0 for half of the machine's or container's.");
    static final Option<Long> PAGE =
            fixed("page", powerOfTwo(), "0", "The size of a log page, 4k to 64m; 0 follows from memory.");
    static final Option<Long> INDEX =
            fixed("index", powerOfTwo(), "0", "The index's size at the start; 0 follows from memory.");
    static final Option<Long> INDEX_MAX_SIZE =
            fixed("index-max-size", binarySize(), "0", "The most that the index may take; 0 for half of memory.");
    static final Option<Integer> INDEX_RESIZE_FREQ = fixed(
            "index-resize-freq", integer("SECONDS", 0, MAX), "0", "The least time between two doublings of the index.");
    static final Option<Integer> INDEX_RESIZE_THRESHOLD = fixed(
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
            list("RULES").requiring(Options::areSaveRules, "Invalid save parameters"),
            "3600 1 300 100 60 10000",
            "Pairs of seconds and changes, after both of which a checkpoint is taken; '' for none.");
    static final Option<String> COMPRESSION = fixed(
            "compression", oneOf("NAME", List.of("none", "lz4")), "none", "none, or lz4 to compress the data on disk.");
    static final Option<Long> MAXMEMORY =
            mutable("maxmemory", size(0), "0", "A cap on the data set, in memory and on disk together; 0 for none.");
    static final Option<String> MAXMEMORY_POLICY = mutable(
            "maxmemory-policy",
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
            "noeviction",
            "What a full server evicts: allkeys- or volatile- with lru, lfu or random; volatile-ttl; or noeviction.");

    private Options() {}

    static Collection<Option<?>> all() {
        return Collections.unmodifiableCollection(TABLE.values());
    }

    static @Nullable Option<?> named(String name) {
        return TABLE.get(name);
    }

    private static <T> Option<T> fixed(String name, Syntax<T> syntax, String byDefault, String help) {
        return add(new Option<>(name, syntax, byDefault, false, help));
    }

    private static <T> Option<T> mutable(String name, Syntax<T> syntax, String byDefault, String help) {
        return add(new Option<>(name, syntax, byDefault, true, help));
    }

    private static <T> Option<T> add(Option<T> option) {
        TABLE.put(option.name(), option);
        return option;
    }

    private static Syntax<Long> powerOfTwo() {
        return binarySize().requiring(bytes -> Long.bitCount(bytes) <= 1, "argument must be a power of two");
    }

    private static boolean areSaveRules(List<String> words) {
        return words.size() % 2 == 0
                && IntStream.range(0, words.size())
                        .allMatch(index ->
                                words.get(index).matches(index % 2 == 0 ? "0*[1-9][0-9]{0,17}" : "[0-9]{1,18}"));
    }
}
