package dev.pyrope.resp;

import dev.pyrope.Store;
import java.io.IOException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/** Gives each test a new server and a client of it. */
public abstract class ServerFixture {
    public TestServer server;
    public RespClient client;

    public Store.Builder store() {
        return Store.builder().memory(256 << 20);
    }

    public int loops() {
        return 2;
    }

    @BeforeEach
    public final void start() throws IOException {
        server = new TestServer(store(), loops());
        client = server.connect();
    }

    @AfterEach
    public final void stop() throws IOException {
        client.close();
        server.close();
    }
}
