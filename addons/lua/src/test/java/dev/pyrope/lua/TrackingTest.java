package dev.pyrope.lua;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.resp.RespClient;
import dev.pyrope.resp.TestServer;
import java.io.IOException;
import org.junit.jupiter.api.Test;

class TrackingTest {
    @Test
    void theKeysThatAScriptDeclaresAreTrackedOnceItReads() throws IOException {
        try (TestServer server = new TestServer(new LuaAddon());
                RespClient reader = server.connect();
                RespClient writer = server.connect()) {
            reader.pipeline("HELLO 3", "CLIENT TRACKING ON");
            reader.call("EVAL", "redis.call('PING')", "1", "idle");
            reader.call("EVAL", "redis.call('GET', 'read')", "1", "declared");
            writer.pipeline("SET idle 1", "SET read 1", "SET declared 1");
            assertThat(reader.read().item(1).texts()).containsExactly("declared");
        }
    }
}
