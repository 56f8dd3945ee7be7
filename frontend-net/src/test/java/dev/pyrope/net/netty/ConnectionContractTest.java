package dev.pyrope.net.netty;

import static dev.pyrope.net.netty.LineProtocol.reply;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.net.Connection;
import dev.pyrope.net.Endpoint;
import dev.pyrope.net.Output;
import java.net.StandardSocketOptions;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Future;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;

class ConnectionContractTest extends EndpointFixture {
    @Test
    void answersAndCountsTraffic() throws Exception {
        Client client = connect();
        assertThat(client.call("e hello")).isEqualTo("hello");
        assertThat(endpoint.traffic()).isEqualTo(new Endpoint.Traffic(1, 1, 0, 8, 6));

        Connection connection = protocol.accepted.take();
        assertThat(connection.localAddress()).isEqualTo(client.socket.getRemoteAddress());
        assertThat(connection.remoteAddress()).isEqualTo(client.socket.getLocalAddress());
    }

    @Test
    void repliesKeepTheirOrderHoweverRequestsAreSplitSizedOrSuspended() throws Exception {
        long seed = Long.getLong("seed", System.nanoTime());
        System.out.println("ConnectionContractTest seed " + seed);
        Random random = new Random(seed);
        limits.maxReadAhead = 1L << random.nextInt(12, 22);
        StringBuilder requests = new StringBuilder();
        List<String> replies = new ArrayList<>();
        for (int i = 0; i < 2000; i++) {
            int length = random.nextInt(1 << random.nextInt(random.nextInt(10) == 0 ? 21 : 10));
            switch (random.nextInt(10)) {
                case 0 -> {
                    requests.append("s\n");
                    replies.add("resumed");
                }
                case 1, 2, 3 -> {
                    requests.append("f ").append(length).append('\n');
                    replies.add("x".repeat(length));
                }
                default -> {
                    replies.add(i + "y".repeat(length));
                    requests.append("e ").append(replies.get(i)).append('\n');
                }
            }
        }
        Client client = connect();
        client.socket.setOption(StandardSocketOptions.TCP_NODELAY, true);
        Future<?> worker = inBackground(() -> {
            while (true) {
                protocol.suspended.take().resume(output -> reply(output, "resumed"));
            }
        });
        Future<?> sender = inBackground(() -> {
            for (int at = 0, end; at < requests.length(); at = end) {
                end = Math.min(requests.length(), at + 1 + random.nextInt(1 << random.nextInt(18)));
                client.send(requests.substring(at, end));
            }
            return client.socket.shutdownOutput();
        });

        for (String reply : replies) {
            assertThat(client.read()).isEqualTo(reply);
        }
        assertThat(client.read()).isNull();
        sender.get();
        worker.cancel(true);
    }

    @Test
    void aLargeRequestArrivesWholeAndLeavesNoBuffer() throws Exception {
        byte[] body = new byte[24 << 20];
        new Random(1).nextBytes(body);
        CRC32 checksum = new CRC32();
        checksum.update(body);
        Client client = connect();

        client.send("b " + body.length + "\n");
        client.send(body);

        assertThat(client.read()).isEqualTo(Long.toString(checksum.getValue()));
        assertThat(client.call("e next")).isEqualTo("next");
        assertThat(protocol.accepted.take().pendingInput()).isZero();
    }

    @Test
    void aWorkersReplyTakesItsPlaceInThePipeline() throws Exception {
        Client client = connect();
        client.send("e before\ns\ne after\n");
        Connection connection = protocol.suspended.take();
        assertThat(client.read()).isEqualTo("before");
        client.send("e later\n");
        letTheLoopRun();
        assertThat(protocol.requests).hasValue(2);

        Output built = new Output();
        reply(built, "w".repeat(1 << 20));
        connection.resume(output -> output.takeFrom(built));

        assertThat(client.read()).isEqualTo("w".repeat(1 << 20));
        assertThat(client.read()).isEqualTo("after");
        assertThat(client.read()).isEqualTo("later");
    }

    @Test
    void aResumingTaskMaySuspendAgain() throws Exception {
        Client client = connect();
        client.send("s\ne after\n");
        Connection connection = protocol.suspended.take();

        connection.resume(output -> connection.suspend());
        connection.execute(output -> reply(output, "still waiting"));
        connection.resume();

        assertThat(client.read()).isEqualTo("still waiting");
        assertThat(client.read()).isEqualTo("after");
    }

    @Test
    void unpromptedWritesFollowALargeReplyInOrder() throws Exception {
        Client client = connect();
        client.send("f 16000000\n");
        Connection connection = protocol.accepted.take();
        await(() -> protocol.requests.get() == 1);

        for (int i = 0; i < 100; i++) {
            String message = "push " + i;
            connection.execute(output -> reply(output, message));
        }

        assertThat(client.read()).isEqualTo("x".repeat(16_000_000));
        for (int i = 0; i < 100; i++) {
            assertThat(client.read()).isEqualTo("push " + i);
        }
    }

    @Test
    void closingAfterFlushDeliversEverythingThoughTheClientKeepsSending() throws Exception {
        Client client = connect();
        client.send("f 8000000\nq\n" + "e ignored\n".repeat(500_000));

        assertThat(client.read()).hasSize(8_000_000);
        assertThat(client.read()).isEqualTo("bye");
        assertThat(client.read()).isNull();
        assertThat(protocol.openHandlers).hasValue(0);
    }

    @Test
    void anotherThreadCanCloseASuspendedConnection() throws Exception {
        Client client = connect();
        client.send("s\n");
        Connection connection = protocol.suspended.take();

        connection.close();
        connection.resume(output -> protocol.brokenPromises.add("no task runs after a close"));

        assertThat(client.read()).isNull();
        assertThat(protocol.openHandlers).hasValue(0);
    }

    @Test
    void aConnectionIsHarmlessOnceTheEndpointHasClosed() throws Exception {
        Client client = connect();
        client.send("s\n");
        Connection connection = protocol.suspended.take();

        endpoint.close();
        connection.resume();
        connection.close();

        assertThat(client.read()).isNull();
        assertThat(connection.pendingOutput()).isZero();
    }

    @Test
    void aClientThatHalfClosesGetsAllItsReplies() throws Exception {
        Client client = connect();
        client.send("f 100000\n".repeat(200) + "s\ne last\ne unfinished");
        client.socket.shutdownOutput();

        for (int i = 0; i < 200; i++) {
            assertThat(client.read()).hasSize(100_000);
        }
        protocol.suspended.take().resume();
        assertThat(client.read()).isEqualTo("last");
        assertThat(client.read()).isNull();
    }

    @Test
    void clientsThatVanishAreClosed() throws Exception {
        for (String request : List.of("", "e unfinished", "f 1000000\n".repeat(100))) {
            for (int linger : new int[] {-1, 0}) {
                try (Client client = connect()) {
                    assertThat(client.call("e here")).isEqualTo("here");
                    client.send(request);
                    client.socket.setOption(StandardSocketOptions.SO_LINGER, linger);
                }
            }
        }
        await(() -> protocol.openHandlers.get() == 0);
        assertThat(endpoint.traffic().open()).isZero();
    }

    @Test
    void aFailingHandlerCostsOnlyItsOwnConnection() throws Exception {
        Client bystander = connect();
        Client thrower = connect();
        Client glutton = connect();

        assertThat(thrower.call("t")).isEqualTo("aborted: internal error");
        assertThat(glutton.call("o")).isEqualTo("aborted: the server has no memory left for this connection");

        assertThat(thrower.read()).isNull();
        assertThat(glutton.read()).isNull();
        assertThat(bystander.call("e fine")).isEqualTo("fine");
    }
}
