package dev.pyrope.bench.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pyrope.bench.method.Scratch;
import java.io.IOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A server that takes redis-server's or memcached's flags, on a free loopback port. */
final class ServerProcess implements AutoCloseable {
    /** How long a server may take to start, or to reply. */
    static final Duration PATIENCE = Duration.ofSeconds(60);

    /** Short, because a restart is timed by it. */
    private static final int POLL_MILLIS = 2;

    private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

    private final InetSocketAddress address;
    private final Path data;
    private final Path log;
    private final Process process;
    private final boolean isMemcached;
    private Map<String, String> info = Map.of();

    private ServerProcess(List<String> program, Path home, boolean isMemcached) throws IOException {
        this.isMemcached = isMemcached;
        try (ServerSocket probe = new ServerSocket()) {
            probe.bind(new InetSocketAddress(LOOPBACK, 0));
            address = new InetSocketAddress(LOOPBACK, probe.getLocalPort());
        }
        List<String> command = new ArrayList<>(program);
        command.addAll(List.of(
                isMemcached ? "-l" : "--bind",
                LOOPBACK.getHostAddress(),
                "--port",
                Integer.toString(address.getPort())));
        data = Files.createDirectories(home.resolve("data")).toAbsolutePath();
        command.addAll(isMemcached ? List.of() : List.of("--dir", data.toString()));
        log = home.resolve("server.log");
        process = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
    }

    /** Starts the program with its files in a directory, which may be an earlier run's, and returns once it serves. */
    static ServerProcess start(List<String> program, Path home) throws IOException, InterruptedException {
        return started(new ServerProcess(program, home, false));
    }

    static ServerProcess startMemcached(List<String> program, Path home) throws IOException, InterruptedException {
        return started(new ServerProcess(program, home, true));
    }

    private static ServerProcess started(ServerProcess server) throws IOException, InterruptedException {
        try {
            server.awaitAnswer();
            return server;
        } catch (IOException | InterruptedException | RuntimeException e) {
            server.close();
            throw e;
        }
    }

    InetSocketAddress address() {
        return address;
    }

    String redisVersion() {
        return info.getOrDefault("redis_version", "unknown");
    }

    long residentBytes() throws IOException {
        return Linux.residentBytes(process.pid());
    }

    long peakResidentBytes() throws IOException {
        return Linux.peakResidentBytes(process.pid());
    }

    long diskBytes() {
        return Scratch.bytesIn(data);
    }

    Connection connect() throws IOException {
        return new Connection(address, PATIENCE);
    }

    private void awaitAnswer() throws IOException, InterruptedException {
        long start = System.nanoTime();
        while (info.isEmpty()) {
            if (!process.isAlive()) {
                throw new IOException("the server ended with status " + process.exitValue() + ": " + lastWords());
            }
            if (System.nanoTime() - start > PATIENCE.toNanos()) {
                throw new IOException("the server did not answer in " + PATIENCE.toSeconds() + " s: " + lastWords());
            }
            Thread.sleep(POLL_MILLIS);
            info = askInfo();
        }
        // Another server may have taken the port first, and its data must not be overwritten.
        if (!Long.toString(process.pid()).equals(info.get(isMemcached ? "pid" : "process_id"))) {
            throw new IOException("port " + address.getPort() + " is served by another process than the one started");
        }
    }

    /** The fields of stats, or of INFO's server section; none while nothing listens, or the server is still loading its data. */
    private Map<String, String> askInfo() throws IOException {
        Map<String, String> fields = new HashMap<>();
        try (Connection connection = connect()) {
            if (isMemcached) {
                return connection.memcachedStats();
            }
            connection.call("DBSIZE");
            connection.call("INFO", "server").lines().forEach(line -> {
                String[] field = line.split(":", 2);
                fields.put(field[0], field[field.length - 1]);
            });
        } catch (ConnectException notYet) {
            return Map.of();
        } catch (Connection.Refusal e) {
            if (!e.isLoading()) {
                throw e;
            }
        }
        return fields;
    }

    private String lastWords() throws IOException {
        String output = new String(Files.readAllBytes(log), UTF_8).strip();
        return output.substring(output.lastIndexOf('\n') + 1);
    }

    /** Kills the server, so that it saves nothing more. */
    @Override
    public void close() {
        process.descendants().forEach(ProcessHandle::destroyForcibly);
        process.destroyForcibly().onExit().join();
    }
}
