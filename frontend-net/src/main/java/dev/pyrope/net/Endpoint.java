package dev.pyrope.net;

import java.io.IOException;
import java.net.SocketAddress;
import java.util.List;

/** A set of listening sockets that serve one {@link Protocol} or {@link DatagramHandler}. Safe from any thread. */
public interface Endpoint extends AutoCloseable {
    /** The addresses listened on, with the ports that the system chose. */
    List<SocketAddress> addresses();

    /** The name of the mechanism that moves the bytes, such as {@code epoll}. */
    String transport();

    /** The traffic so far. */
    Traffic traffic();

    /**
     * Listens on these TCP addresses, with and without TLS, in place of its present ones. Connections stay, and so does a Unix
     * socket. Not to be called on a loop.
     *
     * @throws IOException with one plain line, if the endpoint listens where it did
     */
    default void moveTo(Listeners wanted) throws IOException {
        throw new IOException("this endpoint can't move");
    }

    /** Stops listening, closes every connection and waits for the loops to end. Not to be called on a loop. */
    @Override
    void close();

    /**
     * An endpoint's figures at about one moment.
     *
     * @param open connections being served
     * @param accepted connections served since the start
     * @param refused connections turned away at the limit
     */
    record Traffic(int open, long accepted, long refused, long bytesReceived, long bytesSent) {}
}
