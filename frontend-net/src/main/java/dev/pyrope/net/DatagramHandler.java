package dev.pyrope.net;

import java.net.InetSocketAddress;

/** A protocol's side of a UDP endpoint. Every call is made on the endpoint's one thread, and must not block. */
public interface DatagramHandler {
    /**
     * Takes the datagram in {@code bytes[0, length)}. The array is lent for the call only, and may be overwritten. If this
     * throws, the failure is logged and the endpoint goes on.
     *
     * @param port where the datagram arrived, and so where a reply should leave
     */
    void onDatagram(byte[] bytes, int length, InetSocketAddress sender, DatagramPort port);

    /** The endpoint has closed. The last call, made exactly once; no task runs after it. */
    void onClose();
}
