package dev.pyrope.net.netty;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.net.Connection;
import java.nio.ByteBuffer;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class FeedContractTest extends EndpointFixture {
    @Test
    void anEndlessFeedGoesAtTheClientsPace() throws Exception {
        Client client = connect();
        Connection connection = protocol.accepted.take();
        byte[] line = ("x".repeat(100_000) + "\n").getBytes(ISO_8859_1);
        AtomicInteger batches = new AtomicInteger();
        connection.pull((output, uncopied) -> {
            LineProtocol.reply(output, "batch " + batches.getAndIncrement());
            uncopied.accept(ByteBuffer.wrap(line));
            return true;
        });

        await(() -> connection.pendingOutput() > 0);
        letTheLoopRun();
        assertThat(connection.pendingOutput()).isLessThan(3L * line.length);

        int written = batches.get();
        for (int batch = 0; batch < written + 10; batch++) {
            assertThat(client.read()).isEqualTo("batch " + batch);
            assertThat(client.read()).hasSize(100_000);
        }
    }

    @Test
    void aFeedServesAWaitingClientUntilItHangsUp() throws Exception {
        Client client = connect();
        client.send("s\ne never\n");
        Connection connection = protocol.suspended.take();
        connection.execute(output -> connection.suspendWhileConnected());
        connection.pull((output, uncopied) -> {
            LineProtocol.reply(output, "fed");
            return false;
        });

        assertThat(client.read()).isEqualTo("fed");
        client.socket.shutdownOutput();
        assertThat(client.read()).isNull();
    }

    @Test
    void aFeedDoesNotOvertakeAHold() throws Exception {
        Client client = connect();
        client.send("e held\nh\n");
        CompletableFuture<Void> hold = protocol.holds.take();
        CompletableFuture<Void> fed = new CompletableFuture<>();
        protocol.accepted.take().pull((output, uncopied) -> {
            uncopied.accept(ByteBuffer.wrap("fed\n".getBytes(ISO_8859_1)));
            fed.complete(null);
            return false;
        });

        fed.get();
        hold.complete(null);

        assertThat(client.read()).isEqualTo("held");
        assertThat(client.read()).isEqualTo("fed");
    }
}
