package dev.pyrope.memcached;

import dev.pyrope.Store;
import dev.pyrope.net.Endpoint;
import dev.pyrope.net.Limits;
import dev.pyrope.net.Listeners;
import dev.pyrope.net.netty.NettyEndpoint;
import dev.pyrope.net.netty.Transport;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;

/** The protocol over a real store, on a loopback port, with a clock that moves only when a test moves it. */
final class TestServer implements AutoCloseable, Host, Limits, InstantSource {
    static final long START_MILLIS = 1_800_000_000_500L;

    final AtomicLong clock;
    final Store store;
    final MemcachedProtocol protocol;
    volatile boolean allowsShutdown;
    volatile boolean isShutDown;

    private final int loops;
    private final Endpoint endpoint;
    private final List<Wire> clients = new ArrayList<>();

    TestServer(Settings settings) throws IOException {
        this(Store.builder().memory(128 << 20), StoreBackend::new, settings, 2, START_MILLIS);
    }

    /** With one event loop, so that a client that stalled it would stall all. */
    TestServer(Store.Builder builder, long now) throws IOException {
        this(builder, StoreBackend::new, Settings.DEFAULTS, 1, now);
    }

    TestServer(Store.Builder builder, Function<Store, Backend> backend, Settings settings, int loops, long now)
            throws IOException {
        this.loops = loops;
        clock = new AtomicLong(now);
        store = builder.clock(this).open();
        protocol = new MemcachedProtocol(backend.apply(store), settings, this);
        List<InetSocketAddress> loopback = List.of(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
        endpoint = NettyEndpoint.open(protocol, new Listeners(loopback, null, 0, 128), this, Transport.AUTO, loops);
    }

    /** A client that is closed with the server. */
    Wire connect() throws IOException {
        Wire client = new Wire(((InetSocketAddress) endpoint.addresses().get(0)).getPort());
        clients.add(client);
        return client;
    }

    @Override
    public void close() throws IOException {
        for (Wire client : clients) {
            client.close();
        }
        endpoint.close();
        try (store) {
            protocol.close();
        }
    }

    @Override
    public long millis() {
        return clock.get();
    }

    @Override
    public Instant instant() {
        return Instant.ofEpochMilli(millis());
    }

    @Override
    public Endpoint.Traffic traffic() {
        return endpoint.traffic();
    }

    @Override
    public int threads() {
        return loops;
    }

    @Override
    public boolean allowsShutdown() {
        return allowsShutdown;
    }

    @Override
    public void shutDown() {
        isShutDown = true;
    }

    @Override
    public int maxConnections() {
        return 100;
    }

    /** Little more than an item, so that a request which is collected when it should be streamed fails its test. */
    @Override
    public long maxInput() {
        return Settings.DEFAULTS.maxItemSize() + (128L << 10);
    }

    @Override
    public long idleSeconds() {
        return 0;
    }

    @Override
    public int keepAliveSeconds() {
        return 0;
    }
}
