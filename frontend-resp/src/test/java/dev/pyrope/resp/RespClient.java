package dev.pyrope.resp;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** A client that keeps each reply's wire type. Text has one character for each byte. */
public final class RespClient implements AutoCloseable {
    /** A reply, which prints as {@code +OK}, {@code $"text"}, {@code $-1} or {@code *[:1 :2]}. */
    public record Frame(char type, String text, List<Frame> items, boolean isLine) {
        public List<String> texts() {
            return items.stream().map(Frame::text).toList();
        }

        public Frame item(int index) {
            return items.get(index);
        }

        public Frame withItems(List<Frame> others) {
            return new Frame(type, text, others, isLine);
        }

        @Override
        public String toString() {
            if (isLine) {
                return type + text;
            }
            return type == '$' || type == '='
                    ? type + "\"" + text + "\""
                    : items.stream().map(Frame::toString).collect(Collectors.joining(" ", type + "[", "]"));
        }
    }

    private final Socket socket;
    private final InputStream input;

    public RespClient(int port) throws IOException {
        socket = new Socket(InetAddress.getLoopbackAddress(), port);
        socket.setTcpNoDelay(true);
        socket.setSoTimeout(60_000);
        input = new BufferedInputStream(socket.getInputStream());
    }

    public static String encode(String... words) {
        StringBuilder request = new StringBuilder("*" + words.length + "\r\n");
        for (String word : words) {
            request.append('$')
                    .append(word.length())
                    .append("\r\n")
                    .append(word)
                    .append("\r\n");
        }
        return request.toString();
    }

    public void write(String bytes) throws IOException {
        socket.getOutputStream().write(bytes.getBytes(ISO_8859_1));
    }

    public Frame ask(String... words) throws IOException {
        write(encode(words));
        return read();
    }

    public String call(String... words) throws IOException {
        return ask(words).toString();
    }

    /** Sends inline commands in one write, and returns their replies. */
    public List<String> pipeline(String... lines) throws IOException {
        write(String.join("\r\n", lines) + "\r\n");
        return read(lines.length);
    }

    /** Runs inline commands between MULTI and EXEC, and returns the reply to EXEC. */
    public Frame transact(String... lines) throws IOException {
        write("MULTI\r\n" + String.join("\r\n", lines) + "\r\nEXEC\r\n");
        read(1 + lines.length);
        return read();
    }

    public List<String> read(int count) throws IOException {
        List<String> replies = new ArrayList<>();
        while (replies.size() < count) {
            replies.add(read().toString());
        }
        return replies;
    }

    public Frame read() throws IOException {
        String line = line();
        char type = line.charAt(0);
        String rest = line.substring(1);
        if ("$=*%~>".indexOf(type) < 0 || rest.equals("-1")) {
            return new Frame(type, rest, List.of(), true);
        }
        int size = Integer.parseInt(rest);
        if (type == '$' || type == '=') {
            String text = readBytes(size);
            if (!line().isEmpty()) {
                throw new IOException("a string is longer than announced");
            }
            return new Frame(type, text, List.of(), false);
        }
        List<Frame> items = new ArrayList<>();
        while (items.size() < (type == '%' ? 2 * size : size)) {
            items.add(read());
        }
        return new Frame(type, "", items, false);
    }

    public String readBytes(int count) throws IOException {
        return new String(input.readNBytes(count), ISO_8859_1);
    }

    /** All that the server sends until it closes the connection. */
    public String readToEnd() throws IOException {
        return new String(input.readAllBytes(), ISO_8859_1);
    }

    public boolean hasReply() throws IOException {
        return input.available() > 0;
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }

    private String line() throws IOException {
        StringBuilder line = new StringBuilder();
        for (int next = input.read(); next != '\n'; next = input.read()) {
            if (next < 0) {
                throw new EOFException("the server closed the connection");
            }
            line.append((char) next);
        }
        if (line.charAt(line.length() - 1) != '\r') {
            throw new IOException("a line ends without a carriage return");
        }
        return line.substring(0, line.length() - 1);
    }
}
