package dev.pyrope.net.netty;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.pyrope.net.Limits;
import dev.pyrope.net.Listeners;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** Runs each test against an endpoint of one loop on every driver, and then checks the promises made to protocols. */
@ParameterizedClass
@EnumSource(Driver.class)
@Timeout(60)
abstract class EndpointFixture {
    static final InetSocketAddress ANY_PORT = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);

    @Parameter
    Driver driver;

    final LineProtocol protocol = new LineProtocol();
    final AdjustableLimits limits = new AdjustableLimits();
    NettyEndpoint endpoint;

    private final List<AutoCloseable> opened = new ArrayList<>();
    private final ExecutorService threads = Executors.newCachedThreadPool();

    @BeforeEach
    void openEndpoint() throws IOException {
        assumeTrue(driver.obstacle() == null, () -> driver + " is unavailable: " + driver.obstacle());
        endpoint = open(new Listeners(List.of(ANY_PORT), null, 0, 511), 1);
    }

    @AfterEach
    void closeAll() throws Exception {
        for (AutoCloseable resource : opened) {
            resource.close();
        }
        threads.shutdownNow();
        assertThat(protocol.brokenPromises).isEmpty();
        assertThat(protocol.openHandlers).hasValue(0);
        assertThat(protocol.openLoops).hasValue(0);
    }

    NettyEndpoint open(Listeners listeners, int loops) throws IOException {
        return closeLater(NettyEndpoint.open(protocol, listeners, limits, List.of(driver), loops));
    }

    Client connect() throws IOException {
        return closeLater(new Client(endpoint.addresses().get(0)));
    }

    <T extends AutoCloseable> T closeLater(T resource) {
        opened.add(resource);
        return resource;
    }

    <T> Future<T> inBackground(Callable<T> work) {
        return threads.submit(work);
    }

    Future<?> sendInBackground(Client client, String text) {
        return inBackground(() -> {
            client.send(text);
            return null;
        });
    }

    void passSeconds(int seconds) {
        for (int second = 0; second < seconds; second++) {
            endpoint.onEachLoop(Loop::tick);
        }
    }

    /** Returns once the loop has gone round often enough to have done whatever it could do. */
    void letTheLoopRun() throws IOException {
        try (Client client = new Client(endpoint.addresses().get(0))) {
            for (int round = 0; round < 300; round++) {
                assertThat(client.call("e round")).isEqualTo("round");
                protocol.requests.decrementAndGet();
            }
        }
    }

    static void await(BooleanSupplier condition) throws InterruptedException {
        while (!condition.getAsBoolean()) {
            Thread.sleep(1);
        }
    }

    static final class AdjustableLimits implements Limits {
        volatile int maxConnections = 10_000;
        volatile long maxInput = 1 << 30;
        volatile long idleSeconds;
        volatile int connectionsTogether = 1;
        volatile long maxReadAhead = Limits.super.maxReadAhead();
        volatile long maxTotalReadAhead = Limits.super.maxTotalReadAhead();

        @Override
        public int maxConnections() {
            return maxConnections;
        }

        @Override
        public long maxInput() {
            return maxInput;
        }

        @Override
        public long idleSeconds() {
            return idleSeconds;
        }

        @Override
        public int connectionsTogether() {
            return connectionsTogether;
        }

        @Override
        public int keepAliveSeconds() {
            return 300;
        }

        @Override
        public long maxReadAhead() {
            return maxReadAhead;
        }

        @Override
        public long maxTotalReadAhead() {
            return maxTotalReadAhead;
        }
    }
}
