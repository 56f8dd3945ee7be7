package dev.pyrope.resp;

import static dev.pyrope.resp.RespClient.encode;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.Keyspace;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Commands on records that have left memory. */
class ColdDataTest extends DeviceFixture {
    private int fillers;

    @BeforeEach
    void startWithCheckpointsOnly() throws IOException {
        start("no", "everysec", "3600 1");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            GET a                             | $"1"
            INCR a;INCR a                     | :3
            SET a 5 GET                       | $"1"
            DEL a b                           | :2
            MGET b absent a                   | *[$"2" $-1 $"1"]
            RENAME a b;GET b                  | $"1"
            WATCH a;MULTI;INCR a;INCR b;EXEC  | *[:2 :3]
            MULTI;INCR n;SELECT 1;INCR a;EXEC | *[:1 +OK :11]
            SCAN 0 MATCH a COUNT 1000000      | *[$"0" *[$"a"]]
            KEYS b                            | *[$"b"]
            """)
    void aConnectionThatWaitsForTheDeviceDelaysNoOther(String commands, String lastReply) throws Exception {
        client.pipeline("MSET a 1 b 2", "SELECT 1", "SET a 10", "SELECT 0");
        pushOutOfMemory();
        other.call("SET", "hot", "0");
        device.reads.shut();

        String[] lines = commands.split(";");
        client.write(String.join("\r\n", lines) + "\r\n");
        device.reads.awaitCaller();
        for (int round = 1; round <= 50; round++) {
            assertThat(other.call("INCR", "hot")).isEqualTo(":" + round);
        }

        device.reads.open();
        assertThat(client.read(lines.length)).last().isEqualTo(lastReply);
    }

    @Test
    void aWaiterThatNeedsTheDeviceHoldsUpOnlyItsPusher() throws Exception {
        RespClient waiter = connect();
        client.call("RPUSH", "cold", "old");
        waiter.write("BLMOVE list cold LEFT RIGHT 0\r\n");
        awaitInfo("clients", "blocked_clients:1");
        pushOutOfMemory();
        device.reads.shut();
        client.write("RPUSH list new\r\nLPOP list\r\n");
        device.reads.awaitCaller();
        letTheLoopRun();

        device.reads.open();
        assertThat(client.read(2)).containsExactly(":1", "$-1");
        assertThat(waiter.read().text()).isEqualTo("new");
        assertThat(client.ask("LRANGE", "cold", "0", "-1").texts()).containsExactly("old", "new");
    }

    @Test
    void workersThatWaitForTheDeviceLeaveOthersFree() throws Exception {
        client.call("SET", "cold", "v");
        pushOutOfMemory();
        other.call("MSET", "a", "ab".repeat(500), "b", "ba".repeat(500));
        device.reads.shut();
        List<RespClient> waiting = new ArrayList<>();
        while (waiting.size() < 24) {
            RespClient next = connect();
            next.call("PING");
            next.write("KEYS cold\r\n");
            waiting.add(next);
        }
        device.reads.awaitCaller();
        letTheLoopRun();

        assertThat(other.call("LCS", "a", "b", "LEN")).isEqualTo(":999");

        device.reads.open();
        for (RespClient each : waiting) {
            assertThat(each.read().texts()).containsExactly("cold");
        }
    }

    @Test
    void aPipelineOfMoreThanTheReadCacheHoldsGetsThrough() throws IOException {
        int[] sizes = IntStream.range(0, 40)
                .map(key -> key % 20 == 0 ? 3 << 20 : 300_000)
                .toArray();
        StringBuilder reads = new StringBuilder();
        for (int key = 0; key < sizes.length; key++) {
            assertThat(client.call("SETRANGE", "k" + key, "" + (sizes[key] - 1), "x"))
                    .isEqualTo(":" + sizes[key]);
            reads.append(encode("GET", "k" + key)).append(encode("INCR", "n"));
        }
        pushOutOfMemory();

        client.write(reads.toString());

        for (int key = 0; key < sizes.length; key++) {
            assertThat(client.read().text()).hasSize(sizes[key]).endsWith("x");
            assertThat(client.read().text()).isEqualTo("" + (key + 1));
        }
    }

    @Test
    void oneCommandMayNameMoreKeysThanAreFetchedAtOnce() throws IOException {
        List<String> keys = IntStream.range(0, 1000).mapToObj(key -> "k" + key).toList();
        client.pipeline(keys.stream().map(key -> "SET " + key + " " + key).toArray(String[]::new));
        pushOutOfMemory();

        assertThat(client.ask(Stream.concat(Stream.of("MGET"), keys.stream()).toArray(String[]::new))
                        .texts())
                .isEqualTo(keys);
        assertThat(info("stats")).contains("keyspace_hits:1000");
    }

    @Test
    void anyCommandAnswersAsItDoesInMemory() throws IOException {
        Random random = Seeds.random("anyCommandAnswersAsItDoesInMemory");
        RandomCommands commands = new RandomCommands(random);
        try (TestServer hot = new TestServer();
                RespClient reference = hot.connect()) {
            ClientPair pair = new ClientPair(client, reference);
            for (int round = 0; round < 8; round++) {
                for (int left = 200; left > 0; left--) {
                    pair.pipeline(commands.next("basic"));
                }
                pushOutOfMemory();
            }
        }
        assertThat(server.store.stats().deviceReads()).isPositive();
    }

    @Test
    void aReadThatMeetsDamageNamesTheFileAndFailsAlone() throws IOException {
        client.call("SET", "cold", "v".repeat(1000));
        pushOutOfMemory();
        client.call("SET", "hot", "1");
        device.spoilsReads = true;

        List<String> replies = client.pipeline("GET cold", "MGET hot cold", "GET hot");

        assertThat(replies.subList(0, 2)).allMatch(reply -> reply.matches("-ERR .*/slow/.*"));
        assertThat(replies.get(2)).isEqualTo("$\"1\"");
    }

    /** Writes more than memory holds, where no command sees it. */
    private void pushOutOfMemory() {
        Keyspace filler = server.store.keyspace("filler");
        byte[] value = new byte[20_000];
        for (int count = 0; count < 1000; count++) {
            filler.upsert(Integer.toString(fillers++).getBytes(US_ASCII), value);
        }
    }
}
