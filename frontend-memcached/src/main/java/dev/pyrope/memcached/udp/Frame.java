package dev.pyrope.memcached.udp;

import java.nio.ByteBuffer;

/**
 * The header of every datagram: four 16-bit numbers, high byte first.
 *
 * <pre>
 * 0            2                 4                          6          8
 * | request id | sequence number | datagrams in the message | reserved | payload
 * </pre>
 */
final class Frame {
    static final int HEADER = 8;

    /** The longest datagram sent, which fits an Ethernet frame with room for tunnels. */
    static final int MAX_SIZE = 1400;

    static final int MAX_PAYLOAD = MAX_SIZE - HEADER;

    private static final int SEQUENCE = 2;
    private static final int TOTAL = 4;

    private Frame() {}

    /** Whether the datagram is a whole message with something in it. A request may not span several. */
    static boolean isRequest(byte[] datagram, int length) {
        return length > HEADER && ByteBuffer.wrap(datagram).getShort(TOTAL) == 1;
    }

    static short requestId(byte[] datagram) {
        return ByteBuffer.wrap(datagram).getShort(0);
    }

    /** Fills in the header of a datagram whose reserved bytes are zero. */
    static void write(byte[] datagram, short requestId, int sequence, int total) {
        ByteBuffer.wrap(datagram)
                .putShort(0, requestId)
                .putShort(SEQUENCE, (short) sequence)
                .putShort(TOTAL, (short) total);
    }
}
