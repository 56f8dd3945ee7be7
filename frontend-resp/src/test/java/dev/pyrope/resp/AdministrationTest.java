package dev.pyrope.resp;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.Slice;
import dev.pyrope.StoreSession;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The commands whose replies are about this server, and so can't be compared with Redis's. */
class AdministrationTest extends ServerFixture {
    @Test
    void aDatabaseIsTheKeyspaceOfItsNumber() throws IOException {
        server.store.upsert("in".getBytes(UTF_8), "java".getBytes(UTF_8));
        assertThat(client.pipeline("GET in", "SELECT 7", "SET out resp")).containsExactly("$\"java\"", "+OK", "+OK");
        assertThat(server.store.keyspace("7").read("out".getBytes(UTF_8)))
                .asString(UTF_8)
                .isEqualTo("resp");
    }

    @Test
    void helloDescribesTheServerInTheChosenProtocol() throws IOException {
        assertThat(client.call("HELLO", "3", "AUTH", "default", "any", "SETNAME", "app"))
                .isEqualTo("%[$\"server\" $\"redis\" $\"version\" $\"7.0.15\" $\"proto\" :3 $\"id\" :1"
                        + " $\"mode\" $\"standalone\" $\"role\" $\"master\" $\"modules\" *[]]");
        assertThat(client.pipeline("GET k", "CLIENT GETNAME", "CONFIG GET databases"))
                .containsExactly("_", "$\"app\"", "%[$\"databases\" $\"16\"]");
        assertThat(client.call("INFO", "cluster")).isEqualTo("=\"txt:# Cluster\r\ncluster_enabled:0\r\n\"");
        assertThat(client.pipeline("RESET", "GET k", "CLIENT GETNAME")).containsExactly("+RESET", "$-1", "$-1");
    }

    @Test
    void infoCountsWhatHappened() throws IOException {
        client.pipeline("SET a 1", "SET b 2 EX 1000", "GET a", "GET c", "GET c", "NOPE");
        assertThat(client.ask("INFO").text().lines())
                .contains("redis_version:7.0.15", "pyrope_version:1.2.3", "tcp_port:" + server.port())
                .contains("process_id:" + ProcessHandle.current().pid(), "connected_clients:1", "loading:0")
                .contains("total_commands_processed:5", "keyspace_hits:1", "keyspace_misses:2", "total_error_replies:1")
                .contains("pyrope_memory_limit_human:256.00M", "db0:keys=2,expires=1,avg_ttl=0");
        assertThat(client.transact("DEL a", "INFO KEYSPACE nonsense", "INFO memory")
                        .item(1)
                        .text())
                .isEqualTo("# Keyspace\r\ndb0:keys=1,expires=1,avg_ttl=0\r\n");
    }

    @Test
    void configReadsOptionsAsUtf8() throws IOException {
        assertThat(client.ask("CONFIG", "GET", "DI?", "dir", "nothing").texts())
                .containsExactly("dir", "/donn\u00c3\u00a9es");
    }

    @Test
    void aConfigSetThatCannotListenEvictsNothing() throws IOException {
        client.call("SET", "k", "v");
        server.whileListening = () -> {
            try (StoreSession session = server.store.openSession()) {
                session.upsert(Slice.of("other"), Slice.of("v"));
            }
        };

        assertThat(client.call("CONFIG", "SET", "maxmemory", "1", "maxmemory-policy", "allkeys-random", "port", "1"))
                .endsWith("argument 'port') - Unable to listen on this port. Check server logs.");

        assertThat(client.call("EXISTS", "k", "other")).isEqualTo(":2");
        assertThat(client.ask("CONFIG", "GET", "maxmemory", "port").texts())
                .containsExactly("maxmemory", "0", "port", "0");
    }

    @Test
    void aLowerLimitOnStringsAppliesToTheRestOfThePipeline() throws IOException {
        client.write("""
                CONFIG SET proto-max-bulk-len 1048576
                SETRANGE k 1048576 x
                SETRANGE k 1048575 x
                APPEND k x
                LCS k k
                *1\r
                $1048577\r
                """);
        String tooLong = "-ERR string exceeds maximum allowed size (proto-max-bulk-len)";
        assertThat(client.read(6))
                .containsExactly(
                        "+OK",
                        tooLong,
                        ":1048576",
                        tooLong,
                        "-ERR Insufficient memory, transient memory for LCS exceeds proto-max-bulk-len",
                        "-ERR Protocol error: invalid bulk length");
    }

    @Test
    void clientsAreListedAndKilled() throws IOException {
        try (RespClient other = server.connect()) {
            String id = other.ask("CLIENT", "ID").text();
            other.pipeline("CLIENT SETNAME other", "SELECT 2", "MULTI", "GET k");
            assertThat(client.ask("CLIENT", "LIST").text().lines()).hasSize(2);
            assertThat(client.ask("CLIENT", "LIST", "ID", id).text())
                    .startsWith("id=" + id + " addr=127.0.0.1:")
                    .contains(" name=other ", " flags=x db=2 ", " multi=1 ", " cmd=get ");
            assertThat(client.call("CLIENT", "KILL", "TYPE", "normal")).isEqualTo(":1");
            assertThat(other.readToEnd()).isEmpty();
        }
        assertThat(client.ask("CLIENT", "LIST").text()).containsOnlyOnce("\n").contains("cmd=client|list");
        assertThat(client.transact("CLIENT KILL SKIPME no", "FLUSHDB").toString())
                .isEqualTo("*[:1 +OK]");
        assertThat(client.readToEnd()).isEmpty();
    }

    @Test
    void timeIsTheSystemClocks() throws IOException {
        long before = System.currentTimeMillis();
        List<String> time = client.ask("TIME").texts();
        long millis = Long.parseLong(time.get(0)) * 1000 + Long.parseLong(time.get(1)) / 1000;
        assertThat(millis).isBetween(before, System.currentTimeMillis());
    }

    @Test
    void helpAndDocsComeFromTheTable() throws IOException {
        assertThat(client.ask("CONFIG", "HELP").texts())
                .contains("GET pattern...")
                .endsWith("HELP", "    Prints this help.");
        int count = Integer.parseInt(client.ask("COMMAND", "COUNT").text());
        assertThat(client.ask("COMMAND").items()).hasSize(count);
        assertThat(client.ask("COMMAND", "DOCS").items()).hasSize(2 * count);
        assertThat(client.call("COMMAND", "DOCS", "flushdb", "nope").replaceAll("[$\"*]", ""))
                .endsWith("group server arguments [[name async_sync type oneof flags [+optional] arguments"
                        + " [[name async type pure-token token ASYNC] [name sync type pure-token token SYNC]]]]]]");
    }
}
