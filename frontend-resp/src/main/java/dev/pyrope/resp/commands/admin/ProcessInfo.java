package dev.pyrope.resp.commands.admin;

import dev.pyrope.net.ProcessFigures;
import dev.pyrope.resp.Host;
import dev.pyrope.resp.Settings;
import dev.pyrope.resp.commands.client.ConnectionCommands;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HexFormat;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The sections of INFO that say what this process is. */
final class ProcessInfo {
    private static final int ID_BYTES = 20;

    private final Settings settings;
    private final Host host;
    private final String runId = randomId();
    private final String historyId = randomId();
    private final long startedAt = System.nanoTime();

    ProcessInfo(Settings settings, Host host) {
        this.settings = settings;
        this.host = host;
    }

    void server(InfoFields fields) {
        Duration uptime = Duration.ofNanos(System.nanoTime() - startedAt);
        Map<String, String> values = settings.values();
        // The port for TLS is shown only if there is no other.
        int tlsPort = Integer.parseInt(values.getOrDefault("tls-port", "0"));
        int port = host.endpoint().addresses().stream()
                .mapToInt(address -> address instanceof InetSocketAddress inet ? inet.getPort() : tlsPort)
                .filter(number -> number != tlsPort)
                .max()
                .orElse(tlsPort);
        fields.add("redis_version", ConnectionCommands.REDIS_VERSION)
                .add("pyrope_version", host.version())
                .add("redis_git_sha1", "00000000") // as in any build that is not from Redis's repository
                .addZeros("redis_git_dirty", "redis_build_id")
                .add("redis_mode", "standalone")
                .add(
                        "os",
                        Stream.of("os.name", "os.version", "os.arch")
                                .map(System::getProperty)
                                .collect(Collectors.joining(" ")))
                .add("arch_bits", Long.SIZE)
                .add("java_version", Runtime.version())
                .add("multiplexing_api", host.endpoint().transport())
                .add("process_id", ProcessHandle.current().pid())
                .add("process_supervised", "no")
                .add("run_id", runId)
                .add("tcp_port", port)
                .add("server_time_usec", ChronoUnit.MICROS.between(Instant.EPOCH, Instant.now()))
                .add("uptime_in_seconds", uptime.toSeconds())
                .add("uptime_in_days", uptime.toDays())
                .add("hz", values.getOrDefault("hz", "10"))
                .add("configured_hz", values.getOrDefault("hz", "10"))
                .add("executable", Path.of(System.getProperty("java.home"), "bin", "java"))
                .add("config_file", host.configFile())
                .addSwitch(
                        "io_threads_active",
                        !values.getOrDefault("io-threads", "1").equals("1"));
    }

    /** That of a primary that has never had a replica. */
    void replication(InfoFields fields) {
        fields.add("role", "master")
                .addZeros("connected_slaves")
                .add("master_failover_state", "no-failover")
                .add("master_replid", historyId)
                .add("master_replid2", "00".repeat(ID_BYTES))
                .addZeros("master_repl_offset")
                .add("second_repl_offset", -1)
                .addZeros("repl_backlog_active")
                .add("repl_backlog_size", settings.values().getOrDefault("repl-backlog-size", "0"))
                .addZeros("repl_backlog_first_byte_offset", "repl_backlog_histlen");
    }

    static void cpu(InfoFields fields) {
        ProcessFigures.cpuSeconds()
                .ifPresent(cpu -> fields.add("used_cpu_sys", cpu.system().setScale(6))
                        .add("used_cpu_user", cpu.user().setScale(6)));
        fields.add("used_cpu_sys_children", "0.000000").add("used_cpu_user_children", "0.000000");
    }

    private static String randomId() {
        byte[] id = new byte[ID_BYTES];
        new SecureRandom().nextBytes(id);
        return HexFormat.of().formatHex(id);
    }
}
