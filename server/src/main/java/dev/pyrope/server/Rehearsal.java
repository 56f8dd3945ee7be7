package dev.pyrope.server;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;

/**
 * Starts, uses and stops a server in a scratch directory, twice, so that the second start is a recovery. The launcher has
 * the JVM archive the classes that this loads, and later starts map them in.
 */
final class Rehearsal {
    private static final String REQUESTS =
            "*2\r\n$3\r\nGET\r\n$1\r\na\r\nSET a 1\r\nMSET b 2 c 3\r\nINFO\r\nSHUTDOWN\r\n";
    private static final long PATIENCE_SECONDS = 20;

    private Rehearsal() {}

    public static void main(String[] arguments) throws IOException {
        Path directory = Files.createTempDirectory("pyrope");
        int status = 0;
        try {
            rehearse(directory);
            rehearse(directory);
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

    private static void rehearse(Path directory)
            throws StartFailure, InterruptedException, ExecutionException, TimeoutException {
        Path socket = directory.resolve("socket");
        Server server = Server.of(
                List.of("--dir=" + directory, "--unixsocket=" + socket, "--port=0", "--memory=64m", "--io-threads=1"),
                System.out);
        FutureTask<?> serving = new FutureTask<>(() -> {
            server.run();
            return null;
        });
        FutureTask<?> asking = new FutureTask<>(() -> {
            server.endpoint();
            try (SocketChannel client = SocketChannel.open(UnixDomainSocketAddress.of(socket))) {
                client.write(ByteBuffer.wrap(REQUESTS.getBytes(US_ASCII)));
                return Channels.newInputStream(client).readAllBytes();
            }
        });
        new Thread(serving).start();
        new Thread(asking).start();
        serving.get(PATIENCE_SECONDS, TimeUnit.SECONDS);
    }
}
