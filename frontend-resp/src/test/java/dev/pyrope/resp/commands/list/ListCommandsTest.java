package dev.pyrope.resp.commands.list;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.Store;
import dev.pyrope.resp.ServerFixture;
import java.io.IOException;
import org.junit.jupiter.api.Test;

class ListCommandsTest extends ServerFixture {
    @Override
    public Store.Builder store() {
        return Store.builder().memory(16 << 20);
    }

    @Test
    void anExecReservesRoomForTheElementThatItMoves() throws IOException {
        client.call("RPUSH", "source", "e".repeat(3 << 20), "small");
        client.call("SETRANGE", "ballast", "" + (9 << 20), "x");

        assertThat(client.transact("INCR n", "LMOVE source target LEFT LEFT").toString())
                .startsWith("-EXECABORT");
        assertThat(client.transact("INCR n", "RPOPLPUSH source target").texts()).containsExactly("1", "small");
    }

    @Test
    void aFullStoreRefusesAMoveWholeAndStillPops() throws IOException {
        String element = "e".repeat(1 << 20);
        client.call("RPUSH", "source", "a", "b", "c", element);
        int stored = 0;
        while (client.call("SET", "k" + stored, "v".repeat(4000)).equals("+OK")) {
            stored++;
        }

        assertThat(client.pipeline("RPOPLPUSH source target", "SORT source ALPHA STORE target"))
                .allMatch(reply -> reply.startsWith("-OOM"));
        assertThat(client.pipeline(
                        "LLEN source", "EXISTS target", "LTRIM source 0 -1", "LREM source 1 b", "BLPOP source 0"))
                .containsExactly(":4", ":0", "+OK", ":1", "*[$\"source\" $\"a\"]");
        assertThat(client.ask("RPOP", "source", "5").texts()).containsExactly(element, "c");
    }
}
