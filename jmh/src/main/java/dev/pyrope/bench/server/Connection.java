package dev.pyrope.bench.server;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.IntFunction;
import java.util.regex.Pattern;

/** A blocking client, for commands that {@link LoadGenerator}'s templates don't cover. A char stands for one byte. */
final class Connection implements Closeable {
    private static final int EXCERPT = 80;
    private static final Pattern HEADER = Pattern.compile("[$*]\\d{1,9}");

    /** The server answered with an error. */
    static final class Refusal extends IOException {
        private static final long serialVersionUID = 1;

        private Refusal(String error) {
            super(error);
        }

        boolean isLoading() {
            return String.valueOf(getMessage()).startsWith("LOADING");
        }
    }

    private final Socket socket;
    private final InputStream in;
    private final OutputStream out;

    /** Connects. {@code patience} is how long the server may stay silent. */
    Connection(InetSocketAddress server, Duration patience) throws IOException {
        socket = new Socket(server.getAddress(), server.getPort());
        socket.setTcpNoDelay(true);
        socket.setSoTimeout((int) patience.toMillis());
        in = new BufferedInputStream(socket.getInputStream(), 64 << 10);
        out = new BufferedOutputStream(socket.getOutputStream(), 64 << 10);
    }

    /** Adds a command to those that the next {@link #flush} sends. */
    void queue(String... command) throws IOException {
        StringBuilder text = new StringBuilder("*").append(command.length).append("\r\n");
        for (String argument : command) {
            text.append('$')
                    .append(argument.length())
                    .append("\r\n")
                    .append(argument)
                    .append("\r\n");
        }
        write(text.toString());
    }

    void write(String text) throws IOException {
        out.write(text.getBytes(ISO_8859_1));
    }

    Map<String, String> memcachedStats() throws IOException {
        write("stats\r\n");
        flush();
        Map<String, String> stats = new HashMap<>();
        for (String[] words = line().split(" ", 3); words.length == 3; words = line().split(" ", 3)) {
            stats.put(words[1], words[2]);
        }
        return stats;
    }

    void flush() throws IOException {
        out.flush();
    }

    String call(String... command) throws IOException {
        queue(command);
        flush();
        return reply();
    }

    /** Calls a command whose one right reply is known. */
    void check(String expected, String... command) throws IOException {
        String reply = call(command);
        if (!reply.equals(expected)) {
            throw wrong(String.join(" ", command), expected, reply);
        }
    }

    /** Reads the replies to so many SET commands. */
    void awaitOk(int count) throws IOException {
        expect(count, "SET", 0, number -> "OK");
    }

    /** Reads the replies to so many commands of one name, which are numbered from the first on. */
    void expect(int count, String command, int first, IntFunction<String> expected) throws IOException {
        for (int number = first; number < first + count; number++) {
            String reply = reply();
            if (!reply.equals(expected.apply(number))) {
                throw wrong(command, expected.apply(number), reply);
            }
        }
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }

    /** The text of a string or an integer, or {@code (nil)}. An array's are joined by blanks. */
    private String reply() throws IOException {
        String line = line();
        if (line.startsWith("-")) {
            throw new Refusal(line.substring(1));
        }
        if (line.startsWith("+") || line.startsWith(":")) {
            return line.substring(1);
        }
        if (line.equals("$-1")) {
            return "(nil)";
        }
        if (!HEADER.matcher(line).matches()) {
            throw new IOException("unexpected reply \"" + excerpt(line) + "\"");
        }
        if (line.startsWith("*")) {
            StringJoiner elements = new StringJoiner(" ");
            for (int left = Integer.parseInt(line.substring(1)); left > 0; left--) {
                elements.add(reply());
            }
            return elements.toString();
        }
        String text = new String(in.readNBytes(Integer.parseInt(line.substring(1))), ISO_8859_1);
        line();
        return text;
    }

    String line() throws IOException {
        StringBuilder line = new StringBuilder();
        for (int next = in.read(); next != '\n'; next = in.read()) {
            if (next < 0) {
                throw new IOException("the server closed a connection");
            }
            line.append((char) next);
        }
        return line.toString().stripTrailing();
    }

    private static IOException wrong(String command, String expected, String reply) {
        return new IOException("expected the reply \"" + excerpt(expected) + "\" to " + excerpt(command) + " but got \""
                + excerpt(reply) + "\"");
    }

    /** The start of a reply, fit to be printed. */
    static String excerpt(String text) {
        return text.substring(0, Math.min(text.length(), EXCERPT)).replaceAll("[^ -~]", "?");
    }
}
