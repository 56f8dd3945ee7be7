package dev.pyrope.resp.commands.admin;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.resp.RespClient.Frame;
import dev.pyrope.resp.ServerFixture;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

/** INFO's counts, SLOWLOG, LATENCY and MEMORY, where their replies are about this server. */
class StatisticsTest extends ServerFixture {
    @Test
    void onlyAllAndEverythingShowEachCommand() throws IOException {
        List<String> usual = List.of(
                "Server",
                "Clients",
                "Memory",
                "Persistence",
                "Stats",
                "Replication",
                "CPU",
                "Modules",
                "Errorstats",
                "Cluster",
                "Keyspace");
        assertThat(sections("INFO")).isEqualTo(usual).isEqualTo(sections("INFO", "cpu", "DEFAULT"));
        assertThat(sections("INFO", "all"))
                .containsAll(usual)
                .contains("Commandstats", "Latencystats")
                .isEqualTo(sections("INFO", "everything"));
        assertThat(sections("INFO", "latencystats", "nope", "cpu")).containsExactly("CPU", "Latencystats");
    }

    @Test
    void commandsThatAreTimedTogetherAreCountedApart() throws IOException {
        client.pipeline("SET a 1", "SET b 1", "GET a", "GET b", "GET c", "SET c 1", "INCR a");

        assertThat(client.ask("INFO", "commandstats").text())
                .contains("cmdstat_set:calls=3,", "cmdstat_get:calls=3,", "cmdstat_incr:calls=1,");
        assertThat(client.ask("LATENCY", "HISTOGRAM", "get").item(1).item(1).text())
                .isEqualTo("3");
    }

    @Test
    void callsAndErrorsAreCountedUntilTheReset() throws IOException {
        client.pipeline(
                "CONFIG SET latency-tracking-info-percentiles '0 99.5'", "SET a x", "INCR a", "INCR", "GET a", "EXEC");
        assertThat(client.ask("INFO", "all").text())
                .containsPattern(
                        "cmdstat_incr:calls=1,usec=\\d+,usec_per_call=\\d+\\.\\d\\d,rejected_calls=1,failed_calls=1\r\n")
                .containsPattern("latency_percentiles_usec_get:p0=\\d+\\.\\d{3},p99\\.5=\\d+\\.\\d{3}\r\n")
                .contains("errorstat_ERR:count=3\r\n", "total_connections_received:1\r\n");

        client.pipeline("CONFIG RESETSTAT", "CONFIG SET latency-tracking no");
        assertThat(client.ask("INFO", "all").text())
                .doesNotContain("cmdstat_incr", "errorstat_", "latency_percentiles")
                .contains("total_connections_received:0\r\n", "total_commands_processed:2\r\n", "keyspace_hits:0\r\n");
    }

    @Test
    void theSlowLogKeepsTheNewestCommandsShortAndWithoutSecrets() throws IOException {
        client.pipeline(
                "CLIENT SETNAME app",
                "CONFIG SET slowlog-log-slower-than 0 slowlog-max-len 3",
                "PING",
                "AUTH default secret");
        client.pipeline("ECHO " + "x".repeat(130), "DEL" + " k".repeat(32));
        List<Frame> entries = client.ask("SLOWLOG", "GET").items();

        assertThat(entries).hasSize(3);
        assertThat(entries.get(0).item(3).texts()).hasSize(32).endsWith("k", "... (2 more arguments)");
        assertThat(entries.get(1).item(3).texts()).containsExactly("ECHO", "x".repeat(128) + "... (2 more bytes)");
        assertThat(entries.get(2).item(3).texts()).containsExactly("AUTH", "(redacted)", "(redacted)");
        assertThat(entries.get(0).item(4).text()).startsWith("127.0.0.1:");
        assertThat(entries.get(0).item(5).text()).isEqualTo("app");
        assertThat(Long.parseLong(entries.get(0).item(0).text()))
                .isEqualTo(Long.parseLong(entries.get(2).item(0).text()) + 2);

        client.call("CONFIG", "SET", "masteruser", "me", "tls-key-file-pass", "secret");
        assertThat(client.ask("SLOWLOG", "GET", "1").item(0).item(3).texts())
                .containsExactly("CONFIG", "SET", "masteruser", "(redacted)", "tls-key-file-pass", "(redacted)");
    }

    @Test
    void aLongCommandIsALatencyEvent() throws IOException {
        assertThat(client.ask("LATENCY", "DOCTOR").text()).contains("is off");
        client.pipeline("CONFIG SET latency-monitor-threshold 1");
        for (int megabytes = 8;
                client.ask("LATENCY", "HISTORY", "command").items().isEmpty();
                megabytes *= 2) {
            assertThat(client.pipeline("DEL k", "SETRANGE k " + (megabytes << 20) + " x")
                            .get(1))
                    .startsWith(":");
        }
        client.pipeline("CONFIG SET latency-monitor-threshold 0");

        assertThat(client.ask("LATENCY", "LATEST").item(0).texts()).hasSize(4).startsWith("command");
        assertThat(client.ask("LATENCY", "GRAPH", "command").text())
                .startsWith("command - high ")
                .contains("|#");
        assertThat(client.ask("LATENCY", "DOCTOR").text()).startsWith("command: slow in ");
        assertThat(client.pipeline("LATENCY RESET other COMMAND", "LATENCY HISTORY command"))
                .containsExactly(":1", "*[]");
    }

    @Test
    void aHistogramEndsWithAllTheCalls() throws IOException {
        client.pipeline("SET a 1", "SET a 2", "SET a 3", "CLIENT ID");
        Frame histograms = client.ask("LATENCY", "HISTOGRAM", "SET", "set", "client", "get", "nope");

        assertThat(histograms.texts()).containsExactly("set", "", "client|id", "");
        assertThat(histograms.item(1).texts()).startsWith("calls", "3", "histogram_usec");
        assertThat(histograms.item(1).item(3).texts()).endsWith("3");
    }

    @Test
    void memoryFollowsTheData() throws IOException {
        client.pipeline("SETRANGE k 99999 x");
        assertThat(Long.parseLong(
                        client.ask("MEMORY", "USAGE", "k", "SAMPLES", "0").text()))
                .isBetween(100_000L, 100_100L);
        List<String> stats = client.ask("MEMORY", "STATS").texts();
        assertThat(stats).containsSequence("keys.count", "1");
        assertThat(client.ask("MEMORY", "MALLOC-STATS").text()).contains("of 256.00M");
        assertThat(client.ask("MEMORY", "DOCTOR").text()).doesNotContain("--memory");

        client.pipeline("DEL k");
        assertThat(client.ask("INFO").text().lines())
                .contains(
                        "used_memory:0",
                        "used_memory_peak:" + stats.get(stats.indexOf("total.allocated") + 1),
                        "keyspace_hits:0");
    }

    @Test
    void aPortThatCannotBeTakenUndoesTheWholeChange() throws IOException {
        assertThat(client.call("CONFIG", "SET", "slowlog-max-len", "1", "port", "1"))
                .startsWith(
                        "-ERR CONFIG SET failed (possibly related to argument 'port') - Unable to listen on this port.");
        assertThat(client.ask("CONFIG", "GET", "slowlog-max-len", "port").texts())
                .containsExactly("slowlog-max-len", "128", "port", "0");
    }

    @Test
    void lolwutEndsWithTheVersions() throws IOException {
        assertThat(client.ask("LOLWUT").text())
                .contains("\\/\n")
                .endsWith("Pyrope 1.2.3, for clients of Redis ver. 7.0.15\n");
    }

    private List<String> sections(String... request) throws IOException {
        return client.ask(request)
                .text()
                .lines()
                .filter(line -> line.startsWith("# "))
                .map(line -> line.substring(2))
                .toList();
    }
}
