package dev.pyrope.memcached;

import java.io.IOException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A new server in memory for each test, and a client of it. */
@Timeout(120)
abstract class ServerFixture {
    @RegisterExtension
    final Seeds seeds = new Seeds();

    TestServer server;
    Wire client;

    @BeforeEach
    void start() throws IOException {
        server = new TestServer(Settings.DEFAULTS);
        client = server.connect();
    }

    void restartWith(Settings settings) throws IOException {
        server.close();
        server = new TestServer(settings);
        client = server.connect();
    }

    @AfterEach
    void stop() throws IOException {
        server.close();
    }
}
