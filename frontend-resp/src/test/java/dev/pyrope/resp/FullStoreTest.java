package dev.pyrope.resp;

import static dev.pyrope.resp.RespClient.encode;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.Store;
import java.io.IOException;
import org.junit.jupiter.api.Test;

class FullStoreTest extends ServerFixture {
    private static final String REFUSED = "-OOM command not allowed";
    private static final String ABORTED = "-EXECABORT Transaction discarded because of: OOM command not allowed";

    @Override
    public Store.Builder store() {
        return Store.builder().memory(16 << 20);
    }

    @Test
    void aFullStoreRefusesWritesAndStillReadsAndDeletes() throws IOException {
        String value = "v".repeat(4000);
        int stored = 0;
        while (client.call("SET", "k" + stored, value).equals("+OK")) {
            stored++;
        }
        assertThat(client.call("SET", "k0", "v".repeat(2 << 20), "GET")).startsWith(REFUSED);
        assertThat(client.ask("GET", "k0").text()).isEqualTo(value);
        assertThat(client.pipeline("DEL k0 k1", "EXPIRE k2 0", "DBSIZE"))
                .containsExactly(":2", ":1", ":" + (stored - 3));
        assertThat(client.transact("GETDEL k3", "EXISTS k3").texts()).containsExactly(value, "0");
        assertThat(client.pipeline("FLUSHALL", "SET k " + value)).containsExactly("+OK", "+OK");
    }

    @Test
    void writesThatMustWaitForRoomSucceedOnceAndInOrder() throws IOException {
        client.call("SET", "large", "v".repeat(5 << 20));
        for (int round = 1; round <= 10; round++) {
            client.pipeline("SELECT 1", "SETRANGE garbage 9000000 x", "FLUSHDB", "SELECT 0");
            assertThat(client.pipeline("RENAME large other", "RENAME other large"))
                    .containsExactly("+OK", "+OK");
            client.pipeline("SELECT 1", "SETRANGE garbage 9000000 x", "FLUSHDB", "SELECT 0", "WATCH n");
            assertThat(client.transact("INCR n", "COPY large copy", "DEL copy").texts())
                    .containsExactly(Integer.toString(round), "1", "1");
        }
    }

    @Test
    void msetIsRefusedWhole() throws IOException {
        String large = "v".repeat(9 << 20);
        assertThat(client.call("MSET", "a", "1", "b", large, "c", large)).startsWith(REFUSED);
        assertThat(client.call("DBSIZE")).isEqualTo(":0");
    }

    @Test
    void execIsRefusedWhole() throws IOException {
        client.write("MULTI\r\nSET a 1\r\n" + encode("SET", "b", "v".repeat(17 << 20)) + "EXEC\r\n");
        assertThat(client.read(4).get(3)).startsWith(ABORTED);
        assertThat(client.transact("SET a 1", "SETRANGE b 17000000 x").toString())
                .startsWith(ABORTED);
        client.call("SET", "large", "v".repeat(9 << 20));
        assertThat(client.transact("SET a 1", "COPY large b").toString()).startsWith(ABORTED);
        assertThat(client.call("KEYS", "*")).isEqualTo("*[$\"large\"]");
    }

    @Test
    void pastMaxmemoryNothingIsQueued() throws IOException {
        client.pipeline("SET k v", "CONFIG SET maxmemory 1", "MULTI");
        assertThat(client.call("SET", "a", "1")).startsWith(REFUSED);
        assertThat(client.call("EXEC")).startsWith("-EXECABORT Transaction discarded because of previous errors");
        client.call("CONFIG", "SET", "maxmemory", "1000000");
        assertThat(client.transact("SET a 1").toString()).isEqualTo("*[+OK]");
    }

    @Test
    void aRefusedRenameKeepsItsSource() throws IOException {
        client.call("SET", "large", "v".repeat(9 << 20));
        assertThat(client.pipeline("RENAME large other", "MOVE large 1")).allMatch(reply -> reply.startsWith(REFUSED));
        assertThat(client.call("STRLEN", "large")).isEqualTo(":" + (9 << 20));
    }
}
