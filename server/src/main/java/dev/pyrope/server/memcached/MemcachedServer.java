package dev.pyrope.server.memcached;

import static dev.pyrope.server.memcached.FlagTable.ENGINE;
import static dev.pyrope.server.memcached.FlagTable.LISTEN;
import static dev.pyrope.server.memcached.FlagTable.PID_FILE;
import static dev.pyrope.server.memcached.FlagTable.SHUTDOWN;
import static dev.pyrope.server.memcached.FlagTable.UNIX_SOCKET;
import static dev.pyrope.server.memcached.FlagTable.VERBOSE;

import dev.pyrope.memcached.Host;
import dev.pyrope.memcached.MemcachedProtocol;
import dev.pyrope.memcached.udp.UdpFrontEnd;
import dev.pyrope.net.Endpoint;
import dev.pyrope.net.netty.NettyEndpoint;
import dev.pyrope.net.netty.Transport;
import dev.pyrope.net.netty.UdpEndpoint;
import dev.pyrope.server.startup.Hosts;
import dev.pyrope.server.startup.Log;
import dev.pyrope.server.startup.Machine;
import dev.pyrope.server.startup.PidFile;
import dev.pyrope.server.startup.Service;
import dev.pyrope.server.startup.StartFailure;
import dev.pyrope.server.startup.StopSignal;
import dev.pyrope.server.startup.Version;
import java.io.IOException;
import java.io.PrintStream;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Opens the engine, then the protocol, then the sockets, and closes them in the opposite order. */
public final class MemcachedServer implements Service {
    private final CommandLine line;
    private final Plan plan;
    private final Log log;
    private final StopSignal stop = new StopSignal();

    /** A client can be served before the calls that open the endpoints have returned. */
    private final CompletableFuture<List<Endpoint>> endpoints = new CompletableFuture<>();

    private volatile boolean hasOpenedStore;

    private MemcachedServer(CommandLine line, Plan plan, Log log) {
        this.line = line;
        this.plan = plan;
        this.log = log;
    }

    /** The server that the flags describe. It takes over the process's logging. */
    public static MemcachedServer of(CommandLine line, PrintStream out) throws StartFailure {
        Plan plan = Plan.of(line, Machine.current(), System.getProperty("user.name"), System.getenv());
        Log.Verbosity verbosity = switch (line.texts(VERBOSE).size()) {
            case 0 -> Log.Verbosity.NOTICE;
            case 1 -> Log.Verbosity.VERBOSE;
            default -> Log.Verbosity.DEBUG;
        };
        Log log = new Log(out, () -> verbosity);
        log.captureLibraries();
        return new MemcachedServer(line, plan, log);
    }

    @Override
    public void run() throws StartFailure, InterruptedException {
        // The pid file goes last, since scripts take its absence to mean that the directory is free.
        try (PidFile pidFile = new PidFile(log);
                Engine engine = Engine.open(line, plan.memory())) {
            hasOpenedStore = true;
            if (!stop.isRaised()) {
                serve(engine, pidFile);
            }
        }
    }

    @Override
    public void shutdown() {
        stop.raise();
    }

    @Override
    public boolean hasOpenedStore() {
        return hasOpenedStore;
    }

    /** The traffic of all its sockets. Waits until they are open. */
    public Endpoint.Traffic traffic() {
        Endpoint.Traffic sum = new Endpoint.Traffic(0, 0, 0, 0, 0);
        for (Endpoint endpoint : endpoints.join()) {
            Endpoint.Traffic more = endpoint.traffic();
            sum = new Endpoint.Traffic(
                    sum.open() + more.open(),
                    sum.accepted() + more.accepted(),
                    sum.refused() + more.refused(),
                    sum.bytesReceived() + more.bytesReceived(),
                    sum.bytesSent() + more.bytesSent());
        }
        return sum;
    }

    private void serve(Engine engine, PidFile pidFile) throws StartFailure, InterruptedException {
        try (MemcachedProtocol protocol = newProtocol(engine);
                Endpoint streams = listen(protocol);
                Endpoint datagrams = listenOnUdp(protocol)) {
            endpoints.complete(datagrams == null ? List.of(streams) : List.of(streams, datagrams));
            announce(engine, streams);
            if (line.has(PID_FILE)) {
                pidFile.write(Path.of(line.get(PID_FILE)));
            }
            log.notice("Ready to accept connections on " + places(streams, datagrams));
            Daemon.reportReady();
            stop.await();
            log.notice("Stopping");
        }
    }

    private MemcachedProtocol newProtocol(Engine engine) throws StartFailure {
        try {
            return new MemcachedProtocol(engine.backend(), plan.settings(), new Surroundings());
        } catch (IllegalStateException newerFormat) {
            throw new StartFailure(newerFormat);
        }
    }

    private Endpoint listen(MemcachedProtocol protocol) throws StartFailure {
        try {
            return NettyEndpoint.open(protocol, plan.sockets().listeners(), plan, Transport.AUTO, plan.threads());
        } catch (IOException failure) {
            throw new StartFailure(failure);
        }
    }

    private @Nullable Endpoint listenOnUdp(MemcachedProtocol protocol) throws StartFailure {
        if (plan.sockets().udp().isEmpty()) {
            return null;
        }
        try {
            return UdpEndpoint.open(
                    () -> new UdpFrontEnd(protocol), plan.sockets().udp());
        } catch (IOException | RuntimeException failure) {
            // A TCP client's stats may be waiting for the endpoints, and would keep its loop from closing.
            endpoints.complete(List.of());
            throw new StartFailure(failure);
        }
    }

    private void announce(Engine engine, Endpoint streams) {
        log.notice(Version.banner()
                + ", engine " + line.get(ENGINE)
                + ", memory " + (plan.memory() >> 20) + "mb"
                + ", transport " + streams.transport()
                + ", threads " + plan.threads());
        engine.announcement().accept(log);
        plan.warnings().forEach(log::warning);
    }

    private String places(Endpoint streams, @Nullable Endpoint datagrams) {
        List<String> places = new ArrayList<>();
        for (SocketAddress address : streams.addresses()) {
            places.add(Hosts.describe(address) + (isSecured(address) ? " (TLS)" : ""));
        }
        if (datagrams != null) {
            datagrams.addresses().forEach(address -> places.add(Hosts.describe(address) + " (UDP)"));
        }
        boolean isLoopbackByDefault = !line.has(LISTEN) && !line.has(UNIX_SOCKET);
        return String.join(", ", places) + (isLoopbackByDefault ? "; other machines and containers need -l" : "");
    }

    /** A wildcard may be bound as that of the other family. */
    private boolean isSecured(SocketAddress bound) {
        return bound instanceof InetSocketAddress tcp
                && plan.sockets().tls().stream()
                        .anyMatch(wanted -> wanted.equals(tcp)
                                || (wanted.getPort() == tcp.getPort()
                                        && wanted.getAddress().isAnyLocalAddress()));
    }

    private final class Surroundings implements Host {
        private final Map<String, String> stats = Map.of("pyrope_version", Version.number());

        @Override
        public Endpoint.Traffic traffic() {
            return MemcachedServer.this.traffic();
        }

        @Override
        public int threads() {
            return plan.threads();
        }

        @Override
        public int maxConnections() {
            return plan.maxConnections();
        }

        @Override
        public Map<String, String> stats() {
            return stats;
        }

        @Override
        public boolean allowsShutdown() {
            return line.has(SHUTDOWN);
        }

        @Override
        public void shutDown() {
            stop.raise();
        }
    }
}
