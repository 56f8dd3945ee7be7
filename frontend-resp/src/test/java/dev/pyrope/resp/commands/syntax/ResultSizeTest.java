package dev.pyrope.resp.commands.syntax;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.Store;
import dev.pyrope.resp.RespClient;
import dev.pyrope.resp.ServerFixture;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class ResultSizeTest extends ServerFixture {
    private static final int MEMBERS = 20;

    @Override
    public Store.Builder store() {
        return Store.builder().memory(16 << 20);
    }

    @Test
    void anExecIsRefusedWholeIfItsResultsDoNotFitAndOnlyThen() throws IOException {
        for (int member = 0; member < MEMBERS; member++) {
            String name = member + "x".repeat(25_000);
            client.call("SADD", "set", name);
            client.call("GEOADD", "places", "" + member, "0", name);
        }
        client.pipeline("SETRANGE bits 500000 x", "SETRANGE ballast 9000000 x");
        for (String copy : List.of(
                "SUNIONSTORE # set",
                "SINTERSTORE # set set",
                "SDIFFSTORE # set absent",
                "ZUNIONSTORE # 1 set",
                "ZINTERSTORE # 2 set places",
                "ZDIFFSTORE # 1 places",
                "ZRANGESTORE # places 0 -1",
                "GEOSEARCHSTORE # places FROMLONLAT 0 0 BYRADIUS 9000 km",
                "GEORADIUS places 0 0 9000 km STORE #",
                "SORT set ALPHA STORE #",
                "BITOP NOT # bits")) {
            assertThat(forManyKeys(copy).toString()).as(copy).startsWith("-EXECABORT");
            assertThat(client.call("DBSIZE")).as(copy).isEqualTo(":4");
        }
        assertThat(forManyKeys("SDIFFSTORE # set set").texts()).containsOnly("0");
        assertThat(forManyKeys("SORT places ALPHA LIMIT 0 1 STORE #").texts()).containsOnly("1");
        assertThat(forManyKeys("ZRANGESTORE # places 0 0").texts()).containsOnly("1");
        assertThat(forManyKeys("GEORADIUS places 0 0 1 km STORE #").texts()).containsOnly("1");
    }

    @Test
    void aRehearsalLeavesErrorsAndLookupsToTheCommand() throws IOException {
        client.call("SADD", "set", "x".repeat(100_000));
        client.pipeline("SET text x", "CONFIG RESETSTAT");
        assertThat(client.transact("SUNIONSTORE a set absent", "ZUNIONSTORE b 2 set text", "ZRANGESTORE c set 0 x")
                        .items())
                .extracting(RespClient.Frame::toString)
                .containsExactly(
                        ":1",
                        "-WRONGTYPE Operation against a key holding the wrong kind of value",
                        "-ERR value is not an integer or out of range");
        assertThat(client.ask("INFO", "stats").text()).contains("keyspace_hits:3\r", "keyspace_misses:1\r");
    }

    private RespClient.Frame forManyKeys(String command) throws IOException {
        List<String> commands = new ArrayList<>();
        for (int key = 0; key < 12; key++) {
            commands.add(command.replace("#", "result" + key));
        }
        return client.transact(commands.toArray(String[]::new));
    }
}
