package dev.pyrope.net.netty;

import dev.pyrope.net.Output;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelOutboundBuffer;
import io.netty.channel.WriteBufferWaterMark;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Arrays;

/**
 * A connection's unsent output. Ordinary replies are copied straight to a pooled direct buffer. A large one waits in its
 * heap array and follows a piece at a time as the socket drains, so direct memory never holds much for one client.
 */
final class Outbox {
    /** The most bytes in one direct buffer. */
    static final int PIECE = 256 << 10;

    /** The handler stops when this many bytes are unsent, and after writing as many in one turn. */
    static final int HIGH_WATER = 64 << 10;

    static final WriteBufferWaterMark WATER_MARKS = new WriteBufferWaterMark(HIGH_WATER / 2, HIGH_WATER);

    private final Channel channel;
    private final Loop loop;
    private final ArrayDeque<ByteBuffer> waiting = new ArrayDeque<>(1);
    private long waitingBytes;
    private boolean unflushed;

    Outbox(Channel channel, Loop loop) {
        this.channel = channel;
        this.loop = loop;
    }

    /** Whether the client has taken enough for more replies to be made. */
    boolean hasRoom() {
        return waiting.isEmpty() && channel.isWritable();
    }

    /** Whether some bytes are not yet with Netty. */
    boolean isHoldingBack() {
        return !waiting.isEmpty();
    }

    long size() {
        ChannelOutboundBuffer outbound = channel.unsafe().outboundBuffer();
        return waitingBytes + (outbound == null ? 0 : outbound.totalPendingWriteBytes());
    }

    /** Takes the output's bytes. The caller resets it before it is written again. */
    void add(Output output) {
        int length = output.position();
        if (length == 0) {
            return;
        }
        if (length <= PIECE && waiting.isEmpty()) {
            write(output.array(), 0, length);
            return;
        }
        add(detach(output));
    }

    /** Takes bytes that nobody else will change. */
    void add(ByteBuffer bytes) {
        if (bytes.hasRemaining()) {
            waiting.add(bytes);
            waitingBytes += bytes.remaining();
        }
    }

    /** The output's bytes, in an array that outlives its next reset. */
    static ByteBuffer detach(Output output) {
        int length = output.position();
        return ByteBuffer.wrap(output.hasGrown() ? output.array() : Arrays.copyOf(output.array(), length), 0, length);
    }

    /** Sends what the socket has room for. Returns whether that was anything new. */
    boolean flush() {
        while (!waiting.isEmpty() && channel.isWritable()) {
            ByteBuffer first = waiting.getFirst();
            int length = Math.min(first.remaining(), PIECE);
            writePiece(first, length);
            if (!first.hasRemaining()) {
                waiting.removeFirst();
            }
        }
        if (!unflushed) {
            return false;
        }
        unflushed = false;
        channel.flush();
        return true;
    }

    void clear() {
        waiting.clear();
        waitingBytes = 0;
    }

    private void writePiece(ByteBuffer source, int length) {
        write(source.array(), source.arrayOffset() + source.position(), length);
        source.position(source.position() + length);
        waitingBytes -= length;
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The void promise reports a failure to the pipeline.
    private void write(byte[] bytes, int offset, int length) {
        ByteBuf buffer = channel.alloc().directBuffer(length).writeBytes(bytes, offset, length);
        channel.write(buffer, channel.voidPromise());
        unflushed = true;
        loop.countSent(length);
    }
}
