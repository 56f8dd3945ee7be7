package dev.pyrope.resp.push;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.resp.RespClient;
import dev.pyrope.resp.RespClient.Frame;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TrackingTest extends PushFixture {
    private static final int ROUNDS = Integer.getInteger("rounds", 300);

    @Test
    void aReadIsInvalidatedOnceWhoeverChangesTheKey() throws IOException {
        client.pipeline("SET brief v PX 100");
        RespClient cache = tracker("", "MGET written embedded brief");

        client.pipeline("SET written 1", "SET written 2", "SET unread 1");
        server.store.keyspace("other").upsert("brief".getBytes(UTF_8), new byte[1]);
        server.store.upsert("embedded".getBytes(UTF_8), new byte[1]);
        assertThat(pushes(cache)).containsExactly(">[invalidate *[written]]", ">[invalidate *[embedded]]");

        millis.addAndGet(101);
        assertThat(cache.read().item(1).texts()).containsExactly("brief");
    }

    @ParameterizedTest
    @ValueSource(strings = {"FLUSHALL", "FLUSHDB", "SWAPDB 0 1"})
    void aChangeToWholeDatabasesIsOneInvalidation(String command) throws IOException {
        RespClient cache = tracker("", "GET k");

        client.pipeline(command, "SET k 1");

        assertThat(pushes(cache)).containsExactly(">[invalidate _]");
    }

    @Test
    void aRequestsChangesAreOneBroadcastForEachPrefix() throws IOException {
        RespClient cache = tracker("BCAST PREFIX a: PREFIX b: NOLOOP", "SET a:own 1");

        client.transact("MSET b:1 x a:2 x c:1 x", "SET a:1 x", "DEL a:2");

        assertThat(pushes(cache)).containsExactly(">[invalidate *[a:1 a:2]]", ">[invalidate *[b:1]]");
    }

    @Test
    void aKeyReachesEveryPrefixThatItStartsWithAmongOthers() throws IOException {
        List<String> prefixes = List.of("", "a", "aa", "ab", "aba", "abab", "abb", "ac", "b", "bb");
        List<String> keys = List.of("", "a", "ab", "abac", "abbb", "abc", "ad", "ba", "c");
        List<RespClient> caches = new ArrayList<>();
        for (String prefix : prefixes) {
            caches.add(tracker("BCAST PREFIX '" + prefix + "'"));
        }
        for (String key : keys) {
            client.ask("SET", key, "v");
        }
        for (int index = 0; index < prefixes.size(); index++) {
            String prefix = prefixes.get(index);
            assertThat(pushes(caches.get(index)))
                    .as(prefix)
                    .isEqualTo(keys.stream()
                            .filter(key -> key.startsWith(prefix))
                            .map(key -> ">[invalidate *[" + key + "]]")
                            .toList());
        }
    }

    @Test
    void anExpiryThatAWriteRunsIntoIsBroadcastToTheWriterToo() throws IOException {
        RespClient cache = tracker("BCAST NOLOOP", "SET brief v PX 100");
        millis.addAndGet(101);
        cache.write("MSET brief w other w\r\n");
        assertThat(cache.read(2)).containsExactlyInAnyOrder("+OK", ">[$\"invalidate\" *[$\"brief\"]]");
        assertThat(pushes(cache)).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"'', HGET h brief", "'', HSCAN h 0", "BCAST NOLOOP, HGETALL h"})
    void aHashIsInvalidatedWhenOneOfItsFieldsExpires(String options, String read) throws IOException {
        client.pipeline(
                "HSET h gone v brief v late v lasting v",
                "HPEXPIRE h 1 FIELDS 1 gone",
                "HPEXPIRE h 600010 FIELDS 1 brief",
                "HEXPIRE h 3600 FIELDS 1 late");
        millis.addAndGet(600_000);
        RespClient cache = tracker(options, read);
        assertThat(cache.read().item(1).texts()).containsExactly("h");
        millis.addAndGet(11);
        assertThat(cache.call("HLEN", "h")).isEqualTo(":2");
        assertThat(pushes(cache)).isEmpty();
    }

    @Test
    void cachingAppliesToOneCommandOrTransaction() throws IOException {
        RespClient in = tracker("OPTIN", "GET a", "CLIENT CACHING yes", "MULTI", "GET b", "GET c", "EXEC", "GET d");
        RespClient out = tracker("OPTOUT", "CLIENT CACHING no", "MGET a b c", "GET d");

        client.pipeline("MSET a 1 b 1 c 1 d 1");

        assertThat(pushes(in)).containsExactly(">[invalidate *[b]]", ">[invalidate *[c]]");
        assertThat(pushes(out)).containsExactly(">[invalidate *[d]]");
    }

    @Test
    void aRedirectReachesItsTargetUntilThatLeaves() throws IOException {
        RespClient target = connect();
        String id = target.ask("CLIENT", "ID").text();
        RespClient cache = tracker("REDIRECT " + id, "MGET a b c");

        client.pipeline("SET a 1");
        assertThat(target.ask("SUBSCRIBE", "__redis__:invalidate").texts()).startsWith("subscribe");
        client.pipeline("SET b 1");
        assertThat(pushes(target)).containsExactly("*[message __redis__:invalidate *[b]]");
        target.ask("QUIT");
        client.pipeline("SET c 1");

        assertThat(pushes(cache)).containsExactly(">[tracking-redir-broken :" + id + "]");
        assertThat(cache.call("CLIENT", "INFO")).contains(" flags=tR ", " redir=" + id + " ");
    }

    @Test
    void keysThatTheTableHasNoRoomForAreInvalidated() throws IOException {
        String keys = IntStream.range(0, 2500).mapToObj(Integer::toString).collect(Collectors.joining(" "));
        RespClient cache = tracker("", "MGET " + keys);

        client.pipeline("CONFIG SET tracking-table-max-keys 2");
        assertThat(cache.read(2498)).doesNotHaveDuplicates();
        assertThat(pushes(cache)).isEmpty();
        cache.ask("GET", "f");
        assertThat(pushes(cache)).hasSize(1);
    }

    /** A stale value would stay in the cache, with no invalidation after it. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void noRaceLeavesAStaleValueInACache(boolean onWorker) throws Exception {
        RespClient cache = tracker("");
        client.pipeline("SET k 0");
        for (int round = 1; round <= ROUNDS; round++) {
            cache.write(onWorker ? "MULTI\r\nGET k\r\nKEYS k\r\nEXEC\r\n" : "GET k\r\n");
            client.pipeline("INCR k");

            String cached = null;
            Frame next = cache.ask("ECHO", "end");
            for (; !next.text().equals("end"); next = cache.read()) {
                cached = switch (next.type()) {
                    case '$' -> next.text();
                    case '*' -> next.item(0).text();
                    case '>' -> null;
                    default -> cached;
                };
            }
            assertThat(cached).isIn(null, Integer.toString(round));
        }
    }

    private RespClient tracker(String options, String... lines) throws IOException {
        RespClient cache = connect("HELLO 3", "CLIENT TRACKING on " + options);
        for (String line : lines) {
            cache.pipeline(line);
        }
        return cache;
    }
}
