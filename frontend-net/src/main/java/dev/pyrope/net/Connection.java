package dev.pyrope.net;

import java.net.SocketAddress;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/**
 * A transport's side of one connection. Methods marked "on the loop" may be called only from this connection's
 * {@link Handler} or its tasks; the others from any thread. None blocks, and none fails on a closed connection.
 */
public interface Connection {
    /** An {@link java.net.InetSocketAddress} or a {@link java.net.UnixDomainSocketAddress}. */
    SocketAddress localAddress();

    /** The client's address. A client of a Unix socket has none of its own, and is given the socket's. */
    SocketAddress remoteAddress();

    /**
     * On the loop, as {@link Handler#onInput} stops at an incomplete request: nothing can be done until this many bytes,
     * counted from the first unconsumed one, are there. A hint that saves calls and keeps the buffer from growing much
     * past that size. It reserves no memory, and lasts until the next call of {@code onInput}.
     */
    void expect(long bytes);

    /**
     * On the loop: shows the handler no more input until {@link #resume}. Replies written so far are still sent, and
     * input is still collected.
     */
    void suspend();

    /**
     * Like {@link #suspend}, for a wait that is not worth finishing for a client that has stopped sending. The
     * connection then closes, after the replies written so far. The default suits a transport that can't tell.
     */
    default void suspendWhileConnected() {
        suspend();
    }

    /**
     * Like {@link #suspend}, for a wait that ends whatever the client does. Little input is collected meanwhile, so a
     * client that is faster than the server is slowed and takes no memory.
     */
    void pause();

    /**
     * On the loop: keeps back what the present call or task writes, and all that follows it, until the future completes.
     * The handler goes on until much is kept back. If the future fails, none of that is sent: the client gets what
     * {@code instead} writes, and the connection closes. At most once in a call.
     */
    void holdOutput(CompletableFuture<?> until, BiConsumer<Throwable, Output> instead);

    /**
     * Ends a suspension, later and on the loop: runs {@code first}, then shows the handler its unconsumed input, unless
     * the task suspended or closed the connection. It may be called before the suspending call has returned. A worker
     * that built a reply in an {@link Output} of its own passes {@code output -> output.takeFrom(reply)}.
     *
     * <p>The task does not run if the connection is closed or closing by then.
     */
    void resume(Consumer<Output> first);

    /** Ends a suspension with nothing to write. */
    default void resume() {
        resume(output -> {});
    }

    /**
     * Runs a task later, on the loop and between calls of the handler, and sends what it writes. Tasks given by one
     * thread run in order, also during a suspension, but not once the connection is closed or closing.
     */
    void execute(Consumer<Output> task);

    /**
     * Calls the feed, later and whenever the client has room, until it has no more. That goes on during a suspension,
     * but not once the connection is closed or closing. A connection has one feed at a time. The default suits a
     * transport whose clients always have room.
     */
    default void pull(Feed feed) {
        execute(output -> {
            if (feed.write(
                    output,
                    bytes -> output.write(bytes.array(), bytes.arrayOffset() + bytes.position(), bytes.remaining()))) {
                pull(feed);
            }
        });
    }

    /** Exempts the connection from {@link Limits#idleSeconds}, if the transport applies that, or ends the exemption. */
    default void keepWhileIdle(boolean keep) {}

    /** On the loop: shows the handler no more input, sends all that was and is being written, then closes. */
    void closeAfterFlush();

    /** Closes soon, dropping unsent output. {@link Handler#onClose} is never called from inside this method. */
    void close();

    /** Whether the connection will run nothing more, which is so a while before {@link Handler#onClose}. */
    boolean isClosing();

    /** Bytes received and not yet consumed. Exact between calls on the loop, and recent elsewhere. */
    long pendingInput();

    /** About how many bytes were written and not yet taken by the socket. */
    long pendingOutput();
}
