package dev.pyrope.net.netty;

import dev.pyrope.net.Protocol;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.group.ChannelGroup;
import java.net.SocketAddress;
import java.net.UnixDomainSocketAddress;
import java.util.function.Supplier;
import javax.net.ssl.SSLEngine;
import org.jspecify.annotations.Nullable;

/**
 * Hands one listener's clients to the loops. Netty would do that through its task queue, which a busy io_uring loop can
 * leave unread for seconds.
 */
@SuppressWarnings("FutureReturnValueIgnored") // Netty closes a channel that it fails to register.
final class Acceptor extends ChannelInboundHandlerAdapter {
    private final Driver driver;
    private final Protocol protocol;
    private final Placement placement;
    private final ChannelGroup clients;
    private final @Nullable UnixDomainSocketAddress unixAddress;
    private final @Nullable Supplier<SSLEngine> tls;

    Acceptor(
            Driver driver,
            Protocol protocol,
            Placement placement,
            ChannelGroup clients,
            @Nullable UnixDomainSocketAddress unixAddress,
            @Nullable Supplier<SSLEngine> tls) {
        this.driver = driver;
        this.protocol = protocol;
        this.placement = placement;
        this.clients = clients;
        this.unixAddress = unixAddress;
        this.tls = tls;
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object accepted) {
        Channel channel = (Channel) accepted;
        channel.config().setAllocator(context.alloc());
        Loop loop = placement.take();
        channel.pipeline().addLast(new ChannelInitializer<>() {
            @Override
            protected void initChannel(Channel registered) {
                registered.closeFuture().addListener(closed -> placement.giveBack(loop));
                admit(registered, loop);
            }
        });
        driver.configureReads(channel.config());
        HalfClosure.allow(channel);
        loop.register(channel);
    }

    private void admit(Channel channel, Loop loop) {
        clients.add(channel);
        SocketAddress local = unixAddress != null ? unixAddress : channel.localAddress();
        SocketAddress remote = unixAddress != null ? unixAddress : channel.remoteAddress();
        // An address is missing when the client has already reset the connection.
        if (loop.isClosed() || local == null || remote == null) {
            channel.close();
            return;
        }
        channel.config().setWriteBufferWaterMark(Outbox.WATER_MARKS);
        if (unixAddress == null) {
            channel.config().setOption(ChannelOption.TCP_NODELAY, true);
            int keepAliveSeconds = loop.quotas.limits().keepAliveSeconds();
            if (keepAliveSeconds > 0) {
                driver.keepAlive(channel, keepAliveSeconds);
            }
        }
        if (loop.quotas.tryAdmit()) {
            serve(channel, loop, local, remote);
        } else {
            refuse(channel, loop.quotas);
        }
    }

    private void serve(Channel channel, Loop loop, SocketAddress local, SocketAddress remote) {
        try {
            encrypt(channel);
        } catch (RuntimeException | Error failure) {
            loop.quotas.leave();
            throw failure;
        }
        channel.pipeline().addLast(new NettyConnection(channel, loop, local, remote));
    }

    private void refuse(Channel channel, Quotas quotas) {
        if (quotas.tryBeginFarewell()) {
            channel.closeFuture().addListener(closed -> quotas.endFarewell());
            encrypt(channel);
            Farewell.refuse(channel, Unpooled.wrappedBuffer(protocol.refusal()));
        } else if (tls == null) {
            Farewell.refuseAtOnce(channel, Unpooled.wrappedBuffer(protocol.refusal()));
        } else {
            channel.close();
        }
    }

    private void encrypt(Channel channel) {
        if (tls != null) {
            Encryption.addTo(channel, tls.get());
        }
    }
}
