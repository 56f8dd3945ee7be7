package dev.pyrope.resp.commands.syntax;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.resp.RespClient;
import dev.pyrope.resp.ServerFixture;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScanPageTest extends ServerFixture {
    /** The first length is matched at once, the second after the key is unlocked, and the third on a worker. */
    @ParameterizedTest
    @CsvSource({"10", "1000", "20000"})
    void aMatchFindsTheSameHoweverLongItMayTake(int length) throws IOException {
        String wanted = "a".repeat(length) + "b";
        String other = "a".repeat(length) + "c";
        String pattern = "*" + "?".repeat(length / 100) + "ab";
        client.call("HSET", "h", other, "1", wanted, "2", "ac", "3");
        client.call("SADD", "s", other, wanted, "ac");
        client.call("ZADD", "z", "1", other, "2", wanted, "3", "ac");
        assertThat(client.ask("HSCAN", "h", "0", "MATCH", pattern).item(1).texts())
                .containsExactly(wanted, "2");
        assertThat(client.ask("SSCAN", "s", "0", "MATCH", pattern).item(1).texts())
                .containsExactly(wanted);
        RespClient.Frame replies = client.transact("ZSCAN z 0 MATCH " + pattern, "DEL z");
        assertThat(replies.item(0).item(1).texts()).containsExactly(wanted, "2");
        assertThat(replies.item(1).text()).isEqualTo("1");
    }

    @Test
    void aKeyOfAnotherTypeAndABadOptionStillCountAsHits() throws IOException {
        client.pipeline("HSET h a 1", "SADD s a", "CONFIG RESETSTAT");
        assertThat(client.pipeline("HSCAN s 0", "SSCAN h 0", "HSCAN h 0 x", "SSCAN s 0 x", "HGET s a", "SUNION h"))
                .allMatch(reply -> reply.startsWith("-"));
        assertThat(client.ask("INFO", "stats").text()).contains("keyspace_hits:6\r", "keyspace_misses:0\r");
    }
}
