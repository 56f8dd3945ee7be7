package dev.pyrope.net.netty;

import dev.pyrope.net.DatagramHandler;
import dev.pyrope.net.DatagramPort;
import dev.pyrope.net.Endpoint;
import io.netty.bootstrap.Bootstrap;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFactory;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.FixedRecvByteBufAllocator;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.DatagramPacket;
import io.netty.channel.socket.nio.NioDatagramChannel;
import io.netty.util.NetUtil;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;

/** UDP sockets that share one thread and one {@link DatagramHandler}. Its traffic counts bytes, and no connections. */
@SuppressWarnings("FutureReturnValueIgnored") // A datagram that can't be sent is lost, like any other.
public final class UdpEndpoint implements Endpoint {
    private static final System.Logger LOG = System.getLogger(UdpEndpoint.class.getName());

    private static final int LARGEST_DATAGRAM = 64 << 10;
    private static final int READS_IN_A_ROW = 16;

    /** Datagrams wait for a socket up to the high mark, and are then dropped until the low one. */
    private static final WriteBufferWaterMark UNSENT_BYTES = new WriteBufferWaterMark(4 << 20, 8 << 20);

    /** Asked of the kernel for bursts that arrive while the thread is busy. It may grant less. */
    private static final int SOCKET_BUFFER = 4 << 20;

    private static final long CLOSE_SECONDS = 5;

    private final EventLoopGroup loop;
    private final DatagramHandler handler;
    private final ByteBufAllocator allocator = Buffers.pool(1);
    private final byte[] input = new byte[LARGEST_DATAGRAM];
    private final List<Channel> sockets = new CopyOnWriteArrayList<>();
    private final AtomicLong received = new AtomicLong();
    private final AtomicLong sent = new AtomicLong();
    private volatile boolean closed;

    private UdpEndpoint(EventLoopGroup loop, DatagramHandler handler) {
        this.loop = loop;
        this.handler = handler;
    }

    /**
     * Starts the thread, makes the handler on it, then listens. Nothing is read unless every address could be bound.
     *
     * @param addresses resolved ones. Port 0 lets the system choose. A wildcard covers every address, IPv4 and IPv6.
     * @throws IOException with one plain line, if an address can't be bound
     */
    public static Endpoint open(Supplier<DatagramHandler> handler, List<InetSocketAddress> addresses)
            throws IOException {
        EventLoopGroup loop =
                new MultiThreadIoEventLoopGroup(1, new DefaultThreadFactory("pyrope-udp"), NioIoHandler.newFactory());
        try {
            UdpEndpoint endpoint = new UdpEndpoint(
                    loop, loop.submit(handler::get).syncUninterruptibly().getNow());
            endpoint.listen(addresses);
            return endpoint;
        } catch (RuntimeException | Error failure) {
            stop(loop);
            throw failure;
        }
    }

    @Override
    public List<SocketAddress> addresses() {
        return sockets.stream().map(Channel::localAddress).toList();
    }

    @Override
    public String transport() {
        return Transport.NIO.toString();
    }

    @Override
    public Traffic traffic() {
        return new Traffic(0, 0, 0, received.get(), sent.get());
    }

    @Override
    public synchronized void close() {
        if (closed) {
            return;
        }
        closed = true;
        try {
            sockets.forEach(socket -> socket.close().awaitUninterruptibly());
            loop.submit(handler::onClose).syncUninterruptibly();
        } finally {
            stop(loop);
        }
    }

    private void listen(List<InetSocketAddress> addresses) throws IOException {
        ChannelFactory<Channel> factory = NioDatagramChannel::new;
        for (InetSocketAddress address : Binding.withoutOverlap(addresses)) {
            ChannelFuture bound = new Bootstrap()
                    .group(loop)
                    .channelFactory(factory)
                    .option(ChannelOption.AUTO_READ, false)
                    .option(ChannelOption.ALLOCATOR, allocator)
                    .option(
                            ChannelOption.RECVBUF_ALLOCATOR,
                            new FixedRecvByteBufAllocator(LARGEST_DATAGRAM).maxMessagesPerRead(READS_IN_A_ROW))
                    .option(ChannelOption.SO_RCVBUF, SOCKET_BUFFER)
                    .option(ChannelOption.WRITE_BUFFER_WATER_MARK, UNSENT_BYTES)
                    .handler(new Receiver())
                    .bind(address)
                    .awaitUninterruptibly();
            if (!bound.isSuccess()) {
                close();
                throw Binding.cannotListen("UDP " + NetUtil.toSocketAddressString(address), bound.cause());
            }
            sockets.add(bound.channel());
        }
        sockets.forEach(socket -> socket.config().setAutoRead(true));
    }

    private static void stop(EventLoopGroup loop) {
        loop.shutdownGracefully(0, CLOSE_SECONDS, TimeUnit.SECONDS).awaitUninterruptibly();
    }

    private static void report(Throwable failure) {
        LOG.log(failure instanceof IOException ? Level.DEBUG : Level.ERROR, "Dropping a datagram", failure);
    }

    private final class Receiver extends SimpleChannelInboundHandler<DatagramPacket> {
        Receiver() {
            super(DatagramPacket.class);
        }

        @Override
        protected void channelRead0(ChannelHandlerContext context, DatagramPacket datagram) {
            int length = datagram.content().readableBytes();
            datagram.content().readBytes(input, 0, length);
            received.addAndGet(length);
            handler.onDatagram(input, length, datagram.sender(), new Port(context.channel(), datagram.recipient()));
        }

        @Override
        public void exceptionCaught(ChannelHandlerContext context, Throwable failure) {
            report(failure);
        }
    }

    private final class Port implements DatagramPort {
        private final Channel socket;
        private final InetSocketAddress address;

        Port(Channel socket, InetSocketAddress address) {
            this.socket = socket;
            this.address = address;
        }

        @Override
        public InetSocketAddress address() {
            return address;
        }

        @Override
        public void send(byte[] bytes, int offset, int length, InetSocketAddress receiver) {
            if (socket.isWritable()) {
                ByteBuf copy = allocator.directBuffer(length).writeBytes(bytes, offset, length);
                sent.addAndGet(length);
                socket.writeAndFlush(new DatagramPacket(copy, receiver), socket.voidPromise());
            }
        }

        @Override
        public void execute(Runnable task) {
            try {
                loop.execute(() -> runUnlessClosed(task));
            } catch (RejectedExecutionException ended) {
                // The endpoint has closed, so the task has nobody to send to.
            }
        }

        private void runUnlessClosed(Runnable task) {
            try {
                if (!closed) {
                    task.run();
                }
            } catch (RuntimeException | Error failure) {
                report(failure);
            }
        }
    }
}
