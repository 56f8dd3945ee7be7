package dev.pyrope.server;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.pyrope.server.memcached.CommandLine;
import dev.pyrope.server.memcached.MemcachedServer;
import dev.pyrope.server.startup.Service;
import dev.pyrope.server.startup.StartFailure;
import java.io.IOException;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;

/**
 * Starts, uses and stops the named command's server in a scratch directory, twice, so that the second start is a recovery. The launcher has
 * the JVM archive the classes that this loads, and later starts map them in.
 */
final class Rehearsal {
    private static final String REDIS_REQUESTS =
            "*2\r\n$3\r\nGET\r\n$1\r\na\r\nSET a 1\r\nMSET b 2 c 3\r\nINFO\r\nSHUTDOWN\r\n";
    private static final String MEMCACHED_REQUESTS =
            "get a b\r\nset a 0 0 1\r\n1\r\nincr a 1\r\nmg a v\r\ndelete a\r\nstats\r\nshutdown\r\n";
    private static final long PATIENCE_SECONDS = 20;

    private Rehearsal() {}

    public static void main(String[] arguments) throws IOException {
        Path directory = Files.createTempDirectory("pyrope");
        int status = 0;
        try {
            rehearse(arguments[0], directory);
            rehearse(arguments[0], directory);
        } catch (StartFailure | InterruptedException | ExecutionException | TimeoutException failure) {
            System.err.println("pyrope: the rehearsal failed: " + failure);
            status = 1;
        } finally {
            try (Stream<Path> files = Files.walk(directory)) {
                for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                    Files.deleteIfExists(file);
                }
            }
        }
        System.exit(status);
    }

    private static void rehearse(String command, Path directory)
            throws StartFailure, InterruptedException, ExecutionException, TimeoutException {
        Path socket = directory.resolve("socket");
        if (command.equals("memcached")) {
            for (List<String> engine :
                    List.of(List.of("--engine=cuckoo"), List.of("--engine=log", "--dir=" + directory))) {
                List<String> flags = new ArrayList<>(List.of("-A", "-t1", "-s" + socket));
                flags.addAll(engine);
                MemcachedServer server = MemcachedServer.of(CommandLine.parse(flags), System.out);
                use(server, server::traffic, socket, MEMCACHED_REQUESTS);
            }
        } else {
            Server server = Server.of(
                    List.of(
                            "--dir=" + directory,
                            "--unixsocket=" + socket,
                            "--port=0",
                            "--memory=64m",
                            "--io-threads=1"),
                    System.out);
            use(server, server::endpoint, socket, REDIS_REQUESTS);
        }
    }

    private static void use(Service server, Runnable awaitListening, Path socket, String requests)
            throws InterruptedException, ExecutionException, TimeoutException {
        FutureTask<?> serving = new FutureTask<>(() -> {
            server.run();
            return null;
        });
        FutureTask<?> asking = new FutureTask<>(() -> {
            awaitListening.run();
            try (SocketChannel client = SocketChannel.open(UnixDomainSocketAddress.of(socket))) {
                client.write(ByteBuffer.wrap(requests.getBytes(US_ASCII)));
                return Channels.newInputStream(client).readAllBytes();
            }
        });
        new Thread(serving).start();
        new Thread(asking).start();
        serving.get(PATIENCE_SECONDS, TimeUnit.SECONDS);
    }
}
