package dev.pyrope.resp;

import dev.pyrope.Store;
import java.io.IOException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/** Gives each test a new server and a client of it. */
abstract class ServerFixture {
    TestServer server;
    RespClient client;

    Store.Builder store() {
        return Store.builder().memory(256 << 20);
    }

    int loops() {
        return 2;
    }

    @BeforeEach
    final void start() throws IOException {
        server = new TestServer(store(), loops());
        client = server.connect();
    }

    @AfterEach
    final void stop() throws IOException {
        client.close();
        server.close();
    }
}
