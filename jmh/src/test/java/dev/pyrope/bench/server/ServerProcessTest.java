package dev.pyrope.bench.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import dev.pyrope.bench.Tools;
import dev.pyrope.bench.method.Dataset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@EnabledOnOs(OS.LINUX)
class ServerProcessTest {
    @TempDir
    Path home;

    @Test
    void aServerThatCannotStartIsQuoted() {
        assertThatIOException()
                .isThrownBy(
                        () -> ServerProcess.start(List.of("sh", "-c", "echo starting; echo no room >&2; exit 3"), home))
                .withMessage("the server ended with status 3: no room");
    }

    @Test
    void anotherProcessOnThePortIsRefused() {
        Tools.require("redis-server");
        assertThatIOException()
                .isThrownBy(() -> ServerProcess.start(List.of("sh", "-c", "redis-server \"$@\"; exit", "sh"), home))
                .withMessageContaining("is served by another process");
    }

    @Test
    void aRestartedServerIsAwaitedUntilItHasLoadedItsData() throws Exception {
        Tools.require("redis-server");
        List<String> slowToLoad = Server.redis()
                .withoutPersistence()
                .with("--key-load-delay", "200", "--loading-process-events-interval-bytes", "1024")
                .command();
        try (ServerProcess first = ServerProcess.start(slowToLoad, home);
                LoadGenerator generator = new LoadGenerator(first.address(), 1, ServerProcess.PATIENCE);
                Connection connection = first.connect()) {
            generator.load(500);
            assertThat(first.diskBytes()).isZero();
            connection.check("OK", "SAVE");
            assertThat(first.diskBytes()).isEqualTo(Files.size(home.resolve("data/dump.rdb")));
        }
        try (ServerProcess second = ServerProcess.start(slowToLoad, home);
                Connection connection = second.connect()) {
            connection.check(Dataset.value(499), "GET", Dataset.key(499));
            assertThatIOException()
                    .isThrownBy(() -> connection.check("some", "GET", Dataset.key(500)))
                    .withMessage("expected the reply \"some\" to GET key:000000000500 but got \"(nil)\"");
        }
    }

    @Test
    void coreListsAreRangesAndSingleCores() {
        assertThat(Linux.parseCores("0-2,8,10-11")).containsExactly(0, 1, 2, 8, 10, 11);
    }
}
