package dev.pyrope.net.netty;

import io.netty.buffer.ByteBufAllocator;
import io.netty.channel.AdaptiveRecvByteBufAllocator;
import io.netty.channel.Channel;
import io.netty.channel.ChannelConfig;
import io.netty.channel.ChannelOption;
import io.netty.channel.FixedRecvByteBufAllocator;
import io.netty.channel.IoHandlerFactory;
import io.netty.channel.ServerChannel;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollChannelOption;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.channel.epoll.EpollServerDomainSocketChannel;
import io.netty.channel.epoll.EpollServerSocketChannel;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioChannelOption;
import io.netty.channel.socket.nio.NioServerDomainSocketChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.channel.unix.DomainSocketAddress;
import io.netty.channel.uring.IoUring;
import io.netty.channel.uring.IoUringBufferRingConfig;
import io.netty.channel.uring.IoUringChannelOption;
import io.netty.channel.uring.IoUringFixedBufferRingAllocator;
import io.netty.channel.uring.IoUringIoHandler;
import io.netty.channel.uring.IoUringIoHandlerConfig;
import io.netty.channel.uring.IoUringServerDomainSocketChannel;
import io.netty.channel.uring.IoUringServerSocketChannel;
import java.net.SocketAddress;
import java.net.UnixDomainSocketAddress;
import java.nio.file.Path;
import java.util.List;
import jdk.net.ExtendedSocketOptions;
import org.jspecify.annotations.Nullable;

/** All that differs between Netty's transports. */
enum Driver {
    /**
     * Receives into a ring of buffers that a loop's connections share, so an idle one holds none. The kernel must be able
     * to use a buffer a little at a time (Linux 6.12), or a few small requests would empty the ring.
     */
    IO_URING_RING(Transport.IO_URING) {
        private static final short GROUP = 1;
        private static final short BUFFERS = 16;

        @Override
        @Nullable
        Throwable obstacle() {
            return !IoUring.isAvailable() || IoUring.isRegisterBufferRingIncSupported()
                    ? IoUring.unavailabilityCause()
                    : new UnsupportedOperationException("the kernel has no incremental buffer rings");
        }

        @Override
        IoHandlerFactory handlers(ByteBufAllocator allocator, int connections) {
            return IoUringIoHandler.newFactory(new IoUringIoHandlerConfig()
                    .setRingSize(SUBMISSIONS)
                    .setCqSize(completions(connections))
                    .setBufferRingConfig(IoUringBufferRingConfig.builder()
                            .bufferGroupId(GROUP)
                            .bufferRingSize(BUFFERS)
                            .batchSize(BUFFERS)
                            .incremental(true)
                            .allocator(new IoUringFixedBufferRingAllocator(allocator, READ_SIZE))
                            .build()));
        }

        @Override
        void configureReads(ChannelConfig config) {
            super.configureReads(config);
            config.setOption(IoUringChannelOption.IO_URING_BUFFER_GROUP_ID, GROUP);
        }
    },

    /** For older kernels: waits until a socket is readable, and only then takes a buffer to receive into. */
    IO_URING_POLL(Transport.IO_URING) {
        @Override
        @Nullable
        Throwable obstacle() {
            return IoUring.unavailabilityCause();
        }

        @Override
        IoHandlerFactory handlers(ByteBufAllocator allocator, int connections) {
            return IoUringIoHandler.newFactory(
                    new IoUringIoHandlerConfig().setRingSize(SUBMISSIONS).setCqSize(completions(connections)));
        }

        /** Every ready connection holds its buffer at the same time, so each is sized by what it last read. */
        @Override
        void configureReads(ChannelConfig config) {
            config.setRecvByteBufAllocator(
                    new AdaptiveRecvByteBufAllocator(2048, 2048, READ_SIZE).maxMessagesPerRead(READS_IN_A_ROW));
        }
    },

    EPOLL(Transport.EPOLL) {
        @Override
        @Nullable
        Throwable obstacle() {
            return Epoll.unavailabilityCause();
        }

        @Override
        IoHandlerFactory handlers(ByteBufAllocator allocator, int connections) {
            IoHandlerFactory epoll = EpollIoHandler.newFactory();
            return executor -> new RetainingEpollHandler(epoll.newHandler(executor));
        }
    },

    NIO(Transport.NIO) {
        @Override
        @Nullable
        Throwable obstacle() {
            return null;
        }

        @Override
        IoHandlerFactory handlers(ByteBufAllocator allocator, int connections) {
            return NioIoHandler.newFactory();
        }
    };

    /** The most bytes that one read delivers: room for a deep pipeline. */
    static final int READ_SIZE = 128 << 10;

    private static final int READS_IN_A_ROW = 2;
    private static final int SUBMISSIONS = 1024;

    /** Enough for a read and a write of each of 10,000 connections. */
    private static final int MAX_COMPLETIONS = 32768;

    private static final int KEEP_ALIVE_PROBES = 3;

    /** The longest time that Linux takes for its keep-alive options. */
    private static final int MAX_KEEP_ALIVE_SECONDS = 32767;

    static {
        // Netty's multishot receive can't be paused reliably, and its multishot poll can miss a hang-up.
        System.getProperties().putIfAbsent("io.netty.iouring.recvMultiShotEnabled", "false");
        System.getProperties().putIfAbsent("io.netty.iouring.pollAddMultishotEnabled", "false");
        System.getProperties().putIfAbsent("io.netty.iouring.acceptMultiShotEnabled", "false"); // see Doorbells
    }

    private final Transport transport;

    Driver(Transport transport) {
        this.transport = transport;
    }

    /** The drivers to try for a transport, best first. */
    static List<Driver> of(Transport wanted) {
        return List.of(values()).stream()
                .filter(driver -> wanted == Transport.AUTO || driver.transport == wanted)
                .toList();
    }

    Transport transport() {
        return transport;
    }

    /** Why this machine can't use the driver, or null if it seems able to. */
    abstract @Nullable Throwable obstacle();

    abstract IoHandlerFactory handlers(ByteBufAllocator allocator, int connections);

    /** Each place costs a loop about 85 bytes, mostly of Netty's heap. If there are too few, the kernel queues the rest. */
    private static int completions(int connections) {
        return (int) Math.min(MAX_COMPLETIONS, Long.highestOneBit(2L * connections + SUBMISSIONS) * 2);
    }

    void configureReads(ChannelConfig config) {
        config.setRecvByteBufAllocator(new FixedRecvByteBufAllocator(READ_SIZE).maxMessagesPerRead(READS_IN_A_ROW));
    }

    ServerChannel newTcpListener() {
        return switch (this) {
            case IO_URING_RING, IO_URING_POLL -> new IoUringServerSocketChannel();
            case EPOLL -> new EpollServerSocketChannel();
            case NIO -> new NioServerSocketChannel();
        };
    }

    ServerChannel newUnixListener() {
        return switch (this) {
            case IO_URING_RING, IO_URING_POLL -> new IoUringServerDomainSocketChannel();
            case EPOLL -> new EpollServerDomainSocketChannel();
            case NIO -> new NioServerDomainSocketChannel();
        };
    }

    SocketAddress unixAddress(Path file) {
        return this == NIO ? UnixDomainSocketAddress.of(file) : new DomainSocketAddress(file.toString());
    }

    /** Probes a silent peer after this long, and gives up on it after as long again. */
    void keepAlive(Channel channel, int seconds) {
        List<ChannelOption<Integer>> idleIntervalCount = switch (this) {
            case IO_URING_RING, IO_URING_POLL ->
                List.of(
                        IoUringChannelOption.TCP_KEEPIDLE,
                        IoUringChannelOption.TCP_KEEPINTVL,
                        IoUringChannelOption.TCP_KEEPCNT);
            case EPOLL ->
                List.of(
                        EpollChannelOption.TCP_KEEPIDLE,
                        EpollChannelOption.TCP_KEEPINTVL,
                        EpollChannelOption.TCP_KEEPCNT);
            case NIO ->
                List.of(
                        NioChannelOption.of(ExtendedSocketOptions.TCP_KEEPIDLE),
                        NioChannelOption.of(ExtendedSocketOptions.TCP_KEEPINTERVAL),
                        NioChannelOption.of(ExtendedSocketOptions.TCP_KEEPCOUNT));
        };
        int idle = Math.min(seconds, MAX_KEEP_ALIVE_SECONDS);
        channel.config().setOption(ChannelOption.SO_KEEPALIVE, true);
        channel.config().setOption(idleIntervalCount.get(0), idle);
        channel.config().setOption(idleIntervalCount.get(1), Math.max(1, idle / KEEP_ALIVE_PROBES));
        channel.config().setOption(idleIntervalCount.get(2), KEEP_ALIVE_PROBES);
    }
}
