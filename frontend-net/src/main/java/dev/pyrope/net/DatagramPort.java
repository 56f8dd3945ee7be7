package dev.pyrope.net;

import java.net.InetSocketAddress;

/** One bound UDP socket. No method blocks, and none fails once the endpoint has closed. */
public interface DatagramPort {
    InetSocketAddress address();

    /**
     * On the endpoint's thread: sends a copy of one or more bytes as one datagram. Like the network, it drops the datagram if
     * too many are waiting or it can't be sent.
     */
    void send(byte[] bytes, int offset, int length, InetSocketAddress receiver);

    /** From any thread: runs a task later, on the endpoint's thread and between calls of the handler. */
    void execute(Runnable task);
}
