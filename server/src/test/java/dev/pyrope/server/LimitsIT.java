package dev.pyrope.server;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.pyrope.server.startup.Machine;
import java.io.IOException;
import java.net.Socket;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import redis.clients.jedis.Jedis;
import redis.clients.jedis.Pipeline;
import redis.clients.jedis.Response;

/** The documented limits, with the launcher's own JVM flags. */
class LimitsIT extends ServerFixture {
    private static final int MB = 1 << 20;

    @Test
    void aMillionCommandsWrittenBeforeAnyIsReadComplete() throws Exception {
        serve();
        Jedis jedis = jedis();
        String value = "v".repeat(64);
        jedis.set("key", value);
        Pipeline pipeline = jedis.pipelined();
        for (int i = 0; i < 500_000; i++) {
            pipeline.get("key");
            pipeline.incr("counter");
        }
        Response<String> last = pipeline.get("counter");

        pipeline.sync();

        assertThat(last.get()).isEqualTo("500000");
    }

    @Test
    void aValueOf512MegabytesComesBackWhole() throws Exception {
        assumeTrue(Machine.current().memory() >= 6L << 30, "needs 6 GB of memory");
        serve();
        Socket socket = connect();
        byte[] block = new byte[MB];
        new Random(1).nextBytes(block);

        send(socket, "*3\r\n$3\r\nSET\r\n$1\r\nk\r\n$536870912\r\n");
        for (int i = 0; i < 512; i++) {
            block[0] = (byte) i;
            socket.getOutputStream().write(block);
        }
        send(socket, "\r\nGET k\r\n");

        expect(socket, "+OK\r\n$536870912\r\n");
        for (int i = 0; i < 512; i++) {
            block[0] = (byte) i;
            assertThat(Arrays.mismatch(socket.getInputStream().readNBytes(MB), block))
                    .isEqualTo(-1);
        }
        expect(socket, "\r\n");
    }

    @Test
    void clientsThatNeverReadOrOverfillTheHeapHarmOnlyThemselves() throws Exception {
        environment.put("PYROPE_JAVA_OPTS", "-Xmx64m");
        serve("--io-threads", "1");
        Jedis jedis = jedis();
        jedis.set("large", "v".repeat(MB));
        Socket deaf = connect();
        send(deaf, "GET large\r\n".repeat(100_000));

        Socket glutton = connect();
        send(glutton, "*3\r\n$3\r\nSET\r\n$1\r\nk\r\n$536870912\r\n" + "x".repeat(64 * MB));

        assertThat(glutton.getInputStream()).asString(US_ASCII).contains("no memory left for this connection");
        assertThat(jedis.get("large")).hasSize(MB);
        for (int i = 0; i < 20; i++) {
            expect(deaf, "$1048576\r\n" + "v".repeat(MB) + "\r\n");
        }
    }

    @Test
    void aFullServerRefusesWritesAndStillReadsAndDeletes() throws Exception {
        serve("--memory", "16mb", "--appendonly", "no", "--save", "");
        Jedis jedis = jedis();
        String value = "v".repeat(10_000);

        assertThatThrownBy(() -> {
                    for (int i = 0; i < 2000; i++) {
                        jedis.set("key" + i, value);
                    }
                })
                .hasMessageStartingWith("OOM");

        assertThat(jedis.get("key0")).isEqualTo(value);
        assertThat(jedis.del("key0")).isOne();
    }

    @Test
    void tenThousandClientsAreServedAndTheNextIsRefused() throws Exception {
        assumeTrue(Machine.current().openFiles() > 11_000, "needs a limit of 11,000 open files");
        // Heap and direct memory together come to under 10 KB for each connection.
        environment.put("PYROPE_JAVA_OPTS", "-Xmx64m -XX:MaxDirectMemorySize=32m");
        serve("--io-threads", "2");
        List<Socket> sockets = new ArrayList<>();
        for (int i = 0; i < 10_000; i++) {
            sockets.add(connect());
            send(sockets.get(i), "PING\r\n");
            expect(sockets.get(i), "+PONG\r\n");
        }

        expect(connect(), "-ERR max number of clients reached\r\n");
        for (Socket socket : sockets) {
            send(socket, "ECHO hi\r\n");
        }
        for (Socket socket : sockets) {
            expect(socket, "$2\r\nhi\r\n");
        }
    }

    private static void send(Socket socket, String text) throws IOException {
        socket.getOutputStream().write(text.getBytes(US_ASCII));
    }

    private static void expect(Socket socket, String text) throws IOException {
        assertThat(new String(socket.getInputStream().readNBytes(text.length()), US_ASCII))
                .isEqualTo(text);
    }
}
