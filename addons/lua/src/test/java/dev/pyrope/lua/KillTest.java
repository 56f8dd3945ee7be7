package dev.pyrope.lua;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.resp.RespClient;
import dev.pyrope.resp.TestServer;
import dev.pyrope.resp.dispatch.Instance;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Scripts that never end by themselves. */
class KillTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "while true do end",
                "while true do redis.call('PING') end",
                "while true do pcall(function() while true do redis.pcall('PING') end end) end",
                "local function spin() while true do end end while true do xpcall(spin, spin) end",
                "while true do coroutine.resume(coroutine.create(function() while true do end end)) end",
                "while true do load(function() while true do end end) end",
                "local function dive() while true do pcall(dive) end end dive()"
            })
    void aRunawayScriptYieldsToScriptKill(String script) throws IOException {
        try (TestServer server = new TestServer(new LuaAddon());
                RespClient runner = server.connect();
                RespClient other = server.connect()) {
            start(script, runner, other);
            assertThat(other.call("SCRIPT", "KILL")).isEqualTo("+OK");
            assertThat(runner.read().toString()).startsWith("-ERR Script killed by user with SCRIPT KILL");
            assertThat(runner.call("EVAL", "return 1", "0")).isEqualTo(":1");
        }
    }

    @Test
    void oneThatHasWrittenEndsOnlyWithTheServer() throws IOException {
        CompletableFuture<Instance> instance = new CompletableFuture<>();
        try (TestServer server = new TestServer(new LuaAddon(), instance::complete);
                RespClient runner = server.connect();
                RespClient other = server.connect()) {
            start("redis.call('SET', 'k', 'v') while true do end", runner, other);
            while (!instance.join().scripts().running().hasWritten()) {
                Thread.onSpinWait();
            }
            assertThat(other.call("SCRIPT", "KILL")).startsWith("-UNKILLABLE");
        }
    }

    private static void start(String script, RespClient runner, RespClient other) throws IOException {
        assertThat(other.call("CONFIG", "SET", "busy-reply-threshold", "20")).isEqualTo("+OK");
        runner.write(RespClient.encode("EVAL", script, "0"));
        while (!other.call("PING").startsWith("-BUSY")) {
            assertThat(runner.hasReply()).isFalse();
        }
    }
}
