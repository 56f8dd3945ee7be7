package dev.pyrope.net.netty;

import io.netty.channel.Channel;
import io.netty.channel.ChannelDuplexHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPromise;
import io.netty.channel.IoEvent;
import io.netty.channel.IoEventLoop;
import io.netty.channel.IoRegistration;
import io.netty.channel.SingleThreadIoEventLoop;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollIoHandle;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.channel.epoll.EpollIoOps;
import io.netty.channel.unix.FileDescriptor;
import io.netty.channel.unix.UnixChannel;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Has listeners accept. An accept that waits in an io_uring keeps its socket listening for some milliseconds after the process
 * is killed, so whoever restarts the server and probes its port would take the dead one for the new. So epoll waits instead,
 * and io_uring is asked only for a client that is there.
 */
@SuppressWarnings("FutureReturnValueIgnored") // A listener's failures reach its pipeline.
final class Doorbells implements AutoCloseable {
    /** With Linux's EPOLLONESHOT, for which Netty has no name. */
    private static final int ONE_SHOT = 1 << 30;

    /** How long a listener rests when it can't accept, as for lack of descriptors. */
    private static final int REST_MILLIS = 100;

    private final @Nullable IoEventLoop waiter;

    Doorbells(Transport transport) {
        waiter = transport == Transport.IO_URING && Epoll.isAvailable()
                ? new SingleThreadIoEventLoop(
                        null, new DefaultThreadFactory("pyrope-accept"), EpollIoHandler.newFactory())
                : null;
    }

    /** Does nothing for a listener that accepts already. */
    void start(Channel listener, Loop loop) {
        if (waiter == null) {
            listener.config().setAutoRead(true);
        } else if (listener.pipeline().get(Bell.class) == null) {
            Bell bell = new Bell(new Handle((UnixChannel) listener, loop), waiter);
            listener.pipeline().addFirst(bell);
            bell.arm();
        }
    }

    /** The listeners must be closed. */
    @Override
    public void close() {
        if (waiter != null) {
            waiter.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly();
        }
    }

    private static final class Bell extends ChannelDuplexHandler {
        private final IoEventLoop waiter;
        private final IoRegistration registration;

        Bell(Handle handle, IoEventLoop waiter) {
            this.waiter = waiter;
            registration = waiter.register(handle).syncUninterruptibly().getNow();
        }

        void arm() {
            if (!waiter.isShuttingDown()) {
                waiter.execute(() -> {
                    if (registration.isValid()) {
                        registration.submit(EpollIoOps.valueOf(EpollIoOps.EPOLLIN.value() | ONE_SHOT));
                    }
                });
            }
        }

        @Override
        public void channelRead(ChannelHandlerContext context, Object accepted) {
            arm();
            context.fireChannelRead(accepted);
        }

        @Override
        public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
            context.executor().schedule(this::arm, REST_MILLIS, TimeUnit.MILLISECONDS);
            context.fireExceptionCaught(cause);
        }

        /** The descriptor is forgotten first, because another socket may get its number. */
        @Override
        public void close(ChannelHandlerContext context, ChannelPromise promise) {
            waiter.submit(registration::cancel).addListener(cancelled -> context.close(promise));
        }
    }

    private record Handle(UnixChannel listener, Loop loop) implements EpollIoHandle {
        @Override
        public FileDescriptor fd() {
            return listener.fd();
        }

        @Override
        public void handle(IoRegistration registration, IoEvent event) {
            loop.post(listener::read);
        }

        @Override
        public void close() {}
    }
}
