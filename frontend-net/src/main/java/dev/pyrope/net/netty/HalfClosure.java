package dev.pyrope.net.netty;

import io.netty.channel.Channel;
import io.netty.channel.RecvByteBufAllocator;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.util.UncheckedBooleanSupplier;

/**
 * Keeps a channel open for output after its input has ended, and fires a {@link ChannelInputShutdownEvent}. Netty has an
 * option for that, but ignores it for Unix sockets on NIO and io_uring. Every transport asks this handle what its last
 * read returned, so the end of input is hidden from Netty here.
 */
final class HalfClosure extends RecvByteBufAllocator.DelegatingHandle implements RecvByteBufAllocator.ExtendedHandle {
    private final Channel channel;
    private boolean ended;

    private HalfClosure(Channel channel, RecvByteBufAllocator reads) {
        super(reads.newHandle());
        this.channel = channel;
    }

    /** To be called before the channel's first read. */
    static void allow(Channel channel) {
        RecvByteBufAllocator reads = channel.config().getRecvByteBufAllocator();
        channel.config().setRecvByteBufAllocator(() -> new HalfClosure(channel, reads));
    }

    @Override
    public void lastBytesRead(int bytes) {
        ended |= bytes < 0;
        super.lastBytesRead(Math.max(0, bytes));
    }

    @Override
    public boolean continueReading(UncheckedBooleanSupplier maybeMore) {
        return ((RecvByteBufAllocator.ExtendedHandle) delegate()).continueReading(maybeMore);
    }

    @Override
    public void readComplete() {
        super.readComplete();
        if (ended) {
            channel.config().setAutoRead(false);
            channel.pipeline().fireUserEventTriggered(ChannelInputShutdownEvent.INSTANCE);
        }
    }
}
