package dev.pyrope.resp.access;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.net.Connection;
import dev.pyrope.net.Endpoint;
import dev.pyrope.net.Handler;
import dev.pyrope.net.Listeners;
import dev.pyrope.net.Protocol;
import dev.pyrope.net.netty.NettyEndpoint;
import dev.pyrope.net.netty.Transport;
import dev.pyrope.resp.RespClient;
import dev.pyrope.resp.ServerFixture;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The connections are on loopback, and only claim to come from an address that is reserved for examples. */
class ProtectedModeTest extends ServerFixture {
    @Test
    void anotherMachineIsRefusedUntilThereIsAPasswordOrTheModeIsOff() throws IOException {
        InetSocketAddress peer =
                new InetSocketAddress(InetAddress.getByAddress(new byte[] {(byte) 192, 0, 2, 1}), 50_000);
        List<InetSocketAddress> loopback = List.of(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
        try (Endpoint outside = NettyEndpoint.open(
                new Disguise(server.protocol(), peer),
                new Listeners(loopback, null, 0, 16),
                server,
                Transport.AUTO,
                1)) {
            int port = ((InetSocketAddress) outside.addresses().get(0)).getPort();
            try (RespClient stranger = new RespClient(port)) {
                assertThat(stranger.readToEnd()).startsWith("-DENIED Redis is running in protected mode");
            }
            assertThat(reply(port, "SET a 1")).startsWith("-DENIED");
            assertThat(client.call("EXISTS", "a")).isEqualTo(":0");

            client.call("CONFIG", "SET", "requirepass", "secret");
            assertThat(reply(port, "PING")).startsWith("-NOAUTH");
            client.call("ACL", "SETUSER", "default", "nopass");
            assertThat(reply(port, "PING")).startsWith("-DENIED");
            client.call("CONFIG", "SET", "protected-mode", "no");
            assertThat(reply(port, "PING")).isEqualTo("+PONG");
        }
    }

    private static String reply(int port, String request) throws IOException {
        try (RespClient stranger = new RespClient(port)) {
            return stranger.pipeline(request).get(0);
        }
    }

    private record Disguise(Protocol protocol, InetSocketAddress peer) implements Protocol {
        @Override
        public Loop openLoop() {
            Loop loop = protocol.openLoop();
            return new Loop() {
                @Override
                public Handler accept(Connection real) {
                    return loop.accept((Connection) Proxy.newProxyInstance(
                            Connection.class.getClassLoader(),
                            new Class<?>[] {Connection.class},
                            (proxy, method, arguments) ->
                                    method.getName().equals("remoteAddress") ? peer : method.invoke(real, arguments)));
                }

                @Override
                public void close() {
                    loop.close();
                }
            };
        }

        @Override
        public byte[] refusal() {
            return protocol.refusal();
        }
    }
}
