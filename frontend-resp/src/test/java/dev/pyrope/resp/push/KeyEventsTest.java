package dev.pyrope.resp.push;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.resp.RespClient;
import java.io.IOException;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class KeyEventsTest extends PushFixture {
    @Test
    void aKeysLifeIsToldInOrder() throws IOException {
        RespClient listener = connect("CONFIG SET notify-keyspace-events KAnm", "PSUBSCRIBE __keyspace@0__:*");

        client.pipeline("SET k v PX 100 GET", "APPEND k w");
        millis.addAndGet(101);
        client.pipeline("GET k", "HSET k f v", "HDEL k f");

        assertThat(pushes(listener))
                .map(push -> push.replaceAll(".* |]", ""))
                .containsExactly(
                        "keymiss", "new", "set", "expire", "append", "expired", "keymiss", "new", "hset", "hdel",
                        "del");
    }

    @Test
    void aNewKeyComesWhereRedisPutsItAmongOtherKeysEvents() throws IOException {
        client.pipeline("SADD a m", "CONFIG SET notify-keyspace-events EAn");
        RespClient listener = connect("PSUBSCRIBE *");

        client.pipeline("SMOVE a b m", "RENAME b c", "MSET e 1 d 1", "COPY e d REPLACE");

        assertThat(pushes(listener))
                .map(push -> push.replaceAll(".*:|]", ""))
                .containsExactly(
                        "srem a",
                        "del a",
                        "new b",
                        "sadd b",
                        "new c",
                        "rename_from b",
                        "rename_to c",
                        "new e",
                        "set e",
                        "new d",
                        "set d",
                        "new d",
                        "copy_to d");
    }

    @Test
    void eachMissInATransactionFollowsItsOwnCommand() throws IOException {
        RespClient listener = connect("CONFIG SET notify-keyspace-events EAnm", "PSUBSCRIBE *");
        client.transact("GET a", "SET a 1", "GET b", "DEL a", "MGET c d");
        assertThat(pushes(listener))
                .map(push -> push.replaceAll(".*:|]", ""))
                .containsExactly("keymiss a", "new a", "set a", "keymiss b", "del a", "keymiss c", "keymiss d");
    }

    @ParameterizedTest
    @CsvSource({"SET, SET", "SET, SADD", "SADD, SET", "SADD, SADD"})
    void aKeyIsNewWhenRestoredOrRenamedOverButNotWhenStoredOver(String makeSource, String makeTarget)
            throws IOException {
        client.pipeline(
                makeSource + " from v", makeTarget + " a v", makeTarget + " b v", makeTarget + " c v", "SADD set m");
        String payload = client.ask("DUMP", "from").text();
        RespClient listener = connect("CONFIG SET notify-keyspace-events EAn", "PSUBSCRIBE *");
        client.ask("RESTORE", "a", "0", payload, "REPLACE");
        client.pipeline("RENAME from b", "SUNIONSTORE c set");
        assertThat(pushes(listener))
                .map(push -> push.replaceAll(".*:|]", ""))
                .containsExactly("new a", "restore a", "new b", "rename_from from", "rename_to b", "sunionstore c");
    }

    @Test
    void aKeyThatNobodyReadsIsSeenToExpire() throws IOException {
        RespClient listener = connect("CONFIG SET notify-keyspace-events Ex", "SUBSCRIBE __keyevent@3__:expired");
        server.store.keyspace("sessions").upsert("private".getBytes(UTF_8), new byte[1], Duration.ofMillis(1));
        client.pipeline("SELECT 3", "SET session v PX 100");

        millis.addAndGet(101);

        assertThat(listener.read().item(2).text()).isEqualTo("session");
    }

    @Test
    void anEvictedKeyIsAnnouncedAndInvalidated() throws IOException {
        RespClient listener = connect(
                "HELLO 3",
                "CONFIG SET notify-keyspace-events Ee",
                "SET k v",
                "CLIENT TRACKING on NOLOOP",
                "GET k",
                "PSUBSCRIBE *");

        client.pipeline("CONFIG SET maxmemory-policy allkeys-lru maxmemory 1");

        assertThat(listener.read(2))
                .containsExactlyInAnyOrder(
                        ">[$\"pmessage\" $\"*\" $\"__keyevent@0__:evicted\" $\"k\"]", ">[$\"invalidate\" *[$\"k\"]]");
    }

    @Test
    void onlyTheChosenClassesAndChannelsArePublished() throws IOException {
        RespClient listener = connect("PSUBSCRIBE *");

        client.pipeline(
                "SET a 1",
                "CONFIG SET notify-keyspace-events An",
                "SET b 1",
                "CONFIG SET notify-keyspace-events Eg",
                "SET c 1",
                "DEL c",
                "CONFIG SET notify-keyspace-events ''",
                "DEL a");

        assertThat(pushes(listener)).containsExactly("*[pmessage * __keyevent@0__:del c]");
    }
}
