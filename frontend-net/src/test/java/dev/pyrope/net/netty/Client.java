package dev.pyrope.net.netty;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.net.SocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;

/** A blocking client of {@link LineProtocol}. One thread may send while another reads. */
final class Client implements AutoCloseable {
    final SocketChannel socket;
    private final BufferedReader lines;

    Client(SocketAddress address) throws IOException {
        socket = SocketChannel.open(address);
        // The stream of Channels.newInputStream would hold a lock that stops the sender.
        InputStream input = new InputStream() {
            @Override
            public int read() throws IOException {
                byte[] one = new byte[1];
                return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
            }

            @Override
            public int read(byte[] bytes, int offset, int length) throws IOException {
                return socket.read(ByteBuffer.wrap(bytes, offset, length));
            }
        };
        lines = new BufferedReader(new InputStreamReader(input, ISO_8859_1));
    }

    void send(String text) throws IOException {
        send(text.getBytes(ISO_8859_1));
    }

    void send(byte[] bytes) throws IOException {
        for (int at = 0; at < bytes.length; ) {
            at += socket.write(ByteBuffer.wrap(bytes, at, Math.min(bytes.length - at, 256 << 10)));
        }
    }

    /** The next reply, or null once the server has closed. */
    String read() throws IOException {
        return lines.readLine();
    }

    String call(String request) throws IOException {
        send(request + "\n");
        return read();
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }
}
