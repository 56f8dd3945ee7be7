package dev.pyrope.net.netty;

import static dev.pyrope.net.netty.EndpointFixture.ANY_PORT;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import dev.pyrope.net.DatagramHandler;
import dev.pyrope.net.DatagramPort;
import dev.pyrope.net.Endpoint;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class UdpEndpointTest {
    private final BlockingQueue<DatagramPort> ports = new LinkedBlockingQueue<>();
    private final List<String> events = new CopyOnWriteArrayList<>();
    private Endpoint endpoint;
    private DatagramSocket client;

    @BeforeEach
    void open() throws IOException {
        endpoint = UdpEndpoint.open(Echo::new, List.of(ANY_PORT));
        client = new DatagramSocket(ANY_PORT);
        client.setSoTimeout(60_000);
        client.connect(endpoint.addresses().get(0));
    }

    @AfterEach
    void close() {
        client.close();
        endpoint.close();
    }

    @Test
    void datagramsOfEverySizeArriveWholeAndAreCounted() throws Exception {
        for (String text : List.of("a", "x".repeat(9000))) {
            assertThat(call(text)).isEqualTo(text);
        }

        assertThat(endpoint.traffic()).isEqualTo(new Endpoint.Traffic(0, 0, 0, 9001, 9001));
        assertThat(ports.take().address()).isEqualTo(endpoint.addresses().get(0));
    }

    @Test
    void neitherAFailingHandlerNorADatagramThatCannotBeSentStopsTheEndpoint() throws Exception {
        send("throw");
        send("oversize");

        assertThat(call("next")).isEqualTo("next");
    }

    @Test
    void anotherThreadCanSendThroughATask() throws Exception {
        assertThat(call("hello")).isEqualTo("hello");
        DatagramPort port = ports.take();

        port.execute(() ->
                port.send("a push".getBytes(ISO_8859_1), 2, 4, (InetSocketAddress) client.getLocalSocketAddress()));

        assertThat(receive()).isEqualTo("push");
    }

    @Test
    void closingTellsTheHandlerOnceAndFreesThePort() throws Exception {
        assertThat(call("hello")).isEqualTo("hello");
        DatagramPort port = ports.take();

        endpoint.close();
        endpoint.close();
        port.execute(() -> events.add("a task"));

        assertThat(events).containsExactly("closed on its thread");
        endpoint = UdpEndpoint.open(Echo::new, List.of(port.address()));
        assertThat(call("again")).isEqualTo("again");
    }

    @Test
    void aTakenPortIsOneLineAndClosesTheHandler() {
        InetSocketAddress taken = (InetSocketAddress) endpoint.addresses().get(0);

        assertThatIOException()
                .isThrownBy(() -> UdpEndpoint.open(Echo::new, List.of(ANY_PORT, taken)))
                .withMessage("can't listen on UDP 127.0.0.1:" + taken.getPort() + ": Address already in use");
        assertThat(events).containsExactly("closed on its thread");
    }

    private String call(String text) throws IOException {
        send(text);
        return receive();
    }

    private void send(String text) throws IOException {
        client.send(new DatagramPacket(text.getBytes(ISO_8859_1), text.length()));
    }

    private String receive() throws IOException {
        DatagramPacket packet = new DatagramPacket(new byte[1 << 16], 1 << 16);
        client.receive(packet);
        return new String(packet.getData(), 0, packet.getLength(), ISO_8859_1);
    }

    private final class Echo implements DatagramHandler {
        private final Thread thread = Thread.currentThread();

        @Override
        public void onDatagram(byte[] bytes, int length, InetSocketAddress sender, DatagramPort port) {
            ports.add(port);
            switch (new String(bytes, 0, length, ISO_8859_1)) {
                case "throw" -> throw new IllegalStateException("thrown on request");
                case "oversize" -> port.send(new byte[1 << 17], 0, 1 << 17, sender);
                default -> port.send(bytes, 0, length, sender);
            }
        }

        @Override
        public void onClose() {
            events.add(Thread.currentThread().equals(thread) ? "closed on its thread" : "closed elsewhere");
        }
    }
}
