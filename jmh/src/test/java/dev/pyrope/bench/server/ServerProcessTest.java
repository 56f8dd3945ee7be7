package dev.pyrope.bench.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import dev.pyrope.bench.Tools;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

@EnabledOnOs(OS.LINUX)
class ServerProcessTest {
    @Test
    void aServerThatCannotStartIsQuoted() {
        assertThatIOException()
                .isThrownBy(() -> ServerProcess.start(List.of("sh", "-c", "echo starting; echo no room >&2; exit 3")))
                .withMessage("the server ended with status 3: no room");
    }

    @Test
    void anotherProcessOnThePortIsRefused() {
        Tools.require("redis-server");
        assertThatIOException()
                .isThrownBy(() -> ServerProcess.start(List.of("sh", "-c", "redis-server \"$@\"; exit", "sh")))
                .withMessageContaining("is served by another process");
    }

    @Test
    void coreListsAreRangesAndSingleCores() {
        assertThat(Linux.parseCores("0-2,8,10-11")).containsExactly(0, 1, 2, 8, 10, 11);
    }
}
