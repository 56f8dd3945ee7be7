package dev.pyrope.server;

import static dev.pyrope.server.ConfigurationTest.parse;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;

import dev.pyrope.resp.Settings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import redis.clients.jedis.Jedis;
import redis.clients.jedis.exceptions.JedisDataException;

/** Every option of a real redis-server has the same default here, and takes and refuses the same values. */
class RedisOptionsTest {
    private static final Set<String> OTHER_DEFAULTS = Set.of("port", "bind", "dir", "appendonly", "io-threads");

    /** Those that would disturb the real server, that it judges by its build or machine, or that are refused here. */
    private static final Pattern NOT_PROBED = Pattern.compile(
            "port|bind|appendonly|maxclients|maxmemory|timeout|requirepass|tls-.*|oom-score-adj|watchdog-period"
                    + "|activedefrag|maxmemory-clients|aof-load-truncated|min-.*-to-write");

    private static final List<String> PROBES = List.of(
            "x", "YES", "no", "-2", "0", "1", "101", "1001", "65536", "2147483648", "2mb", "1 2 3", "EgA", "now");

    private Process process;
    private Jedis redis;

    @BeforeEach
    void start(@TempDir Path directory) throws IOException {
        int port = ServerFixture.freePort();
        try {
            process = new ProcessBuilder("redis-server", "--bind", "127.0.0.1", "--port", "" + port)
                    .directory(directory.toFile())
                    .start();
        } catch (IOException missing) {
            abort("redis-server is not installed");
        }
        assertThat(process.inputReader(UTF_8).lines().anyMatch(line -> line.contains("Ready to accept")))
                .isTrue();
        redis = new Jedis("127.0.0.1", port);
        if (!redis.info("server").contains("redis_version:7.0.")) {
            abort("redis-server is not of version 7.0");
        }
    }

    @AfterEach
    void stop() {
        if (redis != null) {
            redis.close();
        }
        if (process != null) {
            process.destroyForcibly().onExit().join();
        }
    }

    @Test
    void namesDefaultsAndChecksAreRediss() throws Exception {
        Map<String, String> theirs = new TreeMap<>(redis.configGet("*"));
        assertThat(theirs).doesNotContainKeys(InertOptions.HIDDEN.toArray(String[]::new));
        InertOptions.HIDDEN.forEach(name -> theirs.putAll(redis.configGet(name)));
        assertThat(theirs).containsKeys(Options.aliases().keySet().toArray(String[]::new));
        Configuration configuration = parse();
        for (Map.Entry<String, String> option : theirs.entrySet()) {
            String name = Options.ownName(option.getKey());
            assertThat(configuration.values()).containsKey(name);
            if (!OTHER_DEFAULTS.contains(name)) {
                assertThat(configuration.values().get(name)).as(name).isEqualTo(option.getValue());
            }
        }
        for (String name : theirs.keySet()) {
            if (Options.ownName(name).equals(name) && !NOT_PROBED.matcher(name).matches()) {
                for (String value : PROBES) {
                    assertThat(ours(configuration, name, value))
                            .as("%s %s", name, value)
                            .isEqualTo(theirs(name, value));
                }
            }
        }
    }

    private static String ours(Configuration configuration, String name, String value) {
        Settings.Access access = configuration.access(name);
        if (access != Settings.Access.MUTABLE) {
            return "can't set " + access.name().toLowerCase(Locale.ROOT) + " config";
        }
        try {
            configuration.set(Map.of(name, value));
            return configuration.values().get(name);
        } catch (Settings.Rejected rejected) {
            return rejected.getMessage();
        }
    }

    private String theirs(String name, String value) {
        try {
            redis.configSet(name, value);
            return redis.configGet(name).get(name);
        } catch (JedisDataException refused) {
            return refused.getMessage().split("\\) - ", 2)[1];
        }
    }
}
