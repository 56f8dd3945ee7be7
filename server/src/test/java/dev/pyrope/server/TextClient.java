package dev.pyrope.server;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.net.Socket;
import java.util.HashMap;
import java.util.Map;

/** Speaks memcached's text protocol line by line, for what a client library would hide. */
final class TextClient {
    private final BufferedReader input;
    private final OutputStream output;

    TextClient(Socket socket) throws IOException {
        this(socket.getInputStream(), socket.getOutputStream());
    }

    TextClient(InputStream input, OutputStream output) {
        this.input = new BufferedReader(new InputStreamReader(input, ISO_8859_1));
        this.output = output;
    }

    void send(String request) throws IOException {
        output.write((request + "\r\n").getBytes(ISO_8859_1));
    }

    /** The next line, or null once the server has closed. */
    String read() throws IOException {
        return input.readLine();
    }

    String call(String request) throws IOException {
        send(request);
        return read();
    }

    String set(String key, String value) throws IOException {
        return call("set " + key + " 0 0 " + value.length() + "\r\n" + value);
    }

    /** The value, which must be one line, or null. */
    String get(String key) throws IOException {
        String header = call("mg " + key + " v");
        if (header.equals("EN")) {
            return null;
        }
        if (!header.startsWith("VA ")) {
            throw new IOException(header);
        }
        return read();
    }

    Map<String, String> stats(String request) throws IOException {
        Map<String, String> stats = new HashMap<>();
        for (String line = call(request); !line.equals("END"); line = read()) {
            String[] words = line.split(" ", 3);
            stats.put(words[1], words[2]);
        }
        return stats;
    }
}
