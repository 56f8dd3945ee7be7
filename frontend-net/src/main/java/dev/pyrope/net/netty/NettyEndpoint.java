package dev.pyrope.net.netty;

import dev.pyrope.net.Endpoint;
import dev.pyrope.net.Limits;
import dev.pyrope.net.Listeners;
import dev.pyrope.net.Protocol;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.ByteBufAllocator;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFactory;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.ServerChannel;
import io.netty.channel.group.ChannelGroup;
import io.netty.channel.group.DefaultChannelGroup;
import io.netty.util.NetUtil;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.netty.util.concurrent.EventExecutor;
import io.netty.util.concurrent.ImmediateEventExecutor;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.net.SocketAddress;
import java.net.UnixDomainSocketAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import javax.net.ssl.SSLEngine;
import org.jspecify.annotations.Nullable;

/** An {@link Endpoint} on Netty's event loops, which accept connections as well as serve them. */
public final class NettyEndpoint implements Endpoint {
    private static final System.Logger LOG = System.getLogger(NettyEndpoint.class.getName());

    private static final long CLOSE_SECONDS = 5;

    private final Driver driver;
    private final Protocol protocol;
    private final Quotas quotas;
    private final ByteBufAllocator allocator;
    private final EventLoopGroup group;
    private final List<Loop> loops = new CopyOnWriteArrayList<>();
    private final List<Channel> listeners = new ArrayList<>();

    /** The listeners that {@link #moveTo} replaces, by the addresses that were asked for. */
    private final Map<Port, Channel> ports = new LinkedHashMap<>();

    private final Placement placement;
    private final Doorbells doorbells;
    private final ChannelGroup clients;
    private final List<SocketAddress> addresses = new CopyOnWriteArrayList<>();
    private @Nullable Path movedSocket;
    private boolean closed;

    private NettyEndpoint(Driver driver, int threads, Protocol protocol, Limits limits) {
        this.driver = driver;
        this.protocol = protocol;
        this.quotas = new Quotas(limits);
        this.allocator = Buffers.pool(threads);
        this.group = new MultiThreadIoEventLoopGroup(
                threads, new DefaultThreadFactory("pyrope-io"), driver.handlers(allocator, limits.maxConnections()));
        this.doorbells = new Doorbells(driver.transport());
        this.placement = new Placement(loops, threads, limits);
        this.clients = new DefaultChannelGroup(ImmediateEventExecutor.INSTANCE, /* stayClosed= */ true);
    }

    /**
     * Starts the event loops, then listens. No client is accepted unless every address could be bound.
     *
     * @throws IOException with one plain line, if the transport can't be used here or an address can't be bound
     */
    public static Endpoint open(Protocol protocol, Listeners listeners, Limits limits, Transport transport, int threads)
            throws IOException {
        return open(protocol, listeners, limits, Driver.of(transport), threads);
    }

    static NettyEndpoint open(Protocol protocol, Listeners listeners, Limits limits, List<Driver> drivers, int threads)
            throws IOException {
        NettyEndpoint endpoint = firstThatWorks(drivers, threads, protocol, limits);
        try {
            endpoint.startLoops();
            endpoint.listen(listeners);
            return endpoint;
        } catch (IOException | RuntimeException | Error failure) {
            endpoint.close();
            throw failure;
        }
    }

    @Override
    public List<SocketAddress> addresses() {
        return List.copyOf(addresses);
    }

    @Override
    public String transport() {
        return driver.transport().toString();
    }

    @Override
    public Traffic traffic() {
        long received = loops.stream().mapToLong(Loop::received).sum();
        long sent = loops.stream().mapToLong(Loop::sent).sum();
        return new Traffic(quotas.open(), quotas.accepted(), quotas.refused(), received, sent);
    }

    @Override
    public synchronized void moveTo(Listeners wanted) throws IOException {
        if (closed) {
            throw new IOException("the endpoint is closed");
        }
        List<Port> old = List.copyOf(ports.keySet());
        try {
            listenOnlyOn(Port.allOf(wanted), wanted.backlog());
        } catch (IOException failure) {
            listenOnlyOn(old, wanted.backlog());
            throw failure;
        }
    }

    @Override
    public synchronized void close() {
        if (closed) {
            return;
        }
        closed = true;
        try {
            // While it still listens, no other process can have put its own socket there.
            if (movedSocket != null) {
                SocketFile.remove(movedSocket);
            }
            listeners.forEach(listener -> listener.close().awaitUninterruptibly());
            doorbells.close();
            onEachLoop(Loop::close);
            // io_uring closes a socket in several steps, which a loop that is shutting down may never finish.
            clients.close().awaitUninterruptibly(CLOSE_SECONDS, TimeUnit.SECONDS);
        } finally {
            group.shutdownGracefully(0, CLOSE_SECONDS, TimeUnit.SECONDS).awaitUninterruptibly();
        }
    }

    /** Runs an action on each loop in turn, and waits for it. */
    void onEachLoop(Consumer<Loop> action) {
        loops.forEach(loop -> loop.executor().submit(() -> action.accept(loop)).syncUninterruptibly());
    }

    /** A driver that seems available can still fail to make its loops, as under a low limit on locked memory. */
    private static NettyEndpoint firstThatWorks(List<Driver> drivers, int threads, Protocol protocol, Limits limits)
            throws IOException {
        String problem = "";
        for (Driver driver : drivers) {
            Throwable obstacle;
            try {
                obstacle = driver.obstacle();
                if (obstacle == null) {
                    return new NettyEndpoint(driver, threads, protocol, limits);
                }
            } catch (RuntimeException | LinkageError failure) {
                obstacle = failure;
            }
            problem = "can't use " + driver.transport() + " here: " + Binding.plainCause(obstacle);
            LOG.log(Level.DEBUG, problem);
        }
        throw new IOException(problem);
    }

    private void startLoops() {
        for (EventExecutor executor : group) {
            Loop loop = executor.submit(() -> new Loop((EventLoop) executor, protocol, quotas))
                    .syncUninterruptibly()
                    .getNow();
            loops.add(loop);
        }
    }

    private void listen(Listeners wanted) throws IOException {
        listenOnTcp(Port.allOf(wanted), wanted.backlog());
        Path file = wanted.unixSocket();
        if (file != null) {
            try {
                listenOnFile(file, wanted);
            } catch (IOException failure) {
                throw Binding.cannotListen(file.toString(), failure);
            }
        }
        listeners.forEach(listener -> doorbells.start(listener, listening()));
    }

    /** An old listener goes last, so that it survives a failure, unless it may be in the way of a new one on its port. */
    private void listenOnlyOn(List<Port> wanted, int backlog) throws IOException {
        stopListening(old -> !wanted.contains(old) && wanted.stream().anyMatch(next -> next.number() == old.number()));
        listenOnTcp(wanted.stream().filter(port -> !ports.containsKey(port)).toList(), backlog);
        stopListening(old -> !wanted.contains(old));
        ports.values().forEach(listener -> doorbells.start(listener, listening()));
    }

    private void stopListening(Predicate<Port> unwanted) {
        for (Port port : ports.keySet().stream().filter(unwanted).toList()) {
            Channel listener = Objects.requireNonNull(ports.remove(port));
            addresses.remove(listener.localAddress());
            listeners.remove(listener);
            listener.close().awaitUninterruptibly();
        }
    }

    private void listenOnTcp(List<Port> wanted, int backlog) throws IOException {
        for (Port port : wanted) {
            ServerBootstrap bootstrap = bootstrap(driver::newTcpListener, backlog, null, port.tls());
            try {
                Channel listener = bind(bootstrap, port.address());
                addresses.add(listener.localAddress());
                ports.put(port, listener);
            } catch (IOException failure) {
                throw Binding.cannotListen(NetUtil.toSocketAddressString(port.address()), failure);
            }
        }
    }

    private void listenOnFile(Path file, Listeners wanted) throws IOException {
        SocketFile.makeWay(file);
        UnixDomainSocketAddress address = UnixDomainSocketAddress.of(file);
        ServerBootstrap bootstrap = bootstrap(driver::newUnixListener, wanted.backlog(), address, null);
        if (wanted.unixSocketMode() == 0) {
            bind(bootstrap, driver.unixAddress(file));
        } else {
            SocketFile.bindWithMode(file, wanted.unixSocketMode(), path -> bind(bootstrap, driver.unixAddress(path)));
            movedSocket = file;
        }
        addresses.add(address);
    }

    private ServerBootstrap bootstrap(
            ChannelFactory<ServerChannel> factory,
            int backlog,
            @Nullable UnixDomainSocketAddress unixAddress,
            @Nullable Supplier<SSLEngine> tls) {
        return new ServerBootstrap()
                .group(listening().executor())
                .channelFactory(factory)
                .option(ChannelOption.SO_BACKLOG, backlog)
                .option(ChannelOption.AUTO_READ, false)
                .option(ChannelOption.ALLOCATOR, allocator)
                .handler(new Acceptor(driver, protocol, placement, clients, unixAddress, tls))
                // The bootstrap insists on one, though the acceptor leaves it no clients.
                .childHandler(new ChannelInboundHandlerAdapter());
    }

    /** The last loop is the last to be given connections. */
    private Loop listening() {
        return loops.get(loops.size() - 1);
    }

    private Channel bind(ServerBootstrap bootstrap, SocketAddress address) throws IOException {
        ChannelFuture bound = bootstrap.bind(address).awaitUninterruptibly();
        if (!bound.isSuccess()) {
            throw new IOException(bound.cause());
        }
        listeners.add(bound.channel());
        return bound.channel();
    }
}
