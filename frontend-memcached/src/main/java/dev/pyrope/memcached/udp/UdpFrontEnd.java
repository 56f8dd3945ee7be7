package dev.pyrope.memcached.udp;

import dev.pyrope.net.DatagramHandler;
import dev.pyrope.net.DatagramPort;
import dev.pyrope.net.Handler;
import dev.pyrope.net.Output;
import dev.pyrope.net.Protocol;
import java.net.InetSocketAddress;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Answers framed requests, on the thread of one UDP endpoint. A datagram that is no request is dropped in silence. */
public final class UdpFrontEnd implements DatagramHandler {
    /** The longest reply. One short datagram can ask for gigabytes, and UDP has no way to slow the sender. */
    static final int MAX_REPLY = 4 << 20;

    /** Requests that may wait for the disk or a worker. Past that, new ones are dropped. */
    static final int MAX_WAITING = 1024;

    /** What they may hold together. One that would go past it fails. */
    static final int MAX_WAITING_BYTES = 32 << 20;

    private final Protocol.Loop protocol;
    private final Output output = new Output(16 << 10);
    private final byte[] datagram = new byte[Frame.MAX_SIZE];
    private final Set<Exchange> waiting = new HashSet<>();
    private long waitingBytes;

    /** To be made on the endpoint's thread. */
    public UdpFrontEnd(Protocol protocol) {
        this.protocol = protocol.openLoop();
    }

    @Override
    public void onDatagram(byte[] bytes, int length, InetSocketAddress sender, DatagramPort port) {
        if (Frame.isRequest(bytes, length) && waiting.size() < MAX_WAITING) {
            new Exchange(this, port, sender, Frame.requestId(bytes)).start(bytes, Frame.HEADER, length);
        }
    }

    @Override
    public void onClose() {
        List.copyOf(waiting).forEach(Exchange::end);
        protocol.close();
    }

    Handler accept(Exchange exchange) {
        return protocol.accept(exchange);
    }

    /** The one buffer that handlers write to, emptied. It is full once a reply that has this many bytes is too long. */
    Output lendOutput(int written) {
        output.reset(MAX_REPLY + 1 - written);
        return output;
    }

    /** Counts an exchange as waiting, with this many bytes more than before, if there is room for them. */
    boolean tryKeep(Exchange exchange, long moreBytes) {
        if (waitingBytes + moreBytes > MAX_WAITING_BYTES) {
            return false;
        }
        waiting.add(exchange);
        waitingBytes += moreBytes;
        return true;
    }

    void forget(Exchange exchange, long bytes) {
        waiting.remove(exchange);
        waitingBytes -= bytes;
    }

    void send(Output reply, short requestId, DatagramPort port, InetSocketAddress receiver) {
        int length = reply.position();
        int total = (length + Frame.MAX_PAYLOAD - 1) / Frame.MAX_PAYLOAD;
        for (int sequence = 0; sequence < total; sequence++) {
            int from = sequence * Frame.MAX_PAYLOAD;
            int payload = Math.min(Frame.MAX_PAYLOAD, length - from);
            Frame.write(datagram, requestId, sequence, total);
            System.arraycopy(reply.array(), from, datagram, Frame.HEADER, payload);
            port.send(datagram, 0, Frame.HEADER + payload, receiver);
        }
    }
}
