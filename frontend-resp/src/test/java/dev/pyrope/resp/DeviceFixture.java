package dev.pyrope.resp;

import dev.pyrope.StorageException;
import dev.pyrope.Store;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Timeout;

/** A small server on a {@link SlowDevice}. It has one event loop, so a client that stalled it would stall all. */
@Timeout(120)
abstract class DeviceFixture {
    final SlowDevice device = new SlowDevice();
    TestServer server;
    RespClient client;
    RespClient other;

    private final List<RespClient> clients = new ArrayList<>();

    void start(String appendonly, String appendfsync, String save) throws IOException {
        server = new TestServer(
                Store.builder().memory(16 << 20).device(device),
                1,
                Map.of(
                        "appendonly", appendonly,
                        "appendfsync", appendfsync,
                        "save", save,
                        "maxmemory-policy", "noeviction"));
        client = connect();
        other = connect();
    }

    RespClient connect() throws IOException {
        RespClient opened = server.connect();
        clients.add(opened);
        return opened;
    }

    /** Returns once the loop has gone round often enough to have done whatever it could do. */
    void letTheLoopRun() throws IOException {
        for (int round = 0; round < 50; round++) {
            other.call("PING");
        }
    }

    List<String> info(String section) throws IOException {
        return other.ask("INFO", section).text().lines().toList();
    }

    void awaitInfo(String section, String line) throws Exception {
        while (!info(section).contains(line)) {
            Thread.sleep(5);
        }
    }

    @AfterEach
    void stop() throws IOException {
        device.reads.open();
        device.syncs.open();
        for (RespClient opened : clients) {
            opened.close();
        }
        try {
            server.close();
        } catch (StorageException failure) {
            if (!device.failsSyncs && !device.spoilsReads) {
                throw failure;
            }
        }
    }
}
