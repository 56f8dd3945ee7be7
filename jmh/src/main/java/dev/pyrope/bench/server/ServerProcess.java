package dev.pyrope.bench.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A server that takes redis-server's flags, on a free loopback port, with persistence off. */
final class ServerProcess implements AutoCloseable {
    /** How long a server may take to start, or to reply. */
    static final Duration PATIENCE = Duration.ofSeconds(60);

    private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

    private final InetSocketAddress address;
    private final Path log;
    private final Process process;
    private Map<String, String> info = Map.of();

    private ServerProcess(List<String> program) throws IOException {
        try (ServerSocket probe = new ServerSocket()) {
            probe.bind(new InetSocketAddress(LOOPBACK, 0));
            address = new InetSocketAddress(LOOPBACK, probe.getLocalPort());
        }
        List<String> command = new ArrayList<>(program);
        command.addAll(List.of("--bind", LOOPBACK.getHostAddress(), "--port", Integer.toString(address.getPort())));
        command.addAll(List.of("--appendonly", "no", "--save", ""));

        // An empty directory, so that the server finds no data to recover.
        Path directory = Files.createTempDirectory("pyrope-bench");
        log = directory.resolve("server.log");
        directory.toFile().deleteOnExit();
        log.toFile().deleteOnExit();
        process = new ProcessBuilder(command)
                .directory(directory.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
    }

    /** Starts the program, and returns once it answers. */
    static ServerProcess start(List<String> program) throws IOException, InterruptedException {
        ServerProcess server = new ServerProcess(program);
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

    private void awaitAnswer() throws IOException, InterruptedException {
        long start = System.nanoTime();
        while (info.isEmpty()) {
            if (!process.isAlive()) {
                throw new IOException("the server ended with status " + process.exitValue() + ": " + lastWords());
            }
            if (System.nanoTime() - start > PATIENCE.toNanos()) {
                throw new IOException("the server did not answer in " + PATIENCE.toSeconds() + " s: " + lastWords());
            }
            Thread.sleep(20);
            info = askInfo();
        }
        // Another server may have taken the port first, and its data must not be overwritten.
        if (!Long.toString(process.pid()).equals(info.get("process_id"))) {
            throw new IOException("port " + address.getPort() + " is served by another process than the one started");
        }
    }

    /** The fields of INFO's server section; none while nothing listens. */
    private Map<String, String> askInfo() throws IOException {
        Map<String, String> fields = new HashMap<>();
        try (Socket socket = new Socket(address.getAddress(), address.getPort())) {
            socket.setSoTimeout((int) PATIENCE.toMillis());
            socket.getOutputStream().write("INFO server\r\n".getBytes(UTF_8));
            BufferedReader reply = new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8));
            String line = reply.readLine();
            if (line != null && !line.startsWith("$")) {
                throw new IOException("the reply to INFO was " + line);
            }
            while ((line = reply.readLine()) != null && !line.isEmpty()) {
                String[] field = line.split(":", 2);
                fields.put(field[0], field[field.length - 1]);
            }
            return fields;
        } catch (ConnectException notYet) {
            return Map.of();
        }
    }

    private String lastWords() throws IOException {
        String output = new String(Files.readAllBytes(log), UTF_8).strip();
        return output.substring(output.lastIndexOf('\n') + 1);
    }

    /** The server has nothing to save, so it is simply killed. */
    @Override
    public void close() {
        process.descendants().forEach(ProcessHandle::destroyForcibly);
        process.destroyForcibly().onExit().join();
    }
}
