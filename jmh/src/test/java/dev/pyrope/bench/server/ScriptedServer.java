package dev.pyrope.bench.server;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Function;

/** A RESP server that says what a test tells it to, in pieces of random length. A null reply hangs up. */
final class ScriptedServer implements AutoCloseable {
    private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    private final ExecutorService threads = Executors.newCachedThreadPool();

    ScriptedServer(Function<List<String>, String> script) throws IOException {
        threads.execute(() -> {
            try {
                while (true) {
                    Socket socket = listener.accept();
                    threads.execute(() -> serve(socket, script));
                }
            } catch (IOException closed) {
                threads.shutdown();
            }
        });
    }

    InetSocketAddress address() {
        return (InetSocketAddress) listener.getLocalSocketAddress();
    }

    private static void serve(Socket socket, Function<List<String>, String> script) {
        try (socket) {
            socket.setTcpNoDelay(true);
            BufferedReader in = new BufferedReader(new InputStreamReader(socket.getInputStream(), US_ASCII));
            OutputStream out = socket.getOutputStream();
            for (String header = in.readLine(); header != null; header = in.readLine()) {
                List<String> words = new ArrayList<>();
                while (words.size() < Integer.parseInt(header.substring(1))) {
                    char[] word = new char[Integer.parseInt(in.readLine().substring(1))];
                    in.readLine().getChars(0, word.length, word, 0);
                    words.add(new String(word));
                }
                String reply = script.apply(words);
                if (reply == null) {
                    return;
                }
                int split = ThreadLocalRandom.current().nextInt(reply.length() + 1);
                out.write(reply.substring(0, split).getBytes(US_ASCII));
                out.write(reply.substring(split).getBytes(US_ASCII));
            }
        } catch (IOException hungUp) {
            // The generator leaves in the middle of a batch when it finds a wrong reply.
        }
    }

    @Override
    public void close() throws IOException {
        listener.close();
    }
}
