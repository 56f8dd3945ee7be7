package dev.pyrope.net.netty;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.channel.socket.DuplexChannel;
import io.netty.util.ReferenceCountUtil;
import io.netty.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/**
 * Closes a socket without losing the last bytes sent on it. Closing while input is unread makes the kernel reset the
 * connection and discard them, so this ends only the output, and drops input until the client hangs up or time is out.
 */
@SuppressWarnings("FutureReturnValueIgnored") // Every way out ends in close(), whose failure leaves nothing to do.
final class Farewell extends ChannelInboundHandlerAdapter {
    private static final long LINGER_SECONDS = 2;

    private Farewell() {}

    /** Turns a new client away with these bytes. */
    static void refuse(Channel channel, ByteBuf refusal) {
        // Last, because a TLS client can read nothing until its handshake has been answered.
        channel.pipeline().addLast(new Farewell());
        sendLast(channel, refusal, () -> close(channel, /* inputEnded= */ false));
    }

    /** Turns a plain client away without waiting for it. If it has sent anything, it may miss the bytes. */
    static void refuseAtOnce(Channel channel, ByteBuf refusal) {
        channel.pipeline().addLast(new Farewell());
        sendLast(channel, refusal, channel::close);
    }

    /** Sees a client off once the kernel has all its output, and counts its socket from {@code release} on. */
    static void finish(Channel channel, Loop loop, Runnable release, BooleanSupplier inputEnded) {
        sendLast(
                channel,
                Unpooled.EMPTY_BUFFER,
                () -> loop.post(() -> {
                    loop.quotas.beginFarewell();
                    channel.closeFuture().addListener(closed -> loop.quotas.endFarewell());
                    release.run();
                    close(channel, inputEnded.getAsBoolean());
                }));
    }

    /** Sends a channel's last bytes, and runs the action once the kernel has them and all before, or the channel fails. */
    private static void sendLast(Channel channel, ByteBuf bytes, Runnable action) {
        channel.writeAndFlush(bytes).addListener(sent -> {
            Encryption encryption = Encryption.of(channel);
            if (encryption != null && sent.isSuccess()) {
                // Netty's TLS handler may still be inside the write that has just ended.
                channel.eventLoop().execute(() -> encryption.endOutput(action));
            } else {
                action.run();
            }
        });
    }

    /** Closes a channel whose output is all with the kernel. Its own handler sees no more input. */
    private static void close(Channel channel, boolean inputEnded) {
        if (inputEnded || !channel.isActive()) {
            channel.close();
        } else {
            channel.pipeline().addFirst(new Farewell());
            linger(channel);
        }
    }

    private static void linger(Channel channel) {
        ((DuplexChannel) channel).shutdownOutput();
        Future<?> deadline = channel.eventLoop().schedule(() -> channel.close(), LINGER_SECONDS, TimeUnit.SECONDS);
        channel.closeFuture().addListener(closed -> deadline.cancel(false));
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object bytes) {
        ReferenceCountUtil.release(bytes);
    }

    @Override
    public void userEventTriggered(ChannelHandlerContext context, Object event) {
        if (event instanceof ChannelInputShutdownEvent) {
            context.close();
        }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        context.close();
    }
}
