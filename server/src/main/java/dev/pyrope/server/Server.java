package dev.pyrope.server;

import static dev.pyrope.server.Options.INDEX;
import static dev.pyrope.server.Options.INDEX_MAX_SIZE;
import static dev.pyrope.server.Options.INDEX_RESIZE_FREQ;
import static dev.pyrope.server.Options.INDEX_RESIZE_THRESHOLD;
import static dev.pyrope.server.Options.IO_THREADS;
import static dev.pyrope.server.Options.MEMORY;
import static dev.pyrope.server.Options.PAGE;
import static dev.pyrope.server.Options.TRANSPORT;

import dev.pyrope.Store;
import dev.pyrope.net.Endpoint;
import dev.pyrope.net.Listeners;
import dev.pyrope.net.netty.NettyEndpoint;
import dev.pyrope.resp.Host;
import dev.pyrope.resp.RespProtocol;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.LongConsumer;
import java.util.stream.Collectors;

/** Opens the store, then the protocol, then the sockets, and closes them in the opposite order. */
final class Server implements Host {
    private static final long TRIM_SECONDS = 10;

    /** Only large requests and replies make the heap grow past this. */
    private static final long USUAL_HEAP = 256L << 20;

    private final Configuration configuration;
    private final Log log;
    private final CountDownLatch stop;
    private final String version = Help.version();

    /** A client can be served before the call that opens the endpoint has returned. */
    private final CompletableFuture<Endpoint> endpoint = new CompletableFuture<>();

    Server(Configuration configuration, Log log, CountDownLatch stop) {
        this.configuration = configuration;
        this.log = log;
        this.stop = stop;
    }

    /** Serves until told to stop. Logs nothing unless the start succeeds, so that a failure is the only line. */
    void run() throws StartFailure, InterruptedException {
        Listeners listeners = Addresses.listeners(configuration);
        try (Store store = openStore();
                RespProtocol protocol = new RespProtocol(store, configuration, this);
                Endpoint opened = listen(protocol, listeners)) {
            endpoint.complete(opened);
            announce(opened, listeners);
            while (!stop.await(TRIM_SECONDS, TimeUnit.SECONDS)) {
                trimHeap();
            }
            log.notice("Stopping");
        }
    }

    @Override
    public String version() {
        return version;
    }

    @Override
    public String configFile() {
        return configuration.file();
    }

    @Override
    public Endpoint endpoint() {
        return endpoint.join();
    }

    @Override
    public void shutdown() {
        stop.countDown();
    }

    private Store openStore() throws StartFailure {
        try {
            Store.Builder builder = Store.builder()
                    .memory(configuration.get(MEMORY))
                    .indexResizeThreshold(configuration.get(INDEX_RESIZE_THRESHOLD))
                    .indexResizeInterval(Duration.ofSeconds(configuration.get(INDEX_RESIZE_FREQ)));
            ifGiven(PAGE, builder::pageSize);
            ifGiven(INDEX, builder::indexSize);
            ifGiven(INDEX_MAX_SIZE, builder::indexMaxSize);
            return builder.open();
        } catch (IllegalArgumentException invalid) {
            throw new StartFailure(invalid);
        }
    }

    private void ifGiven(Option<Long> size, LongConsumer setter) {
        if (configuration.get(size) != 0) {
            setter.accept(configuration.get(size));
        }
    }

    private Endpoint listen(RespProtocol protocol, Listeners listeners) throws StartFailure {
        try {
            return NettyEndpoint.open(
                    protocol, listeners, configuration, configuration.get(TRANSPORT), configuration.get(IO_THREADS));
        } catch (IOException failure) {
            throw new StartFailure(failure);
        }
    }

    private void announce(Endpoint opened, Listeners listeners) {
        log.notice("Pyrope " + version + " on Java " + Runtime.version().feature()
                + ": pid " + ProcessHandle.current().pid()
                + ", memory " + (configuration.get(MEMORY) >> 20) + "mb"
                + ", transport " + opened.transport()
                + ", io-threads " + configuration.get(IO_THREADS));
        log.warning("Data is held in memory only, and is lost when the server stops");
        configuration.warnings().forEach(log::warning);
        if (Addresses.reachBeyondLoopback(listeners)) {
            log.warning("There is no password, so every machine that can reach this one can read and change the data");
        }
        log.notice("Ready to accept connections on "
                + opened.addresses().stream().map(Addresses::describe).collect(Collectors.joining(", ")));
    }

    /** Ordinary commands make no garbage, so without this the memory of one huge request would never be given back. */
    private static void trimHeap() {
        Runtime runtime = Runtime.getRuntime();
        if (runtime.totalMemory() - runtime.freeMemory() > USUAL_HEAP) {
            System.gc();
        }
    }
}
