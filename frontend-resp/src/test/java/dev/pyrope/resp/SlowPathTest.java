package dev.pyrope.resp;

import static dev.pyrope.resp.RespClient.encode;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.StoreSession;
import dev.pyrope.resp.RespClient.Frame;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Every client here shares one event loop. */
class SlowPathTest extends ServerFixture {
    @Override
    public int loops() {
        return 1;
    }

    @Test
    void theLoopGoesOnWhileTheStoreIsHeldExclusively() throws IOException {
        client.call("PING");
        CompletableFuture<Void> held = new CompletableFuture<>();
        CompletableFuture<Void> released = new CompletableFuture<>();
        CompletableFuture<Void> holder = CompletableFuture.runAsync(() -> {
            try (StoreSession session = server.store.openSession()) {
                session.transaction().exclusive().run(() -> {
                    held.complete(null);
                    released.join();
                });
            }
        });
        held.join();
        try (RespClient other = server.connect()) {
            client.write(encode("INCR", "n") + encode("FLUSHALL") + encode("INCR", "n") + "*2\r\n$4\r\nINCR");
            other.write("*x\r\n"); // answered without the store
            assertThat(other.readToEnd()).startsWith("-ERR Protocol error");
            assertThat(client.hasReply()).isFalse();
        } finally {
            released.complete(null);
        }
        holder.join();
        client.write("\r\n$1\r\nn\r\n");
        assertThat(client.read(4)).containsExactly(":1", "+OK", ":1", ":2");
    }

    @Test
    void aLongLcsKeepsItsPlaceAndSeesTheValuesOfItsTurn() throws IOException {
        client.call("MSET", "a", "ab".repeat(500), "b", "ba".repeat(500));
        assertThat(client.pipeline("STRLEN a", "LCS a b LEN", "APPEND a a", "LCS a b LEN"))
                .containsExactly(":1000", ":999", ":1001", ":1000");
        assertThat(client.transact("LCS a b LEN", "LCS a a LEN", "INCR a", "DEL b", "LCS a b LEN")
                        .toString())
                .isEqualTo("*[:1000 :1001 -ERR value is not an integer or out of range :1 :0]");
        assertThat(client.transact("LCS a a LEN", "FLUSHDB", "DBSIZE").toString())
                .isEqualTo("*[:1001 +OK :0]");
    }

    @Test
    void aClientMayLeaveWhileAWorkerHasItsCommand() throws IOException {
        for (int round = 0; round < 100; round++) {
            try (RespClient leaver = server.connect()) {
                leaver.write("WATCH k\r\nMULTI\r\nSET a 1\r\nFLUSHALL\r\nEXEC\r\n");
            }
            assertThat(client.call("EXISTS", "a")).isEqualTo(":0");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"1", "100", "5000", "9223372036854775807"})
    void aScanReturnsEveryKeyOnce(String count) throws IOException {
        List<String> keys = fill(3000);
        List<String> seen = new ArrayList<>();
        String cursor = "0";
        do {
            Frame page = client.ask("SCAN", cursor, "COUNT", count, "MATCH", "key:*", "TYPE", "STRING");
            cursor = page.item(0).text();
            seen.addAll(page.item(1).texts());
        } while (!cursor.equals("0"));
        assertThat(seen.stream().sorted()).isEqualTo(keys.stream().sorted().toList());
        assertThat(client.ask("KEYS", "key:*").items()).hasSize(keys.size());
    }

    @Test
    void randomKeyFindsTheFewKeysOfASparseDatabase() throws IOException {
        fill(50_000);
        client.pipeline("SELECT 3", "MSET x 1 y 2");
        Set<String> seen = new HashSet<>();
        for (int round = 0; round < 100; round++) {
            seen.add(client.call("RANDOMKEY"));
        }
        assertThat(seen).isSubsetOf("$\"x\"", "$\"y\"");
    }

    @Test
    void randomKeyReachesEveryKey() throws IOException {
        List<String> keys = fill(5);
        Set<String> seen = new HashSet<>();
        for (int round = 0; round < 100_000 && seen.size() < keys.size(); round++) {
            seen.add(client.ask("RANDOMKEY").text());
        }
        assertThat(seen).containsExactlyInAnyOrderElementsOf(keys);
    }

    @Test
    void aPatternOfManyStarsEnds() throws IOException {
        client.call("SET", "a".repeat(50_000), "v");
        String pattern = "a*".repeat(100) + "b";
        assertThat(client.call("KEYS", pattern)).isEqualTo("*[]");
        assertThat(client.ask("SCAN", "0", "MATCH", pattern).item(1).items()).isEmpty();
    }

    private List<String> fill(int count) throws IOException {
        List<String> keys =
                IntStream.range(0, count).mapToObj(index -> "key:" + index).toList();
        client.pipeline(keys.stream().map(key -> "SET " + key + " v").toArray(String[]::new));
        return keys;
    }
}
