package dev.pyrope.resp;

import dev.pyrope.Store;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Timeout;

/** A server with {@link ToyScripts} and one event loop, so that a script that held the loop would stall all. */
@Timeout(60)
abstract class ScriptFixture {
    final SlowDevice device = new SlowDevice();
    final ToyScripts scripts = new ToyScripts();
    TestServer server;
    RespClient client;
    RespClient other;
    private final List<RespClient> clients = new ArrayList<>();

    void start(Map<String, String> options, Addon... more) throws IOException {
        List<Addon> addons = new ArrayList<>(List.of(more));
        addons.add(scripts);
        server = new TestServer(Store.builder().memory(16 << 20).device(device), 1, options, addons);
        client = connect();
        other = connect();
    }

    RespClient connect() throws IOException {
        clients.add(server.connect());
        return clients.get(clients.size() - 1);
    }

    /** Sends an inline command, and returns its reply. */
    static String ask(RespClient asker, String line) throws IOException {
        return asker.pipeline(line).get(0);
    }

    void awaitInfo(String section, String line) throws IOException {
        while (!other.ask("INFO", section).text().contains(line)) {
            Thread.onSpinWait();
        }
    }

    @AfterEach
    void stop() throws IOException {
        device.syncs.open();
        for (RespClient opened : clients) {
            opened.close();
        }
        server.close();
    }
}
