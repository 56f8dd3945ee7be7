package dev.pyrope.resp.access;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.resp.RealRedis;
import dev.pyrope.resp.RespClient;
import dev.pyrope.resp.RespClient.Frame;
import dev.pyrope.resp.TestServer;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/** Every command of the table is refused where a real Redis refuses it, and in the same words. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class RefusalsAgainstRedisTest {
    /** Requests whose keys, or what is done with them, depend on options. Each 1 is a key in its turn. */
    private static final List<String> WITH_OPTIONS = List.of(
            "set 1 1 get",
            "bitfield 1 get u8 0",
            "bitfield 1 set u8 0 0",
            "bitfield 1 incrby u8 0 0",
            "sort 1 store 1",
            "sort 1 by 1 get 1",
            "georadius 1 0 0 9 m store 1",
            "georadius 1 0 0 9 m storedist 1",
            "georadiusbymember 1 a 9 m store 1 storedist 1",
            "xread streams 1 1 0 0",
            "xreadgroup group g c streams 1 1 0 0",
            "zunionstore 1 2 1 1",
            "blmpop 0 2 1 1 left",
            "sintercard 2 1 1");

    private final List<Frame> shared = new ArrayList<>();
    private final List<Frame> onlyHere = new ArrayList<>();
    private TestServer server;
    private RealRedis redis;
    private RespClient ourAdmin;
    private RespClient theirAdmin;

    @BeforeAll
    void start(@TempDir Path directory) throws IOException {
        redis = new RealRedis(directory);
        server = new TestServer();
        ourAdmin = server.connect();
        theirAdmin = redis.connect();
        List<String> theirs = theirAdmin.ask("COMMAND", "LIST").texts();
        for (String name : ourAdmin.ask("COMMAND", "LIST").texts()) {
            (theirs.contains(name) ? shared : onlyHere)
                    .add(ourAdmin.ask("COMMAND", "INFO", name).item(0));
        }
        administer(List.of(
                "CONFIG SET requirepass secret",
                "ACL SETUSER idle on nopass ~* &*",
                "ACL SETUSER narrow on nopass +@all ~1 %R~read %W~write &1"));
    }

    @AfterAll
    void stop() throws IOException {
        ourAdmin.close();
        theirAdmin.close();
        redis.close();
        server.close();
    }

    @Test
    void beforeAuth() throws IOException {
        assertThat(compare(leastRequests(shared)))
                .filteredOn(reply -> reply.contains("NOAUTH"))
                .hasSizeGreaterThan(250);
        try (RespClient client = server.connect()) {
            assertThat(send(client, leastRequests(onlyHere))).allMatch(reply -> reply.startsWith("-NOAUTH"));
        }
    }

    @Test
    void withoutTheRightToTheCommand() throws IOException {
        List<String> replies = compare(after(List.of("AUTH idle any"), leastRequests(shared)));

        assertThat(replies).filteredOn(reply -> reply.contains("NOPERM")).hasSizeGreaterThan(250);
        try (RespClient client = server.connect()) {
            client.call("AUTH", "idle", "any");
            assertThat(send(client, leastRequests(onlyHere))).allMatch(reply -> reply.startsWith("-NOPERM"));
        }
    }

    /** The requests are only queued, so none blocks or fails for another reason. */
    @Test
    void withoutTheRightToOneKeyOrChannel() throws IOException {
        List<String> requests = new ArrayList<>();
        for (Frame row : shared) {
            if (!row.item(8).items().isEmpty() || row.item(2).texts().contains("pubsub")) {
                requests.addAll(withEachArgumentChanged(request(row, 0)));
                requests.addAll(withEachArgumentChanged(request(row, 2)));
            }
        }
        requests.removeIf(request -> request.matches("pfmerge [a-z]+")); // Redis lets anybody make this key
        WITH_OPTIONS.forEach(request -> requests.addAll(withEachArgumentChanged(request)));

        List<String> replies = compare(after(List.of("AUTH narrow any", "MULTI"), requests));

        assertThat(replies).filteredOn(reply -> reply.startsWith("-NOPERM")).hasSizeGreaterThan(800);
    }

    @Test
    void underRandomRulesAndUnderWhatAclListMakesOfThem() throws IOException {
        long seed = Long.getLong("seed", System.nanoTime());
        System.out.println("seed " + seed);
        Random random = new Random(seed);
        List<String> categories = ourAdmin.ask("ACL", "CAT").texts();
        List<String> dryRuns = shared.stream()
                .map(row -> "ACL DRYRUN random " + request(row, 0))
                .toList();
        for (int round = Integer.getInteger("rounds", 4); round > 0; round--) {
            StringBuilder rules =
                    new StringBuilder("ACL SETUSER random reset ~* &* " + (random.nextBoolean() ? "+@all" : "-@all"));
            for (int left = random.nextInt(12); left > 0; left--) {
                rules.append(random.nextBoolean() ? " +" : " -")
                        .append(
                                random.nextBoolean()
                                        ? "@" + categories.get(random.nextInt(categories.size()))
                                        : shared.get(random.nextInt(shared.size()))
                                                .item(0)
                                                .text());
            }
            administer(List.of(rules.toString()));
            List<String> expected = send(theirAdmin, dryRuns);
            assertThat(send(ourAdmin, dryRuns)).as("%s", rules).isEqualTo(expected);

            String summary = ourAdmin.ask("ACL", "GETUSER", "random").item(5).text();
            assertThat(ourAdmin.pipeline("ACL SETUSER random " + summary)).containsExactly("+OK");
            assertThat(send(ourAdmin, dryRuns)).as("the summary of %s", rules).isEqualTo(expected);
        }
    }

    private void administer(List<String> requests) throws IOException {
        assertThat(send(ourAdmin, requests)).containsOnly("+OK");
        assertThat(send(theirAdmin, requests)).containsOnly("+OK");
    }

    private List<String> compare(List<String> requests) throws IOException {
        try (RespClient ours = server.connect();
                RespClient theirs = redis.connect()) {
            List<String> expected = send(theirs, requests);
            List<String> replies = send(ours, requests);
            assertThat(IntStream.range(0, requests.size())
                            .filter(index -> !replies.get(index).equals(expected.get(index)))
                            .mapToObj(index ->
                                    requests.get(index) + " => " + replies.get(index) + ", not " + expected.get(index)))
                    .isEmpty();
            return replies;
        }
    }

    private static List<String> send(RespClient client, List<String> requests) throws IOException {
        List<String> replies = new ArrayList<>();
        for (int from = 0; from < requests.size(); from += 200) {
            replies.addAll(client.pipeline(requests.subList(from, Math.min(from + 200, requests.size()))
                    .toArray(String[]::new)));
        }
        return replies;
    }

    /** Those that anybody may send come last, as they log out or hang up. HELLO asks for a version that there isn't. */
    private static List<String> leastRequests(List<Frame> rows) {
        return rows.stream()
                .map(row -> request(row, 0))
                .map(request -> request.equals("hello") ? "hello 4" : request)
                .sorted(Comparator.comparing(List.of("reset", "quit")::indexOf))
                .toList();
    }

    /** Every argument is 1, which does for a count of keys too. */
    private static String request(Frame row, int optional) {
        String name = row.item(0).text();
        int arity = Integer.parseInt(row.item(1).text());
        return name.replace('|', ' ')
                + " 1".repeat((arity > 0 ? arity : optional - arity) - (name.contains("|") ? 2 : 1));
    }

    private static List<String> withEachArgumentChanged(String request) {
        List<String> requests = new ArrayList<>(List.of(request));
        for (int at = request.indexOf(" 1"); at >= 0; at = request.indexOf(" 1", at + 1)) {
            for (String key : List.of("read", "write", "other")) {
                requests.add(request.substring(0, at + 1) + key + request.substring(at + 2));
            }
        }
        return requests;
    }

    private static List<String> after(List<String> first, List<String> requests) {
        return Stream.concat(first.stream(), requests.stream()).toList();
    }
}
