package dev.pyrope.net;

/**
 * A protocol's side of one connection. Every call is made on the connection's event loop, never inside another, and
 * must not block. The input array and the {@link Output} are lent for the call only.
 */
public interface Handler {
    /**
     * Runs the whole requests in {@code input[from, to)}, which is never empty, and writes their replies.
     *
     * <p>The handler returns at an incomplete request, once {@link Output#isFull()}, or after it has suspended or closed
     * the connection. What it left is shown again, with whatever arrived since, when more has arrived, the output has
     * drained or the connection is resumed. Those bytes may then lie elsewhere, so parser state that outlives a call
     * counts from the first unconsumed byte. The handler may overwrite bytes that it consumes.
     *
     * <p>If this throws, all that the call wrote is dropped and the connection is {@linkplain #onAbort aborted}.
     *
     * @return the index of the first byte not consumed, from {@code from} to {@code to}
     */
    int onInput(byte[] input, int from, int to, Output output);

    /**
     * The transport gives up on the connection: its input passed the limit, memory ran out, or the handler threw. What
     * is written here is the last that the client is sent.
     *
     * @param reason one line of ASCII for the client to read
     */
    void onAbort(String reason, Output output);

    /** The connection has closed, whoever closed it, even if it is suspended. The last call, made exactly once. */
    void onClose();
}
