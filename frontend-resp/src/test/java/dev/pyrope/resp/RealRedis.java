package dev.pyrope.resp;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.fail;
import static org.junit.jupiter.api.Assumptions.abort;

import java.io.BufferedReader;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;

/** A redis-server of the version that Pyrope follows, on a loopback port. */
public final class RealRedis implements AutoCloseable {
    private final int port;
    private final Process process;

    /** Skips the test where there is no such server, or fails it under CI=true. */
    public RealRedis(Path directory) throws IOException {
        if (!installedVersion().contains("v=7.0.")) {
            String reason = "redis-server 7.0 is not installed";
            if ("true".equals(System.getenv("CI"))) {
                fail(reason);
            }
            abort(reason);
        }
        try (ServerSocket probe = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = probe.getLocalPort();
        }
        ProcessBuilder builder =
                new ProcessBuilder("redis-server", "--bind", "127.0.0.1", "--port", "" + port, "--save", "");
        builder.environment().put("LC_ALL", "C"); // SORT ALPHA follows the locale
        process =
                builder.directory(directory.toFile()).redirectErrorStream(true).start();
        BufferedReader log = process.inputReader(UTF_8);
        if (log.lines().noneMatch(line -> line.contains("Ready to accept connections"))) {
            throw new IOException("redis-server did not start on port " + port);
        }
    }

    public RespClient connect() throws IOException {
        return new RespClient(port);
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }

    private static String installedVersion() {
        try {
            return new String(
                    new ProcessBuilder("redis-server", "--version")
                            .start()
                            .getInputStream()
                            .readAllBytes(),
                    UTF_8);
        } catch (IOException missing) {
            return "";
        }
    }
}
