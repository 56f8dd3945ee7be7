package dev.pyrope.resp.access;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.resp.Addon;
import dev.pyrope.resp.RespClient;
import dev.pyrope.resp.RespClient.Frame;
import dev.pyrope.resp.TestServer;
import dev.pyrope.resp.dispatch.Command;
import dev.pyrope.resp.dispatch.Flag;
import dev.pyrope.resp.dispatch.Instance;
import dev.pyrope.resp.dispatch.Nested;
import dev.pyrope.resp.dispatch.Scope;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a change to a user does to the clients that are connected. */
class EnforcementTest {
    private static final String NO_KEY =
            "-NOPERM this user has no permissions to access one of the keys used as arguments";

    private Instance instance;

    @AutoClose
    private TestServer server;

    @AutoClose
    private RespClient admin;

    @AutoClose
    private RespClient ann;

    @BeforeEach
    void start() throws IOException {
        Addon observer = given -> instance = given;
        server = new TestServer(observer);
        admin = server.connect();
        ann = server.connect();
        change("on >secret ~* &* +@all");
        assertThat(ann.call("AUTH", "ann", "secret")).isEqualTo("+OK");
    }

    @Test
    void aChangeHoldsFromTheNextCommandOfTheSamePipeline() throws IOException {
        assertThat(ann.pipeline("SET a 1", "ACL SETUSER ann resetkeys ~b", "GET a", "GET b"))
                .containsExactly("+OK", "+OK", NO_KEY, "$-1");
        ann.write(RespClient.encode("ACL", "SETUSER", "ann", "~*")
                + RespClient.encode("GET", "a")
                + RespClient.encode("ACL", "SETUSER", "ann", "resetkeys")
                + RespClient.encode("GET", "a"));
        assertThat(ann.read(4)).containsExactly("+OK", "$\"1\"", "+OK", NO_KEY);
    }

    @Test
    void execChecksItsCommandsAgain() throws IOException {
        ann.pipeline("MULTI", "SET a 1", "SET b 1");
        change("resetkeys ~b");

        assertThat(ann.call("EXEC")).matches("\\*\\[-NOPERM ACLs rules changed .* touch the specified keys \\+OK]");
        assertThat(admin.call("EXISTS", "a")).isEqualTo(":0");
        assertThat(newestLogEntry()).containsSubsequence("key", "multi", "a", "ann");
    }

    @Test
    void aBlockedClientThatLostItsKeyTakesNothing() throws IOException {
        ann.write("BLPOP jobs 0\r\n");
        while (instance.blockedClients() == 0) {
            admin.call("PING");
        }
        change("resetkeys");

        assertThat(admin.pipeline("RPUSH jobs one", "LLEN jobs")).containsExactly(":1", ":1");
        assertThat(ann.read()).hasToString(NO_KEY);
    }

    @Test
    void deletingAUserClosesItsClientsAfterTheReplyAndRunsNoMoreOfTheirs() throws IOException {
        try (RespClient other = server.connect()) {
            other.call("AUTH", "ann", "secret");
            ann.write("ACL DELUSER ann\r\nSET a 1\r\n");

            assertThat(ann.readToEnd()).isEqualTo(":1\r\n");
            assertThat(other.readToEnd()).isEmpty();
            assertThat(admin.call("EXISTS", "a")).isEqualTo(":0");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"SUBSCRIBE news.one", "SSUBSCRIBE news.one", "PSUBSCRIBE news.*"})
    void onlyASubscriberThatLosesItsChannelIsClosed(String subscription) throws IOException {
        ann.pipeline(subscription);
        change("resetchannels (&news.*)");
        assertThat(ann.call("PING")).contains("pong");

        change("clearselectors &sport");

        assertThat(ann.readToEnd()).isEmpty();
        assertThat(admin.call("PUBLISH", "news.one", "x")).isEqualTo(":0");
    }

    @Test
    void clientListAndKillKnowUsers() throws IOException {
        assertThat(admin.call("CLIENT", "LIST")).contains(" user=default ", " user=ann ");
        assertThat(admin.call("CLIENT", "KILL", "USER", "ann")).isEqualTo(":1");
        assertThat(ann.readToEnd()).isEmpty();
    }

    @Test
    void aClientThatHasNotLoggedInCanSendLittle() throws IOException {
        admin.call("CONFIG", "SET", "requirepass", "secret");
        try (RespClient stranger = server.connect();
                RespClient known = server.connect()) {
            stranger.write("*11\r\n");
            known.write(RespClient.encode("AUTH", "secret") + RespClient.encode("SET", "a", "x".repeat(20_000)));

            assertThat(stranger.readToEnd()).contains("unauthenticated multibulk length");
            assertThat(known.read(2)).containsOnly("+OK");
        }
    }

    @Test
    void nobodyGetsInBetweenNewListenersAndThePasswordThatComesWithThem() throws IOException {
        CompletableFuture<String> greeting = new CompletableFuture<>();
        server.whileListening = () -> {
            try (RespClient early = server.connect()) {
                greeting.complete(early.pipeline("PING").get(0));
            } catch (IOException failure) {
                throw new UncheckedIOException(failure);
            }
        };

        assertThat(admin.call("CONFIG", "SET", "port", "1", "requirepass", "secret"))
                .contains("Unable to listen");

        assertThat(greeting.join()).endsWith("try again");
        try (RespClient late = server.connect()) {
            assertThat(late.call("PING")).isEqualTo("+PONG");
        }
    }

    @Test
    void rulesJudgeACommandThatIsAddedLater() throws IOException {
        admin.pipeline("ACL SETUSER reader +@read", "ACL SETUSER careful +@all -@write", "ACL SETUSER few +get");
        instance.table()
                .add(Command.command("late", 1, "", "Writes.")
                        .flags(Flag.WRITE)
                        .runs(call -> call.reply().ok()));
        instance.table()
                .add(Command.command("later", 1, "", "Reads.")
                        .flags(Flag.READONLY)
                        .runs(call -> call.reply().ok()));

        assertThat(Stream.of(admin.pipeline(
                                "ACL DRYRUN ann late", "ACL DRYRUN reader later", "ACL DRYRUN careful later"))
                        .flatMap(List::stream))
                .containsOnly("+OK");
        assertThat(admin.pipeline("ACL DRYRUN reader late", "ACL DRYRUN careful late", "ACL DRYRUN few later"))
                .allMatch(reply -> reply.contains("no permissions"));
    }

    @Test
    void nestedCallsAreCheckedAndLoggedByTheirOrigin() throws IOException {
        instance.table().add(reading("viascript", Nested.Origin.SCRIPT));
        instance.table().add(reading("viaprocedure", Nested.Origin.PROCEDURE));
        change("resetkeys ~b");

        assertThat(ann.call("VIASCRIPT", "a"))
                .startsWith("-ERR The user executing the script can't access at least one of the keys");
        assertThat(newestLogEntry()).containsSubsequence("key", "lua", "a", "ann");
        assertThat(ann.pipeline("VIAPROCEDURE a", "VIAPROCEDURE b", "VIASCRIPT b"))
                .containsExactly(NO_KEY, "$-1", "$-1");
        assertThat(newestLogEntry()).containsSubsequence("key", "module", "a", "ann");
    }

    @Test
    void theLogCountsRepeatsAndKeepsItsLength() throws IOException {
        admin.call("CONFIG", "SET", "acllog-max-len", "2");
        change("resetkeys");
        ann.pipeline("GET a", "GET b", "GET c", "GET b");

        List<Frame> entries = admin.ask("ACL", "LOG").items();
        assertThat(entries)
                .extracting(entry -> entry.item(7).text() + entry.item(1).text())
                .containsExactly("b2", "c1");
        assertThat(entries.get(0).item(13).text()).contains("cmd=get user=ann");
    }

    @Test
    void noPasswordIsRepeated() throws IOException {
        admin.call("CONFIG", "SET", "slowlog-log-slower-than", "0");
        try (RespClient monitor = server.connect()) {
            monitor.call("MONITOR");
            List<String> shown = new ArrayList<>(ann.pipeline(
                    "AUTH ann secret",
                    "AUTH ann secret2",
                    "HELLO 2 AUTH ann secret3",
                    "ACL SETUSER bob >secret",
                    "ACL SETUSER bob <secret4",
                    "ACL SETUSER bob (>secret ~a)",
                    "ACL SETUSER bob (~a >secret)",
                    "ACL DRYRUN ann AUTH secret",
                    "CONFIG SET requirepass secret",
                    "SLOWLOG GET 100",
                    "ACL LOG",
                    "ACL LIST",
                    "ECHO end"));
            do {
                shown.add(monitor.read().toString());
            } while (!shown.get(shown.size() - 1).endsWith("\"end\""));

            assertThat(shown).noneMatch(text -> text.contains("secret"));
        }
    }

    private static Command reading(String name, Nested.Origin origin) {
        return Command.command(name, 2, "name", "Reads a key that it doesn't declare.")
                .scope(Scope.SCRIPT)
                .runs(call -> {
                    byte[] key = call.request().bytes(1);
                    try (Nested nested = call.nest(origin)) {
                        nested.begin();
                        nested.add("GET");
                        nested.add(key);
                        nested.call().copyTo(call.reply());
                    }
                });
    }

    private void change(String rules) throws IOException {
        assertThat(admin.pipeline("ACL SETUSER ann " + rules)).containsExactly("+OK");
    }

    private List<String> newestLogEntry() throws IOException {
        return admin.ask("ACL", "LOG", "1").item(0).texts();
    }
}
