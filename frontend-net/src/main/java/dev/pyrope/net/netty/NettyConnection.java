package dev.pyrope.net.netty;

import dev.pyrope.net.Connection;
import dev.pyrope.net.Feed;
import dev.pyrope.net.Handler;
import dev.pyrope.net.Output;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import java.net.SocketAddress;
import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Joins a channel to its handler. The handler gets a <em>turn</em>, bounded in input and output, whenever it is not
 * suspended, the client is keeping up and there is input that it has not seen. Every event ends in {@link #settle},
 * which sends the output and works out what comes next.
 *
 * <p>Netty reports writability and failures from inside a write. Those events only post a task, so no turn starts inside
 * another and the loop's arrays have one user at a time.
 */
@SuppressWarnings("FutureReturnValueIgnored") // A close that fails leaves nothing to do.
final class NettyConnection extends ChannelInboundHandlerAdapter implements Connection {
    /** The batches that a feed may write in one go to a socket that takes them at once. */
    private static final int FEED_BATCHES = 8;

    private final Channel channel;
    private final Loop loop;
    private final SocketAddress local;
    private final SocketAddress remote;
    private final Backlog backlog = new Backlog();
    private final HeldOutput heldOutput = new HeldOutput();
    private final Outbox outbox;
    private final ReadPacer pacer;
    private final Runnable nextTurn = this::runPostedTurn;
    private @Nullable Handler handler;

    private volatile Stage stage = Stage.OPEN;
    private volatile boolean killed;
    private volatile boolean keptWhileIdle;
    private Suspension suspension = Suspension.NONE;
    private boolean inputEnded;
    private boolean turnPosted;
    private long silentTicks;

    /** The hold on what the present call or task writes. */
    private HeldOutput.@Nullable Hold hold;

    /** The size that the backlog must reach before the handler can do anything with it. */
    private long expected = 1;

    /** Bytes that the handler was shown and left. Its parser may have got that far, so it is never shown fewer. */
    private int seen;

    /** The feed that has more to write. */
    private @Nullable Feed feed;

    NettyConnection(Channel channel, Loop loop, SocketAddress local, SocketAddress remote) {
        this.channel = channel;
        this.loop = loop;
        this.local = local;
        this.remote = remote;
        this.outbox = new Outbox(channel, loop);
        this.pacer = new ReadPacer(channel, loop.quotas);
    }

    @Override
    public SocketAddress localAddress() {
        return local;
    }

    @Override
    public SocketAddress remoteAddress() {
        return remote;
    }

    @Override
    public void expect(long bytes) {
        expected = bytes;
    }

    @Override
    public void suspend() {
        suspension = Suspension.OPEN_ENDED;
    }

    @Override
    public void suspendWhileConnected() {
        suspension = Suspension.WHILE_CONNECTED;
    }

    @Override
    public void pause() {
        suspension = Suspension.BRIEF;
    }

    @Override
    public void holdOutput(CompletableFuture<?> until, BiConsumer<Throwable, Output> instead) {
        hold = new HeldOutput.Hold(until, instead);
        until.whenComplete((result, failure) -> loop.post(() -> advance(null)));
    }

    @Override
    public void resume(Consumer<Output> first) {
        execute(output -> {
            suspension = Suspension.NONE;
            first.accept(output);
        });
    }

    @Override
    public void execute(Consumer<Output> task) {
        loop.post(() -> advance(task));
    }

    @Override
    public void pull(Feed source) {
        execute(output -> feed = source);
    }

    @Override
    public void keepWhileIdle(boolean keep) {
        keptWhileIdle = keep;
    }

    @Override
    public void closeAfterFlush() {
        if (stage == Stage.OPEN) {
            stage = Stage.DRAINING;
            postTurn();
        }
    }

    @Override
    public void close() {
        killed = true;
        loop.post(this::drop);
    }

    @Override
    public boolean isClosing() {
        return killed || stage != Stage.OPEN;
    }

    @Override
    public long pendingInput() {
        return backlog.size();
    }

    @Override
    public long pendingOutput() {
        return heldOutput.size() + outbox.size();
    }

    @Override
    public void handlerAdded(ChannelHandlerContext context) {
        try {
            handler = loop.join(this);
        } catch (RuntimeException | Error failure) {
            Faults.report(failure, remote);
            drop();
        }
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
        ByteBuf bytes = (ByteBuf) message;
        try {
            loop.countReceived(bytes.readableBytes());
            silentTicks = 0;
            if (stage == Stage.OPEN) {
                receive(bytes);
            }
        } catch (RuntimeException | Error failure) {
            abort(Faults.report(failure, remote));
        } finally {
            bytes.release();
        }
    }

    @Override
    public void channelReadComplete(ChannelHandlerContext context) {
        settle();
        loop.runOverdue();
    }

    @Override
    public void channelWritabilityChanged(ChannelHandlerContext context) {
        if (channel.isWritable()) {
            postTurn();
        }
    }

    @Override
    public void userEventTriggered(ChannelHandlerContext context, Object event) {
        if (event instanceof ChannelInputShutdownEvent) {
            inputEnded = true;
            postTurn();
        }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        if (stage != Stage.CLOSED) {
            Faults.report(cause, remote);
            close();
        }
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
        drop();
    }

    /** A second has passed: applies the idle limit, and reads again if others have given back their read-ahead. */
    void tick(long idleSeconds) {
        silentTicks = isSuspended() || keptWhileIdle || !heldOutput.isEmpty() ? 0 : silentTicks + 1;
        if (idleSeconds > 0 && silentTicks > idleSeconds) {
            close();
        } else if (!pacer.isReading() && !inputEnded) {
            postTurn();
        }
    }

    /** Closes now. Never called inside a turn. */
    void drop() {
        release();
        channel.close();
    }

    private void receive(ByteBuf bytes) {
        int carried = backlog.size();
        int length = bytes.readableBytes();
        byte[] input = loop.input;
        if (length <= input.length - carried && carried + length >= expected && mayRun()) {
            System.arraycopy(backlog.array(), backlog.from(), input, 0, carried);
            bytes.getBytes(bytes.readerIndex(), input, carried, length);
            int end = carried + length;
            backlog.set(input, turn(input, 0, end), end);
        } else {
            backlog.append(bytes, expected);
            turnOverBacklog();
        }
        if (isStarved() && backlog.size() > loop.quotas.limits().maxInput()) {
            abort("the request is longer than " + loop.quotas.limits().maxInput() + " bytes");
        }
    }

    private boolean isSuspended() {
        return suspension != Suspension.NONE;
    }

    private boolean mayRun() {
        return !isSuspended() && mayWrite();
    }

    private boolean mayWrite() {
        return !isClosing() && outbox.hasRoom() && heldOutput.size() < Outbox.HIGH_WATER;
    }

    /** Whether the handler has done what it can with the input that has arrived. */
    private boolean isStarved() {
        return backlog.size() < expected;
    }

    private void turnOverBacklog() {
        if (mayRun() && !isStarved()) {
            int from = backlog.from();
            int shown = (int) Math.min(backlog.size(), Math.max(seen, expected + Driver.READ_SIZE));
            backlog.consume(turn(backlog.array(), from, from + shown) - from);
        }
    }

    private int turn(byte[] input, int from, int to) {
        Output output = loop.output;
        expected = 0;
        int stop = Objects.requireNonNull(handler).onInput(input, from, to, output);
        Objects.checkFromToIndex(from, stop, to);
        seen = to - stop;
        expected = isSuspended() || output.isFull() ? 1 : Math.max(expected, seen + 1L);
        collectOutput();
        return stop;
    }

    private void collectOutput() {
        if (hold == null && heldOutput.isEmpty()) {
            outbox.add(loop.output);
        } else {
            heldOutput.add(loop.output, hold);
            hold = null;
        }
        loop.output.reset(Outbox.HIGH_WATER);
    }

    private void releaseOutput() {
        Consumer<Output> lastReply = heldOutput.release(outbox);
        if (lastReply != null) {
            closeAfterFlush();
            try {
                lastReply.accept(loop.output);
                outbox.add(loop.output);
            } finally {
                loop.output.reset(Outbox.HIGH_WATER);
            }
        }
    }

    private void postTurn() {
        if (!turnPosted) {
            turnPosted = true;
            loop.post(nextTurn);
        }
    }

    private void runPostedTurn() {
        turnPosted = false;
        advance(null);
    }

    private void advance(@Nullable Consumer<Output> task) {
        try {
            if (task != null && !isClosing()) {
                task.accept(loop.output);
                collectOutput();
            }
            turnOverBacklog();
            pullFeed();
        } catch (RuntimeException | Error failure) {
            abort(Faults.report(failure, remote));
        }
        settle();
    }

    private void pullFeed() {
        for (int batch = 0; batch < FEED_BATCHES && feed != null && mayWrite(); batch++) {
            if (!feed.write(loop.output, this::collectUncopied)) {
                feed = null;
            }
            collectOutput();
            flush();
        }
    }

    private void collectUncopied(ByteBuffer bytes) {
        collectOutput();
        if (heldOutput.isEmpty()) {
            outbox.add(bytes);
        } else {
            heldOutput.add(bytes, null);
        }
    }

    private void flush() {
        if (outbox.flush()) {
            silentTicks = 0;
        }
    }

    private void settle() {
        if (stage == Stage.CLOSED) {
            return;
        }
        try {
            if (!heldOutput.isEmpty()) {
                releaseOutput();
            }
            flush();
            if (stage == Stage.OPEN
                    && inputEnded
                    && (isSuspended() ? suspension == Suspension.WHILE_CONNECTED : isStarved())) {
                stage = Stage.DRAINING;
            }
            if (stage != Stage.OPEN) {
                drain();
            } else if ((!isStarved() && mayRun()) || (feed != null && mayWrite())) {
                postTurn();
            }
            pacer.hold(isStarved() ? 0 : backlog.size());
            pacer.pace(!inputEnded && (!pacer.hasEnough() || mayDependOnClient()));
        } catch (RuntimeException | Error failure) {
            // Half a reply may have gone, so there is no way to tell the client.
            Faults.report(failure, remote);
            drop();
        }
    }

    /** Whether the wait may last until the client has written all that it wants to. */
    private boolean mayDependOnClient() {
        return !outbox.hasRoom() || (isSuspended() && suspension != Suspension.BRIEF);
    }

    private void drain() {
        backlog.clear();
        if (stage == Stage.DRAINING && heldOutput.isEmpty() && !outbox.isHoldingBack()) {
            stage = Stage.FLUSHING;
            Farewell.finish(channel, loop, this::release, () -> inputEnded);
        }
    }

    private void abort(String reason) {
        backlog.clear();
        expected = 1;
        hold = null;
        loop.output.reset(Outbox.HIGH_WATER);
        closeAfterFlush();
        try {
            Objects.requireNonNull(handler).onAbort(reason, loop.output);
            collectOutput();
        } catch (RuntimeException | Error failure) {
            loop.output.reset(Outbox.HIGH_WATER);
            Faults.report(failure, remote);
            drop();
        }
    }

    /** Gives back all that the connection holds, and tells the handler. */
    private void release() {
        if (stage == Stage.CLOSED) {
            return;
        }
        stage = Stage.CLOSED;
        backlog.clear();
        heldOutput.clear();
        outbox.clear();
        pacer.hold(0);
        loop.leave(this);
        loop.quotas.leave();
        try {
            if (handler != null) {
                handler.onClose();
            }
        } catch (RuntimeException | Error failure) {
            Faults.report(failure, remote);
        }
    }
}
