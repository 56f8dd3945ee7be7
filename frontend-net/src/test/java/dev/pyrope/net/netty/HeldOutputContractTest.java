package dev.pyrope.net.netty;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.net.Connection;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class HeldOutputContractTest extends EndpointFixture {
    @Test
    void nothingOvertakesAHoldNotEvenTheEndOfTheConnection() throws Exception {
        Client client = connect();
        client.send("e one\nh\ne two\nh\nq\n");
        CompletableFuture<Void> first = protocol.holds.take();
        protocol.holds.take().complete(null);
        await(() -> protocol.requests.get() == 5);
        Connection connection = protocol.accepted.take();
        limits.idleSeconds = 100;
        passSeconds(101);
        assertThat(endpoint.traffic().bytesSent()).isZero();
        assertThat(connection.pendingOutput()).isEqualTo(12);

        first.complete(null);

        assertThat(client.read()).isEqualTo("one");
        assertThat(client.read()).isEqualTo("two");
        assertThat(client.read()).isEqualTo("bye");
        assertThat(client.read()).isNull();
    }

    @Test
    void theHandlerStopsWhileMuchIsHeld() throws Exception {
        Client client = connect();
        client.send("h\n" + "f 1000000\n".repeat(10));
        client.socket.shutdownOutput();
        CompletableFuture<Void> hold = protocol.holds.take();
        await(() -> protocol.requests.get() == 2);
        letTheLoopRun();
        assertThat(protocol.requests).hasValue(2);

        hold.complete(null);

        for (int i = 0; i < 10; i++) {
            assertThat(client.read()).hasSize(1_000_000);
        }
        assertThat(client.read()).isNull();
    }

    @Test
    void aFailedHoldReplacesItsOutputAndAllThatFollows() throws Exception {
        Client client = connect();
        client.send("e kept\nh\ne dropped\nh\ne dropped too\n");
        CompletableFuture<Void> first = protocol.holds.take();
        protocol.holds.take().completeExceptionally(new IllegalStateException("no luck"));
        await(() -> protocol.requests.get() == 5);

        first.complete(null);

        assertThat(client.read()).isEqualTo("kept");
        assertThat(client.read()).isEqualTo("no luck");
        assertThat(client.read()).isNull();
    }
}
