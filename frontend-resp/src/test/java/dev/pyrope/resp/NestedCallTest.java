package dev.pyrope.resp;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.resp.wire.ErrorReply;
import java.io.IOException;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Commands that scripts and procedures call. */
class NestedCallTest extends ScriptFixture {
    private static final String OOM = "-OOM command not allowed when used memory > 'maxmemory'.";

    @BeforeEach
    void startWithoutLog() throws IOException {
        start(Map.of("appendonly", "no"));
    }

    @Test
    void aScriptHasItsOwnDatabaseAndProtocolAndNeverWaits() throws IOException {
        assertThat(client.pipeline(
                        "RUN select,1 set,k,v get,none resp3 get,none xread,streams,s,$ blmove,l,m,left,left,0",
                        "GET k",
                        "SELECT 1",
                        "RUN get,k lcs,k,k sadd,s,c,a,b sort,s,by,none"))
                .satisfiesExactly(
                        first -> assertThat(first).startsWith("*[+OK +OK $-1 _ _ "),
                        second -> assertThat(second).isEqualTo("$-1"),
                        third -> assertThat(third).isEqualTo("+OK"),
                        last -> assertThat(last).isEqualTo("*[$\"v\" $\"v\" :3 *[$\"a\" $\"b\" $\"c\"]]"));
    }

    @Test
    void refusalsAndFailuresAreRepliesAndAreCounted() throws IOException {
        assertThat(client.ask("RUN", "none", "get", "multi", "xread,block,0,streams,s,$", "no-writes", "publish,c,m")
                        .texts())
                .containsExactly(
                        "ERR Unknown Redis command called from script",
                        "ERR Wrong number of args calling Redis command from script",
                        "ERR This Redis command is not allowed from script",
                        "ERR xread command is not allowed with BLOCK option from scripts",
                        "ERR Write commands are not allowed from read-only scripts.");
        assertThat(other.ask("INFO", "all").text()).contains("errorstat_ERR:count=5");
        assertThat(other.ask("INFO", "commandstats").text())
                .containsPattern("cmdstat_get:calls=0,.*rejected_calls=1")
                .containsPattern("cmdstat_xread:calls=1,.*failed_calls=1");
    }

    @Test
    void aProcedureReachesOnlyTheKeysThatItLocked() throws IOException {
        assertThat(client.ask("PROC", "a", "incr,a", "incr,b", "mset,a,5,b,5", "flushall", "proc,a,x", "get,a")
                        .items())
                .extracting(Object::toString)
                .satisfies(replies -> assertThat(replies.subList(1, 4)).allMatch(reply -> reply.startsWith("-ERR")))
                .startsWith(":1")
                .endsWith("*[-ERR Unknown Redis command called from procedure]", "$\"1\"");
    }

    @Test
    void waitersSeeOnlyWhatTheScriptLeft() throws IOException {
        RespClient waiter = connect();
        waiter.write("BLPOP l 0\r\n");
        awaitInfo("clients", "blocked_clients:1");

        assertThat(ask(client, "RUN rpush,l,taken lpop,l rpush,l,left")).isEqualTo("*[:1 $\"taken\" :1]");
        assertThat(waiter.read().texts()).containsExactly("l", "left");
    }

    @Test
    void monitorsAndTrackersSeeTheCalls() throws IOException {
        RespClient monitor = connect();
        monitor.call("MONITOR");
        client.pipeline("RUN select,2 get,k");

        assertThat(monitor.read(3))
                .satisfiesExactly(
                        line -> assertThat(line).endsWith("] \"RUN\" \"select,2\" \"get,k\""),
                        line -> assertThat(line).endsWith(" lua] \"select\" \"2\""),
                        line -> assertThat(line).endsWith("[2 lua] \"get\" \"k\""));

        client.pipeline("HELLO 3", "CLIENT TRACKING ON", "RUN get,k DECLARE k");
        other.call("SET", "k", "v");
        assertThat(client.read(1)).containsExactly(">[$\"invalidate\" *[$\"k\"]]");
    }

    @Test
    void aPauseOfWritesGoesByEachScriptsFlags() throws IOException {
        other.call("CLIENT", "PAUSE", "60000", "WRITE");
        client.write(RespClient.encode("RUN", "no-writes", "get,k") + RespClient.encode("RUN", "incr,k"));

        assertThat(client.read(1)).containsExactly("*[$-1]");
        awaitInfo("clients", "blocked_clients:1");
        assertThat(other.pipeline("GET k", "CLIENT UNPAUSE")).containsExactly("$-1", "+OK");
        assertThat(client.read(1)).containsExactly("*[:1]");
    }

    @Test
    void pastMaxmemoryOnlyAFirstWriteIsRefused() throws IOException {
        client.pipeline("SET k v", "CONFIG SET maxmemory 1");

        assertThat(client.pipeline("RUN get,k set,k,w", "RUN deny-oom get,k"))
                .containsExactly("*[$\"v\" " + OOM + "]", OOM);
        assertThat(client.pipeline("RUN allow-oom set,a,1", "RUN del,none set,b,1", "SET c 1"))
                .containsExactly("*[+OK]", "*[:0 +OK]", OOM);
    }

    @Test
    void anEmptyStoreCanBePastMaxmemoryToo() throws IOException {
        client.pipeline("CONFIG SET maxmemory 1");

        assertThat(client.pipeline("RUN get,k set,k,v", "RUN deny-oom")).containsExactly("*[$-1 " + OOM + "]", OOM);
    }

    @Test
    void anExecMayHoldScriptsAndRepliesThatComeLater() throws IOException {
        assertThat(client.transact("SET k 1", "CONFIG SET maxmemory 0", "RUN incr,k lpop,k", "CLIENT PAUSE 0", "GET k")
                        .items())
                .extracting(Object::toString)
                .containsExactly("+OK", "+OK", "*[:2 -" + ErrorReply.WRONG_TYPE + "]", "+OK", "$\"2\"");
        assertThat(ask(client, "GET k")).isEqualTo("$\"2\"");
    }

    @Test
    void pipelinedScriptsAndCommandsKeepTheirOrderWhateverTheirRepliesWeigh() throws IOException {
        client.call("SETRANGE", "large", "100000", "x");
        StringBuilder requests = new StringBuilder();
        for (int count = 1; count <= 300; count++) {
            requests.append(
                    count % 100 < 5 && count % 2 == 0
                            ? RespClient.encode("INCR", "n")
                            : RespClient.encode("RUN", "incr,n", count % 20 == 7 ? "get,large" : "get,none"));
        }
        client.write(requests.toString());

        for (int count = 1; count <= 300; count++) {
            RespClient.Frame reply = client.read();
            assertThat((reply.type() == '*' ? reply.item(0) : reply).text()).isEqualTo(Integer.toString(count));
        }
    }

    @Test
    void aBugCostsOnlyItsOwnReplyAndConnection() throws IOException {
        client.write(RespClient.encode("RUN", "incr,n") + RespClient.encode("RUN", "bug"));

        assertThat(client.readToEnd()).startsWith("*1\r\n:1\r\n-ERR the command failed");
        assertThat(ask(other, "RUN incr,n")).isEqualTo("*[:2]");
    }
}
