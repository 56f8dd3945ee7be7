package dev.pyrope.server;

import static dev.pyrope.server.startup.Syntax.list;
import static dev.pyrope.server.startup.Syntax.number;
import static dev.pyrope.server.startup.Syntax.size;
import static dev.pyrope.server.startup.Syntax.word;
import static dev.pyrope.server.startup.Syntax.yesOrNo;

import dev.pyrope.server.Option.Change;
import dev.pyrope.server.startup.Syntax;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The rows of {@link Options} that have no effect: they tune Redis's internals, or a feature that is off. They are checked
 * and kept as in Redis, so that its files and tools work. A value that would turn such a feature on is refused.
 */
final class InertOptions {
    /** Those that no pattern of CONFIG GET matches. */
    static final Set<String> HIDDEN = Set.of(
            "use-exit-on-panic",
            "rdb-key-save-delay",
            "key-load-delay",
            "watchdog-period",
            "loading-process-events-interval-bytes");

    private static final long INT = Integer.MAX_VALUE;
    private static final long LONG = Long.MAX_VALUE;
    private static final Syntax<Boolean> SWITCH = yesOrNo();
    private static final Syntax<String> TEXT = word("TEXT", text -> text);
    private static final Syntax<Long> COUNT = between(0, INT);
    private static final Syntax<Long> PORT = between(0, 65535);

    private static final String NO_REPLICATION = "Pyrope has no replication";

    private final List<Option<?>> rows = new ArrayList<>();

    private InertOptions() {}

    static List<Option<?>> all() {
        InertOptions options = new InertOptions();
        options.process();
        options.memory();
        options.files();
        options.access();
        options.replication();
        options.cluster();
        return options.rows;
    }

    private void process() {
        fixed(only(SWITCH, "no", "Pyrope stays in the foreground; set daemonize to no"), "no", "daemonize");
        fixed(
                only(
                        oneOf("upstart systemd auto no"),
                        "no|auto",
                        "Pyrope doesn't signal a supervisor; set supervised to no"),
                "no",
                "supervised");
        fixed(SWITCH, "no", "always-show-logo", "io-threads-do-reads", "syslog-enabled");
        fixed(SWITCH, "yes", "set-proc-title", "disable-thp");
        fixed(TEXT, "", "server_cpulist", "bio_cpulist", "aof_rewrite_cpulist", "bgsave_cpulist");
        fixed(TEXT, "redis", "syslog-ident");
        fixed(oneOf("user local0 local1 local2 local3 local4 local5 local6 local7"), "local0", "syslog-facility");
        fixed(between(0, 2 * INT + 1), "0", "socket-mark-id");
        mutable(SWITCH, "yes", "dynamic-hz", "crash-log-enabled", "crash-memcheck-enabled");
        mutable(SWITCH, "no", "use-exit-on-panic");
        mutable(TEXT, "", "ignore-warnings", "bind-source-addr");
        mutable(RedisSyntax.processTitle(), "{title} {listen-addr} {server-mode}", "proc-title-template");
        mutable(COUNT.then(hertz -> Math.max(1, Math.min(hertz, 500))), "10", "hz");
        mutable(COUNT, "0", "watchdog-period");
        mutable(COUNT, "10", "shutdown-timeout");
        mutable(
                oneOf("no yes relative absolute").then(mode -> mode.equals("relative") ? "yes" : mode),
                "no",
                "oom-score-adj");
        mutable(RedisSyntax.oomScores(), "0 200 800", "oom-score-adj-values");
        mutable(
                only(
                        RedisSyntax.shutdownFlags(),
                        "(?!save).*",
                        "on a signal Pyrope saves what appendonly and save ask for; turn one of them on"),
                "default",
                "shutdown-on-sigint",
                "shutdown-on-sigterm");
    }

    private void memory() {
        mutable(SWITCH, "yes", "activerehashing", "jemalloc-bg-thread");
        mutable(SWITCH, "no", "lazyfree-lazy-eviction", "lazyfree-lazy-expire", "lazyfree-lazy-server-del");
        mutable(SWITCH, "no", "lazyfree-lazy-user-del", "lazyfree-lazy-user-flush", "activedefrag");
        mutable(between(1, 99), "1", "active-defrag-cycle-min");
        mutable(between(1, 99), "25", "active-defrag-cycle-max");
        mutable(between(0, 1000), "10", "active-defrag-threshold-lower");
        mutable(between(0, 1000), "100", "active-defrag-threshold-upper");
        mutable(between(1, LONG), "1000", "active-defrag-max-scan-fields");
        mutable(size(1), "100mb", "active-defrag-ignore-bytes");
        mutable(between(1, 10), "1", "active-expire-effort");
        mutable(between(1, INT), "5", "maxmemory-samples");
        mutable(between(0, 100), "10", "maxmemory-eviction-tenacity");
        mutable(RedisSyntax.sizeOrPercent(), "0", "maxmemory-clients");
        mutable(between(-INT - 1, INT), "-2", "list-max-listpack-size|list-max-ziplist-size");
        mutable(COUNT, "0", "list-compress-depth");
    }

    private void files() {
        fixed(SWITCH, "yes", "rdbchecksum");
        fixed(
                fileName("appendfilename", "filename")
                        .requiring(name -> !name.isEmpty(), "appendfilename can't be empty"),
                "appendonly.aof",
                "appendfilename");
        fixed(
                fileName("appenddirname", "dirname").requiring(name -> !name.isEmpty(), "appenddirname can't be empty"),
                "appendonlydir",
                "appenddirname");
        mutable(fileName("dbfilename", "filename"), "dump.rdb", "dbfilename");
        mutable(
                only(SWITCH, "yes", "Pyrope always drops a write that a crash cut short, with a warning"),
                "yes",
                "aof-load-truncated");
        mutable(SWITCH, "yes", "stop-writes-on-bgsave-error", "rdb-save-incremental-fsync");
        mutable(SWITCH, "yes", "aof-rewrite-incremental-fsync", "aof-use-rdb-preamble");
        mutable(SWITCH, "no", "no-appendfsync-on-rewrite", "aof-timestamp-enabled", "aof-disable-auto-gc");
        mutable(COUNT, "100", "auto-aof-rewrite-percentage");
        mutable(size(0), "64mb", "auto-aof-rewrite-min-size");
        mutable(between(-INT - 1, INT), "0", "rdb-key-save-delay", "key-load-delay");
        mutable(between(1024, INT), "2097152", "loading-process-events-interval-bytes");
        mutable(oneOf("no yes clients"), "no", "sanitize-dump-payload");
    }

    private void access() {
        fixed(oneOf("no yes local"), "no", "enable-protected-configs", "enable-debug-command");
    }

    private void replication() {
        fixed(
                only(list("HOST PORT"), "(?i)|no one", NO_REPLICATION).then(nobody -> List.of()),
                "",
                "replicaof|slaveof");
        mutable(only(COUNT, "0", NO_REPLICATION), "0", "min-replicas-to-write|min-slaves-to-write");
        mutable(COUNT, "10", "min-replicas-max-lag|min-slaves-max-lag");
        mutable(TEXT, "", "masteruser", "masterauth", "replica-announce-ip|slave-announce-ip");
        mutable(PORT, "0", "replica-announce-port|slave-announce-port");
        mutable(COUNT, "100", "replica-priority|slave-priority");
        mutable(SWITCH, "yes", "replica-serve-stale-data|slave-serve-stale-data", "replica-read-only|slave-read-only");
        mutable(SWITCH, "yes", "replica-ignore-maxmemory|slave-ignore-maxmemory", "replica-announced");
        mutable(SWITCH, "no", "replica-lazy-flush|slave-lazy-flush", "replica-ignore-disk-write-errors");
        mutable(SWITCH, "no", "repl-disable-tcp-nodelay", "rdb-del-sync-files");
        mutable(SWITCH, "no", "tls-cluster", "tls-replication");
        mutable(TEXT, "", "tls-client-cert-file", "tls-client-key-file", "tls-client-key-file-pass");
        mutable(SWITCH, "yes", "repl-diskless-sync");
        mutable(COUNT, "5", "repl-diskless-sync-delay");
        mutable(COUNT, "0", "repl-diskless-sync-max-replicas");
        mutable(oneOf("disabled on-empty-db swapdb"), "disabled", "repl-diskless-load");
        mutable(between(1, INT), "60", "repl-timeout");
        mutable(between(1, INT), "10", "repl-ping-replica-period|repl-ping-slave-period");
        mutable(size(1).then(bytes -> Math.max(bytes, 16 << 10)), "1mb", "repl-backlog-size");
        mutable(between(0, LONG), "3600", "repl-backlog-ttl");
        mutable(oneOf("ignore panic panic-on-replicas"), "ignore", "propagation-error-behavior");
    }

    private void cluster() {
        fixed(only(SWITCH, "no", "Pyrope has no cluster mode"), "no", "cluster-enabled");
        fixed(TEXT, "nodes.conf", "cluster-config-file");
        fixed(PORT, "0", "cluster-port");
        mutable(PORT, "0", "cluster-announce-port", "cluster-announce-tls-port", "cluster-announce-bus-port");
        mutable(TEXT, "", "cluster-announce-ip");
        mutable(RedisSyntax.hostName(), "", "cluster-announce-hostname");
        mutable(oneOf("ip hostname unknown-endpoint"), "ip", "cluster-preferred-endpoint-type");
        mutable(SWITCH, "yes", "cluster-require-full-coverage", "cluster-allow-replica-migration");
        mutable(SWITCH, "yes", "cluster-allow-pubsubshard-when-down");
        mutable(SWITCH, "no", "cluster-allow-reads-when-down", "cluster-replica-no-failover|cluster-slave-no-failover");
        mutable(COUNT, "10", "cluster-replica-validity-factor|cluster-slave-validity-factor");
        mutable(COUNT, "1", "cluster-migration-barrier");
        mutable(between(0, LONG), "15000", "cluster-node-timeout");
        mutable(size(0), "0", "cluster-link-sendbuf-limit");
    }

    private void fixed(Syntax<?> syntax, String byDefault, String... names) {
        Stream.of(names).forEach(name -> rows.add(Option.of(name, syntax, byDefault, Change.NONE, "")));
    }

    private void mutable(Syntax<?> syntax, String byDefault, String... names) {
        Stream.of(names).forEach(name -> rows.add(Option.of(name, syntax, byDefault, Change.ANY, "")));
    }

    /** Refuses each value whose text does not match {@code harmless}. */
    private static <T> Syntax<T> only(Syntax<T> syntax, String harmless, String reason) {
        return syntax.then(value -> {
            if (!syntax.format().apply(value).matches(harmless)) {
                throw new Option.Unsupported(reason);
            }
            return value;
        });
    }

    private static Syntax<Long> between(long min, long max) {
        return number("NUMBER", min, max);
    }

    private static Syntax<String> oneOf(String choices) {
        return Syntax.oneOf("CHOICE", List.of(choices.split(" ", -1)));
    }

    private static Syntax<String> fileName(String option, String noun) {
        return TEXT.requiring(
                name -> !name.contains("/") && !name.contains("\\"), option + " can't be a path, just a " + noun);
    }
}
