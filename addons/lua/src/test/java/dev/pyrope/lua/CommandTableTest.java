package dev.pyrope.lua;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.Store;
import dev.pyrope.resp.RealRedis;
import dev.pyrope.resp.RespClient;
import dev.pyrope.resp.RespClient.Frame;
import dev.pyrope.resp.TestServer;
import dev.pyrope.resp.commands.admin.Manual;
import dev.pyrope.resp.dispatch.Instance;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The addon's rows, beside the manual's and a real Redis's. */
class CommandTableTest {
    /** Name, arity, flags, three key positions, categories and tips. */
    private static final int SHARED_FIELDS = 8;

    @Test
    void theManualHasALineForEachCommand() throws IOException {
        try (Store store = Store.inMemory();
                Instance instance = new Instance(store, 1)) {
            new LuaAddon().register(instance);
            Manual.check(Path.of("../../docs/commands.md"), instance.table());
        }
    }

    @Test
    void eachScriptingCommandOfRedisHasTheSameRow(@TempDir Path directory) throws IOException {
        try (RealRedis redis = new RealRedis(directory);
                RespClient theirs = redis.connect();
                TestServer server = new TestServer(new LuaAddon());
                RespClient ours = server.connect()) {
            List<String> names = theirs.ask("ACL", "CAT", "scripting").texts();
            assertThat(names).contains("eval", "function|load");
            for (String name : names) {
                assertThat(row(ours, name)).isEqualTo(row(theirs, name));
            }
        }
    }

    private static List<Frame> row(RespClient client, String name) throws IOException {
        return client.ask("COMMAND", "INFO", name).item(0).items().subList(0, SHARED_FIELDS);
    }
}
