package dev.pyrope.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import redis.clients.jedis.DefaultJedisClientConfig;
import redis.clients.jedis.HostAndPort;
import redis.clients.jedis.Jedis;
import redis.clients.jedis.RedisProtocol;

/** Runs bin/pyrope and other programs in a scratch directory, and ends them after each test. */
@Timeout(180)
abstract class ServerFixture {
    static final Path LAUNCHER = Path.of("../bin/pyrope").toAbsolutePath().normalize();
    static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

    /** Keeps the log of {@code pyrope memcached} the same under root, which is otherwise warned. */
    static final String AS_THIS_USER = "--user=" + System.getProperty("user.name");

    @TempDir
    Path directory;

    final Map<String, String> environment = new HashMap<>(Map.of("JAVA_HOME", System.getProperty("java.home")));
    int port;

    private final List<AutoCloseable> opened = new ArrayList<>();

    @AfterEach
    void closeAll() throws Exception {
        for (int i = opened.size() - 1; i >= 0; i--) {
            opened.get(i).close();
        }
    }

    <T extends AutoCloseable> T closeLater(T resource) {
        opened.add(resource);
        return resource;
    }

    Program run(List<String> command, String... more) throws IOException {
        return closeLater(new Program(
                directory,
                environment,
                Stream.concat(command.stream(), Stream.of(more)).toList()));
    }

    Program pyrope(String... arguments) throws IOException {
        return run(List.of(LAUNCHER.toString()), arguments);
    }

    /** Starts a server for Redis clients on a free port, and waits until it says that it is ready. */
    Program serve(String... arguments) throws IOException, InterruptedException {
        return start("server", arguments);
    }

    /** The same, for any command that serves. */
    Program start(String service, String... arguments) throws IOException, InterruptedException {
        port = freePort();
        List<String> command = new ArrayList<>(List.of(LAUNCHER.toString(), service));
        command.addAll(List.of(arguments));
        Program server = run(command, "--port", Integer.toString(port));
        while (!server.output().contains("Ready to accept connections")) {
            assertThat(server.process.isAlive()).as(server.output()).isTrue();
            Thread.sleep(20);
        }
        return server;
    }

    static int freePort() throws IOException {
        try (ServerSocket free = new ServerSocket(0, 1, LOOPBACK)) {
            return free.getLocalPort();
        }
    }

    Socket connect() throws IOException {
        Socket socket = closeLater(new Socket(LOOPBACK, port));
        socket.setSoTimeout(120_000);
        return socket;
    }

    Jedis jedis(RedisProtocol protocol) {
        return closeLater(new Jedis(
                new HostAndPort(LOOPBACK.getHostAddress(), port),
                DefaultJedisClientConfig.builder()
                        .protocol(protocol)
                        .timeoutMillis(120_000)
                        .build()));
    }

    Jedis jedis() {
        return jedis(RedisProtocol.RESP2);
    }
}
