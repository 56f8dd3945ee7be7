package dev.pyrope.server;

import dev.pyrope.server.startup.StartFailure;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * Options of Redis and Garnet that Pyrope lacks. One that only tunes something is ignored, so that an existing redis.conf
 * works. One that a user relies on for safety or behaviour stops the start.
 */
final class ForeignOptions {
    /** Redis's switch that keeps other machines out while there is no password. */
    static final String PROTECTED_MODE = "protected-mode";

    /** The options that name Redis's data files, with their defaults. */
    static final Map<String, String> DATA_FILES =
            Map.of("dbfilename", "dump.rdb", "appenddirname", "appendonlydir", "appendfilename", "appendonly.aof");

    /** The options that match {@code names} are refused, unless the value matches {@code harmless}. */
    private record Refusal(String names, String harmless, String reason) {}

    private static final String NO_VALUE = "(?!)";

    private static final List<Refusal> REFUSED = List.of(
            new Refusal("requirepass|aclfile", "", "Pyrope has no passwords, so it would let every client in"),
            new Refusal("user", NO_VALUE, "Pyrope has no users or passwords, so it would let every client in"),
            new Refusal("rename-command", NO_VALUE, "Pyrope can't rename or hide commands"),
            new Refusal("tls-port", "0", "Pyrope has no TLS"),
            new Refusal("replicaof|slaveof", "no one", "Pyrope has no replication"),
            new Refusal("min-(replicas|slaves)-to-write", "0", "Pyrope has no replication"),
            new Refusal("cluster-enabled", "no", "Pyrope has no cluster mode"),
            new Refusal("sentinel", NO_VALUE, "Pyrope is no sentinel"),
            new Refusal("loadmodule", NO_VALUE, "Pyrope can't load Redis modules"),
            new Refusal("notify-keyspace-events", "", "Pyrope sends no keyspace notifications"),
            new Refusal("daemonize", "no", "Pyrope stays in the foreground; set daemonize to no"),
            new Refusal("supervised", "no|auto", "Pyrope doesn't signal a supervisor; set supervised to no"),
            new Refusal(
                    "shutdown-on-sig(term|int)",
                    "((default|nosave|now|force) ?)*",
                    "on a signal Pyrope saves what appendonly and save ask for; turn one of them on"),
            new Refusal(
                    "aof-load-truncated", "yes", "Pyrope always drops a write that a crash cut short, with a warning"),
            new Refusal(
                    "aof|aof-commit-(freq|wait)", NO_VALUE, "Pyrope's log is set by --appendonly and --appendfsync"),
            new Refusal(
                    "recover|storage-tier|checkpointdir|logdir",
                    NO_VALUE,
                    "Pyrope keeps all its files in --dir, and spills to them and recovers from them by itself"),
            new Refusal(PROTECTED_MODE, "yes|no", "argument must be 'yes' or 'no'"),
            new Refusal("no-obj|obj-.+", NO_VALUE, "Pyrope has one store for all types; size it with --memory"));

    private static final Pattern TUNING = Pattern.compile(String.join(
            "|",
            "(acl|active|aof|auto-aof|cluster|crash|enable|hash-max|hll|latency|lazyfree|lfu|list|oom|rdb|repl|replica"
                    + "|set|shutdown|slave|slowlog|stream|syslog|tls|zset-max)-.+",
            "(server|bio|aof.rewrite|bgsave).cpulist",
            "active(defrag|rehashing)|append(dir|file)name|rdbc(hecksum|ompression)|master(auth|user)",
            "maxmemory-(clients|eviction-tenacity|samples)|min-(replicas|slaves)-max-lag",
            "acllog-max-len|always-show-logo|bind-source-addr|busy-reply-threshold|client-output-buffer-limit",
            "dbfilename|disable-thp|dynamic-hz|hz|ignore-warnings|io-threads-do-reads|jemalloc-bg-thread",
            "locale-collate|logfile|lua-time-limit|no-appendfsync-on-rewrite|pidfile|proc-title-template",
            "propagation-error-behavior|sanitize-dump-payload|socket-mark-id|stop-writes-on-bgsave-error",
            "tracking-table-max-keys"));

    private ForeignOptions() {}

    static boolean includes(String name) {
        return TUNING.matcher(name).matches() || REFUSED.stream().anyMatch(refusal -> name.matches(refusal.names));
    }

    /** Throws if the server can't do without what the directive asks for. */
    static void check(Directive directive) throws StartFailure {
        for (Refusal refusal : REFUSED) {
            if (directive.name().matches(refusal.names) && !directive.value().matches("(?i)" + refusal.harmless)) {
                throw directive.failure(refusal.reason);
            }
        }
    }
}
