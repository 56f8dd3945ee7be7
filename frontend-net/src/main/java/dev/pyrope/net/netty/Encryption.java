package dev.pyrope.net.netty;

import io.netty.channel.Channel;
import io.netty.channel.ChannelDuplexHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOutboundHandlerAdapter;
import io.netty.channel.ChannelPromise;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.handler.codec.DecoderException;
import io.netty.handler.ssl.NotSslRecordException;
import io.netty.handler.ssl.SslCloseCompletionEvent;
import io.netty.handler.ssl.SslHandler;
import java.util.Objects;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/**
 * Makes a TLS channel behave as a plain one does, so that a connection need not know which it has. The pipeline is
 * socket, {@link Gate}, Netty's handler, this, connection. A plain channel has none of the three.
 */
@SuppressWarnings("FutureReturnValueIgnored") // A close that fails leaves nothing to do.
final class Encryption extends ChannelDuplexHandler {
    /** A client that never finishes its handshake would hold a connection's place for ever. */
    private static final long HANDSHAKE_MILLIS = 10_000;

    private final SslHandler tls;

    private Encryption(SslHandler tls) {
        this.tls = tls;
    }

    /** To be called before the channel's own handler is added. */
    static void addTo(Channel channel, SSLEngine engine) {
        SslHandler tls = new SslHandler(engine);
        tls.setHandshakeTimeoutMillis(HANDSHAKE_MILLIS);
        channel.pipeline().addLast(new Gate(), tls, new Encryption(tls));
    }

    static @Nullable Encryption of(Channel channel) {
        return channel.pipeline().get(Encryption.class);
    }

    /** Tells the client that nothing was cut off, and runs the action once that is sent or has failed. */
    void endOutput(Runnable action) {
        tls.closeOutbound().addListener(sent -> action.run());
    }

    /** Netty's handler would first wait for a client that may never read, so the close goes past it. */
    @Override
    public void close(ChannelHandlerContext context, ChannelPromise promise) {
        Objects.requireNonNullElse(context.pipeline().context(Gate.class), context)
                .close(promise);
    }

    @Override
    public void userEventTriggered(ChannelHandlerContext context, Object event) {
        boolean endsInput = event instanceof ChannelInputShutdownEvent
                || (event instanceof SslCloseCompletionEvent closure && closure.isSuccess());
        if (endsInput && tls.handshakeFuture().isSuccess()) {
            context.fireUserEventTriggered(ChannelInputShutdownEvent.INSTANCE);
        } else if (endsInput) {
            context.channel().close();
        }
    }

    /** A client's bad bytes are an I/O failure, and no fault of the server's. */
    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable failure) {
        Throwable cause =
                failure instanceof DecoderException ? Objects.requireNonNullElse(failure.getCause(), failure) : failure;
        // Netty's message quotes the bytes, which may be a password.
        context.fireExceptionCaught(
                cause instanceof NotSslRecordException ? new SSLException("the client does not speak TLS") : cause);
    }

    /** Tames what Netty's handler asks of the socket. */
    private static final class Gate extends ChannelOutboundHandlerAdapter {
        /** It asks for more whenever a read gave it no whole record. That would undo a pause, and spin at the end of input. */
        @Override
        public void read(ChannelHandlerContext context) {
            if (context.channel().config().isAutoRead()) {
                context.read();
            }
        }

        /**
         * It closes from inside a read when a handshake fails. io_uring would then wait for more input on the closed
         * socket, which would keep that open and the loop from ever ending.
         */
        @Override
        public void close(ChannelHandlerContext context, ChannelPromise promise) {
            context.channel().config().setAutoRead(false);
            context.executor().execute(() -> context.close(promise));
        }
    }
}
