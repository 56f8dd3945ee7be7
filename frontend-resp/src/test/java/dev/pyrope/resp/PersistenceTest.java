package dev.pyrope.resp;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.Durability;
import java.io.IOException;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PersistenceTest extends DeviceFixture {
    @ParameterizedTest
    @CsvSource({"SAVE, +OK", "COMMITAOF, +AOF file committed", "CONFIG SET appendonly yes, +OK"})
    void aCommandThatWaitsForTheDiskHoldsUpOnlyItsClient(String command, String reply) throws Exception {
        start("no", "everysec", "");
        client.call("SET", "k", "v");
        assertThat(device.segments()).isEmpty();
        device.syncs.shut();

        client.write(command + "\r\nPING\r\n");
        device.syncs.awaitCaller();
        assertThat(other.call("GET", "k")).isEqualTo("$\"v\"");
        letTheLoopRun();
        assertThat(client.hasReply()).isFalse();

        device.syncs.open();
        assertThat(client.read(2)).containsExactly(reply, "+PONG");
        restart();
        assertThat(client.call("GET", "k")).isEqualTo("$\"v\"");
    }

    @Test
    void backgroundSavesFollowRedisEtiquette() throws Exception {
        start("yes", "everysec", "");
        long changes = figure("rdb_changes_since_last_save");
        client.call("SET", "k", "v");
        assertThat(info("persistence"))
                .contains(
                        "rdb_changes_since_last_save:" + (changes + 1), "aof_enabled:1", "rdb_last_bgsave_time_sec:-1");
        device.syncs.shut();
        String busy = "-ERR Background save already in progress";

        assertThat(client.pipeline("BGSAVE", "BGSAVE", "BGSAVE SCHEDULE", "SAVE", "BGREWRITEAOF", "BGREWRITEAOF"))
                .containsExactly(
                        "+Background saving started",
                        busy,
                        busy,
                        busy,
                        "+Background append only file rewriting scheduled",
                        "-ERR Background append only file rewriting already in progress");
        assertThat(info("persistence")).contains("rdb_bgsave_in_progress:1", "aof_rewrite_in_progress:1");

        long before = Instant.now().getEpochSecond();
        device.syncs.open();
        awaitInfo("persistence", "rdb_bgsave_in_progress:0");
        awaitInfo("persistence", "aof_rewrite_in_progress:0");
        assertThat(info("persistence"))
                .contains(
                        "rdb_changes_since_last_save:0", "rdb_last_bgsave_status:ok", "rdb_saves:1", "aof_rewrites:1");
        assertThat(Long.parseLong(client.ask("LASTSAVE").text()))
                .isBetween(before, Instant.now().getEpochSecond());

        device.syncs.shut();
        assertThat(client.pipeline("SET k w", "BGREWRITEAOF", "BGSAVE", "BGSAVE SCHEDULE"))
                .satisfiesExactly(
                        reply -> assertThat(reply).isEqualTo("+OK"),
                        reply -> assertThat(reply).endsWith("rewriting started"),
                        reply -> assertThat(reply).startsWith("-ERR Another child process is active"),
                        reply -> assertThat(reply).isEqualTo("+Background saving scheduled"));
    }

    @Test
    void aRuleSavesOnceItHasEnoughChanges() throws Exception {
        start("no", "everysec", "3600 1");
        client.pipeline("SET a 1", "SET b 2", "CONFIG SET save '3600 1 1 2'");

        awaitInfo("persistence", "rdb_changes_since_last_save:0");

        assertThat(info("persistence")).contains("rdb_saves:1", "aof_enabled:0", "pyrope_durability:checkpoints");
    }

    @Test
    void durabilityChangesInsideATransactionToo() throws IOException {
        start("no", "everysec", "");

        assertThat(client.transact(
                                "SET a 1",
                                "CONFIG SET appendonly yes appendfsync always",
                                "CONFIG GET appendonly",
                                "BGSAVE")
                        .toString())
                .isEqualTo("*[+OK +OK *[$\"appendonly\" $\"yes\"] +Background saving scheduled]");
        assertThat(server.store.durability()).isEqualTo(Durability.ALWAYS_SYNC);
        assertThat(client.transact("CONFIG SET appendonly no", "DBSIZE").toString())
                .isEqualTo("*[+OK :1]");
        assertThat(server.store.durability()).isEqualTo(Durability.NONE);
    }

    @Test
    void aDurabilityThatCannotBeHadChangesNoOption() throws IOException {
        start("no", "everysec", "");
        client.call("SET", "k", "v");
        device.failsSyncs = true;

        assertThat(client.call("CONFIG", "SET", "maxmemory", "123456789", "appendonly", "yes"))
                .startsWith("-ERR CONFIG SET failed (possibly related to argument 'appendonly') - ")
                .contains("on fire");

        assertThat(server.values()).containsEntry("appendonly", "no").containsEntry("maxmemory", "0");
    }

    @Test
    void afterAFailedWriteWritesAreRefusedAndReadsGoOn() throws IOException {
        start("yes", "everysec", "3600 1");
        client.call("SET", "k", "v");
        device.failsSyncs = true;

        assertThat(client.call("SAVE")).startsWith("-ERR ").contains("on fire");

        assertThat(client.pipeline("SET k w", "MSET a 1 b 2", "DEL k", "FLUSHALL"))
                .allMatch(reply -> reply.startsWith("-MISCONF ") && reply.contains("on fire"));
        assertThat(client.call("GET", "k")).isEqualTo("$\"v\"");
        assertThat(info("persistence")).contains("rdb_last_bgsave_status:err", "aof_last_write_status:err");
        assertThat(client.call("SHUTDOWN")).isEqualTo("-ERR Errors trying to SHUTDOWN. Check logs.");
        assertThat(server.shutdownRequested.getCount()).isOne();
        client.write("SHUTDOWN FORCE\r\n");
        assertThat(client.readToEnd()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "no, '', SHUTDOWN, 0",
        "no, '', SHUTDOWN SAVE, 2",
        "no, '', SHUTDOWN SAVE NOW FORCE, 2",
        "no, 3600 1, SHUTDOWN, 2",
        "no, 3600 1, SHUTDOWN NOSAVE, 0",
        "yes, 3600 1, SHUTDOWN NOSAVE, 2"
    })
    void shutdownSavesWhatRedisWould(String appendonly, String save, String command, int kept) throws Exception {
        start(appendonly, "everysec", save);
        client.call("SET", "before", "v");

        client.write(command + "\r\nPING\r\n");
        assertThat(client.readToEnd()).isEmpty();
        assertThat(server.shutdownRequested.await(60, SECONDS)).isTrue();
        other.call("SET", "while stopping", "v");

        restart();
        assertThat(client.call("DBSIZE")).isEqualTo(":" + kept);
    }

    @Test
    void maxmemoryRefusesOrEvictsAsThePolicySays() throws IOException {
        start("yes", "everysec", "");
        String value = "v".repeat(10_000);
        client.call("CONFIG", "SET", "maxmemory", "1000000");
        String reply = "+OK";
        for (int key = 0; key < 200 && reply.equals("+OK"); key++) {
            reply = client.call("SET", "k" + key, value);
        }
        assertThat(reply).isEqualTo("-OOM command not allowed when used memory > 'maxmemory'.");
        assertThat(figure("used_memory")).isBetween(900_000L, 1_100_000L);

        client.call("CONFIG", "SET", "maxmemory-policy", "allkeys-lru");
        for (int key = 0; key < 500; key++) {
            assertThat(client.call("SET", "more" + key, value)).isEqualTo("+OK");
        }
        assertThat(figure("used_memory")).isLessThan(1_100_000L);
        assertThat(figure("evicted_keys")).isGreaterThan(400);
    }

    private long figure(String name) throws IOException {
        return info("all").stream()
                .filter(line -> line.startsWith(name + ":"))
                .mapToLong(line -> Long.parseLong(line.substring(name.length() + 1)))
                .sum();
    }

    private void restart() throws IOException {
        server.close();
        start("no", "everysec", "");
    }
}
