package dev.pyrope.resp.commands.client;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.resp.RespClient;
import dev.pyrope.resp.push.PushFixture;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class ClientControlTest extends PushFixture {
    @Test
    void aPauseOfWritesHoldsThemAndExpiryButNotReads() throws IOException {
        RespClient listener = connect("CONFIG SET notify-keyspace-events Ex", "PSUBSCRIBE __*");
        RespClient writer = connect("MULTI", "SET k 2");
        RespClient publisher = connect();
        client.pipeline("SET k 1", "SET brief v PX 10", "CLIENT PAUSE 600000 WRITE", "CLIENT PAUSE 1 WRITE");
        millis.addAndGet(11);

        writer.write("EXEC\r\nGET k\r\n");
        publisher.write("PUBLISH news a\r\n");
        await("blocked_clients:2", "INFO", "clients");
        assertThat(client.pipeline("GET k", "GET brief")).containsExactly("$\"1\"", "$-1");
        assertThat(pushes(listener)).isEmpty();

        client.pipeline("CLIENT UNPAUSE");
        assertThat(writer.read(2)).containsExactly("*[+OK]", "$\"2\"");
        assertThat(publisher.read()).hasToString(":0");
        assertThat(listener.read().item(3).text()).isEqualTo("brief");
    }

    @Test
    void pausedClientsOfOneLoopGoOnInTheOrderInWhichTheyCame() throws IOException {
        List<RespClient> writers = new ArrayList<>();
        client.pipeline("CLIENT PAUSE 600000 WRITE");
        for (int number = 0; number < 5; number++) {
            RespClient writer = connect();
            writer.write("INCR turn\r\n");
            writers.add(writer);
            await("blocked_clients:" + writers.size(), "INFO", "clients");
        }
        client.pipeline("CLIENT UNPAUSE");
        List<String> turns = new ArrayList<>();
        for (RespClient writer : writers) {
            turns.add(writer.read().text());
        }
        // Connections take turns between the two loops.
        assertThat(List.of(turns.get(0), turns.get(2), turns.get(4))).isSorted();
    }

    @Test
    void aPauseOfEverythingEndsByItself() throws IOException {
        long start = System.nanoTime();

        assertThat(client.pipeline("CLIENT PAUSE 30", "PING")).containsExactly("+OK", "+PONG");

        assertThat(Duration.ofNanos(System.nanoTime() - start)).isGreaterThan(Duration.ofMillis(28));
    }

    @Test
    void aPausedWriteIsDroppedWithItsClient() throws IOException {
        RespClient writer = connect();
        client.pipeline("CLIENT PAUSE 600000 WRITE");
        writer.write("SET k 1\r\n");
        await("blocked_clients:1", "INFO", "clients");

        writer.close();

        await("blocked_clients:0", "INFO", "clients");
        assertThat(client.pipeline("CLIENT UNPAUSE", "GET k")).containsExactly("+OK", "$-1");
    }

    @Test
    void unblockingEndsAWaitAsATimeoutOrAnError() throws IOException {
        RespClient waiter = connect();
        String id = waiter.ask("CLIENT", "ID").text();
        waiter.write("BLPOP q 0\r\nBLPOP q 0\r\n");

        await(" flags=b ", "CLIENT", "LIST", "ID", id);
        assertThat(client.call("CLIENT", "UNBLOCK", id)).isEqualTo(":1");
        await(":1", "CLIENT", "UNBLOCK", id, "ERROR");

        assertThat(waiter.read(2)).containsExactly("*-1", "-UNBLOCKED client unblocked via CLIENT UNBLOCK");
        assertThat(client.call("CLIENT", "UNBLOCK", id)).isEqualTo(":0");
    }

    @Test
    void silenceDropsEveryKindOfReplyButNoPush() throws IOException {
        RespClient quiet = connect("HELLO 3");

        quiet.write("""
                CLIENT REPLY OFF
                INCR n
                NOSUCH
                FLUSHDB
                BLPOP q 0.001
                SUBSCRIBE news
                PUBLISH news a
                CLIENT REPLY ON
                CLIENT REPLY SKIP
                INCR n
                INCR n
                """);

        assertThat(quiet.read(4))
                .containsExactly(">[$\"subscribe\" $\"news\" :1]", ">[$\"message\" $\"news\" $\"a\"]", "+OK", ":2");
    }

    @Test
    void aMonitorSeesCommandsQuotedAndWithoutSecrets() throws IOException {
        RespClient monitor = connect("MONITOR");

        client.ask("SET", "a\"\\\n\0\u00ff b", "v");
        client.pipeline("AUTH user secret", "HELLO 2 AUTH default secret", "CONFIG GET port", "NOSUCH");
        client.transact("SELECT 2");

        assertThat(pushes(monitor))
                .allMatch(line -> line.matches("\\+\\d{10}\\.\\d{6} \\[\\d 127.0.0.1:\\d+] .*"))
                .map(line -> line.replaceAll("^.*\\[(\\d) .*]", "$1"))
                .containsExactly(
                        "0 SET a\\\\\\\\n\\x00\\xff b v",
                        "0 AUTH (redacted) (redacted)",
                        "0 HELLO 2 AUTH (redacted) (redacted)",
                        "0 MULTI",
                        "2 SELECT 2",
                        "2 EXEC");
    }

    @Test
    void resetUndoesEveryModeButKeepsTheLibrary() throws IOException {
        RespClient busy = connect(
                "HELLO 3",
                "CLIENT SETINFO lib-name jedis",
                "CLIENT SETINFO LIB-VER 5.0",
                "CLIENT TRACKING on BCAST",
                "SUBSCRIBE a",
                "PSUBSCRIBE b",
                "SSUBSCRIBE c",
                "MONITOR");
        assertThat(client.call("CLIENT", "LIST", "TYPE", "pubsub")).contains(" flags=OPtB db=0 sub=1 psub=1 ssub=1 ");

        busy.write("CLIENT REPLY OFF\r\n");
        assertThat(busy.call("RESET")).contains("\"CLIENT\" \"REPLY\"");
        assertThat(busy.read()).hasToString("+RESET");

        assertThat(client.pipeline("PUBLISH a x", "SET k v")).containsExactly(":0", "+OK");
        assertThat(busy.call("CLIENT", "INFO"))
                .contains(" flags=N db=0 sub=0 psub=0 ssub=0 ", " redir=-1 resp=2 lib-name=jedis lib-ver=5.0\n");
        assertThat(busy.call("CLIENT", "SETINFO", "lib-name", "a b"))
                .isEqualTo("-ERR lib-name cannot contain spaces, newlines or special characters.");
        assertThat(busy.call("CLIENT", "SETINFO", "colour", "red")).isEqualTo("-ERR Unrecognized option 'colour'");
    }

    @Test
    void addressesAreShortenedAsRedisPrintsThem() throws IOException {
        for (String host : List.of("::1", "::", "1::", "1:0:0:2::3", "1::2:0:0:3:4", "10:0:2:3:4:5:6:70")) {
            assertThat(Addresses.format(new InetSocketAddress(InetAddress.getByName(host), 7)))
                    .isEqualTo("[" + host + "]:7");
        }
    }
}
