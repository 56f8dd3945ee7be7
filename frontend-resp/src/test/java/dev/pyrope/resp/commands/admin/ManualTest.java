package dev.pyrope.resp.commands.admin;

import dev.pyrope.resp.StorageSettings;
import dev.pyrope.resp.TestServer;
import dev.pyrope.resp.commands.StandardCommands;
import dev.pyrope.resp.dispatch.Instance;
import dev.pyrope.resp.storage.Persistence;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

/** The {@link Manual} has the standard commands. */
class ManualTest {
    @Test
    void theManualHasALineForEachCommand() throws IOException {
        try (TestServer server = new TestServer();
                Instance instance = new Instance(server.store, 1);
                Persistence persistence = new Persistence(server.store, StorageSettings.of(server.values()))) {
            StandardCommands.register(instance, persistence, server, server);
            Manual.check(Path.of("../docs/commands.md"), instance.table());
        }
    }
}
