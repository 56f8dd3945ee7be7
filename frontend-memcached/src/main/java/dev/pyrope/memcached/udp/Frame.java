package dev.pyrope.memcached.udp;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.nio.ByteBuffer;
import java.util.Arrays;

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

    /** Any reply that is taken for a request gets one of these. If they were answered too, two servers would never stop. */
    private static final byte[][] ERRORS = {
        "ERROR".getBytes(US_ASCII), "CLIENT_ERROR".getBytes(US_ASCII), "SERVER_ERROR".getBytes(US_ASCII)
    };

    private Frame() {}

    /** Whether the datagram is a whole message with something in it, and no error. A request may not span several. */
    static boolean isRequest(byte[] datagram, int length) {
        return length > HEADER && ByteBuffer.wrap(datagram).getShort(TOTAL) == 1 && !isError(datagram, length);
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

    private static boolean isError(byte[] datagram, int length) {
        for (byte[] error : ERRORS) {
            if (Arrays.equals(datagram, HEADER, Math.min(length, HEADER + error.length), error, 0, error.length)) {
                return true;
            }
        }
        return false;
    }
}
