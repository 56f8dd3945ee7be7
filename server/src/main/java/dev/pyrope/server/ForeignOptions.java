package dev.pyrope.server;

import dev.pyrope.server.startup.StartFailure;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * Directives that are no option here or in Redis 7.0. One that only tunes another version of Redis is ignored, so that an
 * existing redis.conf works. One that a user relies on for safety or behaviour stops the start.
 */
final class ForeignOptions {
    /** Reasons, by the pattern of the names that they refuse. */
    private static final Map<String, String> REFUSED = Map.of(
            "rename-command", "Pyrope can't rename or hide commands",
            "sentinel", "Pyrope is no sentinel",
            "aof|aof-commit-(freq|wait)", "Pyrope's log is set by --appendonly and --appendfsync",
            "recover|storage-tier|checkpointdir|logdir",
                    "Pyrope keeps all its files in --dir, and spills to them and recovers from them by itself",
            "no-obj|obj-.+", "Pyrope has one store for all types; size it with --memory");

    private static final Pattern TUNING = Pattern.compile(
            "(acl|active|aof|auto-aof|cluster|crash|enable|hash-max|hll|latency|lazyfree|lfu|list|oom|rdb|repl|replica"
                    + "|set|shutdown|slave|slowlog|stream|syslog|zset-max)-.+"
                    + "|(server|bio|aof.rewrite|bgsave)-cpulist|locale-collate|lua-replicate-commands");

    private ForeignOptions() {}

    static boolean includes(String name) {
        return TUNING.matcher(name).matches() || REFUSED.keySet().stream().anyMatch(name::matches);
    }

    /** Throws if the server can't do without what the directive asks for. */
    static void check(Directive directive) throws StartFailure {
        for (Map.Entry<String, String> refusal : REFUSED.entrySet()) {
            if (directive.name().matches(refusal.getKey())) {
                throw directive.failure(refusal.getValue());
            }
        }
    }
}
