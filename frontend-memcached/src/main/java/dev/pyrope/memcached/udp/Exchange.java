package dev.pyrope.memcached.udp;

import dev.pyrope.net.Connection;
import dev.pyrope.net.DatagramPort;
import dev.pyrope.net.Handler;
import dev.pyrope.net.Output;
import java.lang.System.Logger.Level;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.util.Arrays;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One request and its reply, as a connection whose input has all arrived. Each datagram of a reply says how many there
 * are, so nothing is sent until the handler is done. Only an exchange that must wait copies its bytes.
 */
@SuppressWarnings("FutureReturnValueIgnored") // The action that follows a hold only posts a task.
final class Exchange implements Connection {
    private static final System.Logger LOG = System.getLogger(Exchange.class.getName());
    private static final byte[] NOTHING = {};

    private final UdpFrontEnd frontEnd;
    private final DatagramPort port;
    private final InetSocketAddress sender;
    private final short requestId;
    private @Nullable Handler handler;

    /** While it waits: the input not yet consumed, and the reply so far. */
    private byte[] unconsumed = NOTHING;

    private @Nullable Output reply;
    private long keptBytes;

    private int holds;
    private boolean suspended;
    private boolean closing;
    private boolean ended;

    Exchange(UdpFrontEnd frontEnd, DatagramPort port, InetSocketAddress sender, short requestId) {
        this.frontEnd = frontEnd;
        this.port = port;
        this.sender = sender;
        this.requestId = requestId;
    }

    void start(byte[] input, int from, int to) {
        handler = frontEnd.accept(this);
        advance(output -> {}, input, from, to);
    }

    /** Tells the handler, and sends nothing more. */
    void end() {
        if (!ended) {
            ended = true;
            // A worker may hold on to the exchange, whose bytes no longer count.
            reply = null;
            unconsumed = NOTHING;
            frontEnd.forget(this, keptBytes);
            handler().onClose();
        }
    }

    @Override
    public SocketAddress localAddress() {
        return port.address();
    }

    @Override
    public SocketAddress remoteAddress() {
        return sender;
    }

    @Override
    public void expect(long bytes) {
        // No more input will come, so an unfinished request is dropped whatever it needs.
    }

    @Override
    public void suspend() {
        suspended = true;
    }

    @Override
    public void pause() {
        suspend();
    }

    @Override
    public void holdOutput(CompletableFuture<?> until, BiConsumer<Throwable, Output> instead) {
        holds++;
        until.whenComplete((result, failure) -> port.execute(() -> {
            holds--;
            if (failure == null) {
                proceed(output -> {});
            } else {
                Throwable cause = failure instanceof CompletionException ? failure.getCause() : failure;
                replaceReply(output -> instead.accept(Objects.requireNonNullElse(cause, failure), output));
            }
        }));
    }

    @Override
    public void resume(Consumer<Output> first) {
        execute(output -> {
            suspended = false;
            first.accept(output);
        });
    }

    @Override
    public void execute(Consumer<Output> task) {
        port.execute(() -> {
            if (!closing) {
                proceed(task);
            }
        });
    }

    @Override
    public void closeAfterFlush() {
        closing = true;
    }

    @Override
    public void close() {
        port.execute(this::end);
    }

    @Override
    public boolean isClosing() {
        return closing || ended;
    }

    @Override
    public long pendingInput() {
        return unconsumed.length;
    }

    @Override
    public long pendingOutput() {
        return written();
    }

    private void proceed(Consumer<Output> task) {
        if (!ended) {
            advance(task, unconsumed, 0, unconsumed.length);
        }
    }

    private void advance(Consumer<Output> task, byte[] input, int from, int to) {
        try {
            Output output = frontEnd.lendOutput(written());
            task.accept(output);
            boolean reads = from < to && !suspended && !closing && !output.isFull();
            int stop = reads ? handler().onInput(input, from, to, output) : from;
            if (output.isFull()) {
                abort("the reply is too long for UDP");
            } else if (holds > 0 || (suspended && !closing)) {
                // A handler that stopped for a hold alone has seen all that it can use.
                keep(suspended ? Arrays.copyOfRange(input, stop, to) : NOTHING, output);
            } else {
                finish(reply == null ? output : gather(output));
            }
        } catch (RuntimeException | Error failure) {
            abort("internal error");
            LOG.log(Level.ERROR, () -> "Failed a request from " + sender, failure);
        }
    }

    private void keep(byte[] input, Output output) {
        long bytes = (long) input.length + written() + output.position();
        if (frontEnd.tryKeep(this, bytes - keptBytes)) {
            keptBytes = bytes;
            unconsumed = input;
            gather(output);
        } else {
            abort("too many UDP replies are waiting");
        }
    }

    private Output gather(Output output) {
        if (reply == null) {
            reply = new Output();
        }
        reply.takeFrom(output);
        return reply;
    }

    private void abort(String reason) {
        replaceReply(output -> handler().onAbort(reason, output));
    }

    private void replaceReply(Consumer<Output> writer) {
        if (!ended) {
            Output output = frontEnd.lendOutput(0);
            try {
                writer.accept(output);
                finish(output);
            } finally {
                end();
            }
        }
    }

    private void finish(Output whole) {
        try {
            frontEnd.send(whole, requestId, port, sender);
        } finally {
            end();
        }
    }

    private int written() {
        return reply == null ? 0 : reply.position();
    }

    private Handler handler() {
        return Objects.requireNonNull(handler);
    }
}
