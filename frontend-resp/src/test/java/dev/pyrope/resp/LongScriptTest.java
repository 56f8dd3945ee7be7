package dev.pyrope.resp;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What other clients, the log and the server's closing make of a script that runs long. */
class LongScriptTest extends ScriptFixture {
    private static final String BUSY =
            "BUSY Redis is busy running a script. You can only call SCRIPT KILL or SHUTDOWN NOSAVE.";

    @Test
    void clientsThatWaitedAndNewOnesAreToldBusyUntilTheKill() throws Exception {
        start(Map.of("appendonly", "no", "busy-reply-threshold", "30"));
        RespClient scripter = connect();
        client.write("RUN spin\r\n");
        scripts.awaitSpinning();
        other.write("SET k v\r\nPING\r\n");
        scripter.write(RespClient.encode("RUN", "set,k,v").repeat(2));

        assertThat(other.read(2)).containsOnly("-" + BUSY);
        assertThat(scripter.read(2)).containsOnly("-" + BUSY);
        assertThat(connect().pipeline("GET k", "SHUTDOWN", "MULTI", "INCR k", "EXEC", "KILL"))
                .containsExactly(
                        "-" + BUSY,
                        "-" + BUSY,
                        "+OK",
                        "-" + BUSY,
                        "-EXECABORT Transaction discarded because of: " + BUSY,
                        ":1");
        assertThat(client.read(1)).containsExactly("-ERR stopped");
        assertThat(ask(other, "GET k")).isEqualTo("$-1");
    }

    @Test
    void anExecThatHasWrittenCannotBeKilledAndSpoilsWatchesMadeMeanwhile() throws Exception {
        start(Map.of("appendonly", "no", "busy-reply-threshold", "1"));
        client.write("MULTI\r\nRUN incr,k spin incr,k\r\nEXEC\r\n");
        scripts.awaitSpinning();

        assertThat(other.pipeline("KILL", "WATCH k")).containsExactly(":0", "+OK");
        scripts.release();
        assertThat(client.read(3)).endsWith("*[*[:1 :2]]");
        assertThat(other.transact("INCR k")).hasToString("*-1");
        assertThat(other.transact("INCR k")).hasToString("*[:3]");
    }

    @ParameterizedTest
    @ValueSource(strings = {"RUN set,half,1 spin", "MULTI\r\nSET half 1\r\nBGSAVE\r\nRUN spin\r\nSET rest 1\r\nEXEC"})
    void closingKeepsNothingOfAScriptThatItCutsShort(String commands) throws Exception {
        Map<String, String> options = Map.of("appendonly", "yes", "save", "1 1", "busy-reply-threshold", "1");
        start(options);
        client.pipeline("RUN set,whole,1");
        client.write(commands + "\r\n");
        scripts.awaitSpinning();
        other.write("SHUTDOWN NOSAVE\r\n");
        server.shutdownRequested.await();
        stop();

        start(options);
        assertThat(client.ask("KEYS", "*").texts()).containsExactly("whole");
    }

    @Test
    void aReplyWaitsForItsSyncButNotForTheNextScript() throws Exception {
        start(Map.of("appendonly", "yes", "appendfsync", "always", "busy-reply-threshold", "0"));
        client.call("SET", "k", "0");
        device.syncs.shut();
        client.write("RUN incr,k\r\n");
        device.syncs.awaitCaller();
        other.write("RUN spin\r\n");
        scripts.awaitSpinning();

        assertThat(client.hasReply()).isFalse();
        device.syncs.open();
        assertThat(client.read(1)).containsExactly("*[:1]");
        scripts.release();
        assertThat(other.read(1)).containsExactly("*[]");
    }

    @Test
    void otherClientsGetTheirTurnsBetweenScriptsAndSeeNoneHalfDone() throws Exception {
        start(Map.of("appendonly", "no"));
        client.call("MSET", "a", "0", "b", "0");
        client.write(RespClient.encode("RUN", "incr,a", "incr,b").repeat(2000));

        List<String> seen;
        do {
            seen = other.ask("MGET", "a", "b").texts();
            assertThat(seen.get(0)).isEqualTo(seen.get(1));
        } while (!seen.get(0).equals("2000"));
    }
}
