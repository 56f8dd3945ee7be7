package dev.pyrope.resp;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The promise of appendfsync always. */
class SyncedRepliesTest extends DeviceFixture {
    private static final String FAILED = "-MISCONF Errors writing to disk: ";

    @BeforeEach
    void startWithSyncs() throws IOException {
        start("yes", "always", "");
        client.pipeline("SETRANGE large 1000000 x", "SETRANGE long 999 x");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "GET k",
                "EXISTS k absent",
                "DBSIZE",
                "KEYS k",
                "INFO keyspace",
                "MGET k large",
                "LCS long long",
                "MULTI\r\nGET k\r\nEXEC",
                "GET k\r\nQUIT"
            })
    void noReplyShowsAWriteBeforeItIsSynced(String commands) throws Exception {
        RespClient reader = connect();
        device.syncs.shut();
        client.write("SET k v\r\n");
        device.syncs.awaitCaller();

        reader.write(commands + "\r\n");
        letTheLoopRun();
        assertThat(client.hasReply()).isFalse();
        assertThat(reader.hasReply()).isFalse();

        device.syncs.open();
        assertThat(client.read(1)).containsExactly("+OK");
        assertThat(reader.read((int) commands.lines().count())).noneMatch(reply -> reply.startsWith("-"));
    }

    @Test
    void aWaiterGetsItsElementOnlyOnceThatIsSynced() throws Exception {
        RespClient waiter = connect();
        waiter.write("BLPOP list 0\r\n");
        awaitInfo("clients", "blocked_clients:1");
        device.syncs.shut();
        client.write("RPUSH list v\r\n");
        device.syncs.awaitCaller();
        letTheLoopRun();
        assertThat(waiter.hasReply()).isFalse();

        device.syncs.open();
        assertThat(waiter.read().texts()).containsExactly("list", "v");
    }

    @Test
    void aWaitEndsEmptyHandedOnlyOnceTheDeletionIsSynced() throws Exception {
        RespClient waiter = connect();
        String id = waiter.call("CLIENT", "ID").substring(1);
        client.call("RPUSH", "list", "v");
        device.syncs.shut();
        client.write("DEL list\r\n");
        device.syncs.awaitCaller();
        waiter.write("BLPOP list 0\r\n");
        awaitInfo("clients", "blocked_clients:1");
        assertThat(other.call("CLIENT", "UNBLOCK", id)).isEqualTo(":1");
        letTheLoopRun();
        assertThat(waiter.hasReply()).isFalse();

        device.syncs.open();
        assertThat(waiter.read(1)).containsExactly("*-1");
    }

    @Test
    void connectionsShareASync() throws Exception {
        device.syncs.shut();
        int before = device.syncs.passed();
        List<RespClient> writers = new ArrayList<>();
        while (writers.size() < 100) {
            writers.add(connect());
            writers.get(writers.size() - 1).write("INCR n\r\n");
        }
        awaitInfo("stats", "total_connections_received:102");
        letTheLoopRun();

        device.syncs.open();

        for (RespClient writer : writers) {
            assertThat(writer.read().type()).isEqualTo(':');
        }
        assertThat(device.syncs.passed() - before).isLessThan(10);
    }

    @Test
    void afterAFailedSyncNoDataIsShownAndTheRestWorks() throws Exception {
        other.pipeline("MULTI", "GET k");
        device.syncs.shut();
        client.write("SET k v\r\nGET k\r\nPING\r\n");
        device.syncs.awaitCaller();

        device.failsSyncs = true;
        device.syncs.open();

        assertThat(client.readToEnd()).startsWith(FAILED).contains("on fire").hasLineCount(1);
        assertThat(other.call("EXEC")).startsWith("-EXECABORT").contains("MISCONF");
        assertThat(other.pipeline("GET k", "SET k w", "DBSIZE", "COMMITAOF"))
                .allMatch(reply -> reply.startsWith(FAILED) && reply.contains("on fire"));
        assertThat(other.call("PING")).isEqualTo("+PONG");
        assertThat(info("all")).contains("aof_last_write_status:err").anyMatch(line -> line.contains("on fire"));
    }
}
