package dev.pyrope.memcached;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.List;

/** A memcached of the version that Pyrope follows, on a loopback port. */
final class RealMemcached implements AutoCloseable {
    private final int port;
    private final Process process;

    /** Skips the test where there is no such server. */
    RealMemcached() throws IOException {
        assumeTrue(installedVersion().equals("memcached 1.6.18"), "memcached 1.6.18 is not installed");
        try (ServerSocket probe = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = probe.getLocalPort();
        }
        // A counter that one of its background threads is looking at would be copied, and so not padded.
        String options = "no_lru_maintainer,no_lru_crawler";
        String user = System.getProperty("user.name");
        process = new ProcessBuilder(
                        List.of("memcached", "-u", user, "-l", "127.0.0.1", "-U", "0", "-p", "" + port, "-o", options))
                .redirectErrorStream(true)
                .start();
    }

    Wire connect() throws IOException, InterruptedException {
        while (true) {
            try {
                return new Wire(port);
            } catch (ConnectException notYet) {
                if (!process.isAlive()) {
                    throw new IOException(new String(process.getInputStream().readAllBytes(), UTF_8), notYet);
                }
                Thread.sleep(10);
            }
        }
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }

    private static String installedVersion() {
        try {
            Process asked = new ProcessBuilder("memcached", "-V").start();
            return new String(asked.getInputStream().readAllBytes(), UTF_8).strip();
        } catch (IOException missing) {
            return "";
        }
    }
}
