package dev.pyrope.memcached;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A client that hides nothing. Bytes are Latin-1 text. */
final class Wire implements AutoCloseable {
    private final Socket socket;
    private final InputStream input;

    Wire(int port) throws IOException {
        socket = new Socket(InetAddress.getLoopbackAddress(), port);
        socket.setTcpNoDelay(true);
        socket.setSoTimeout(60_000);
        input = new BufferedInputStream(socket.getInputStream());
    }

    static String set(String key, String data) {
        return "set " + key + " 0 0 " + data.length() + "\r\n" + data + "\r\n";
    }

    static String value(String key, String data) {
        return "VALUE " + key + " 0 " + data.length() + "\r\n" + data + "\r\n";
    }

    void write(String bytes) throws IOException {
        socket.getOutputStream().write(bytes.getBytes(ISO_8859_1));
    }

    String read(int length) throws IOException {
        return new String(input.readNBytes(length), ISO_8859_1);
    }

    String readToEnd() throws IOException {
        return new String(input.readAllBytes(), ISO_8859_1);
    }

    /** Without its ending. */
    String readLine() throws IOException {
        StringBuilder line = new StringBuilder();
        for (int next = input.read(); next != '\n'; next = input.read()) {
            if (next < 0) {
                throw new EOFException("Closed after: " + line);
            }
            line.append((char) next);
        }
        return line.toString().replaceFirst("\r\\z", "");
    }

    /** The lines before this one. */
    List<String> readUntil(String last) throws IOException {
        List<String> lines = new ArrayList<>();
        for (String line = readLine(); !line.equals(last); line = readLine()) {
            lines.add(line);
        }
        return lines;
    }

    boolean hasReply() throws IOException {
        return input.available() > 0;
    }

    /** Sends lines, and returns all the lines that answer them. */
    List<String> ask(String... lines) throws IOException {
        write(String.join("\r\n", lines) + "\r\nmn\r\n");
        return readUntil("MN");
    }

    /** The cas token of an item. */
    long token(String key) throws IOException {
        return Long.parseLong(ask("me " + key).get(0).replaceAll(".* cas=(\\d+) .*", "$1"));
    }

    Map<String, String> stats(String group) throws IOException {
        write("stats " + group + "\r\n");
        Map<String, String> figures = new LinkedHashMap<>();
        readUntil("END").stream().map(line -> line.split(" ", 3)).forEach(words -> figures.put(words[1], words[2]));
        return figures;
    }

    Binary.Response call(Binary request) throws IOException {
        write(request.toString());
        return Binary.read(this);
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }
}
