package dev.pyrope.net.netty;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import dev.pyrope.net.Listeners;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.SocketAddress;
import java.util.List;
import org.junit.jupiter.api.Test;

class MovingContractTest extends EndpointFixture {
    @Test
    void listenersMoveAllOrNoneAndConnectionsStay() throws Exception {
        Client client = connect();
        assertThat(client.call("e before")).isEqualTo("before");
        List<SocketAddress> before = endpoint.addresses();
        InetSocketAddress next;
        try (ServerSocket other = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            next = (InetSocketAddress) other.getLocalSocketAddress();
            assertThatIOException().isThrownBy(() -> endpoint.moveTo(new Listeners(List.of(next), null, 0, 16)));
        }
        assertThat(endpoint.addresses()).isEqualTo(before);
        assertThat(connect().call("e still")).isEqualTo("still");

        endpoint.moveTo(new Listeners(List.of(next), null, 0, 16));

        assertThat(endpoint.addresses()).containsExactly(next);
        assertThat(connect().call("e moved")).isEqualTo("moved");
        assertThat(client.call("e after")).isEqualTo("after");
    }
}
