package dev.pyrope.memcached;

import static dev.pyrope.memcached.Binary.SASL_AUTH;
import static dev.pyrope.memcached.Binary.SASL_LIST;
import static dev.pyrope.memcached.Binary.SASL_STEP;
import static dev.pyrope.memcached.Wire.set;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.memcached.Settings.Credential;
import dev.pyrope.memcached.Settings.Dialects;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Passwords, and what the operator can switch off. */
class SettingsTest extends ServerFixture {
    private static final Settings GUARDED = new Settings(
            1 << 20,
            Dialects.AUTO,
            List.of(new Credential("ann", "secret"), new Credential("bob", "s\u00e9same")),
            true,
            true,
            true,
            Map.of());
    private static final int DENIED = 0x20;

    @Test
    void aTextClientGetsNothingBeforeItLogsIn() throws Exception {
        restartWith(GUARDED);
        String sent = "get k\r\nflush_all\r\nset k 0 0 x\r\n" + set("k", "ann") + set("k", "ann sesame")
                + set("k", "bob secret") + "set k 0 0 1\r\nabc" + set("k", "bob s\u00c3\u00a9same") + "get k\r\n";
        String answers = "CLIENT_ERROR unauthenticated\r\n".repeat(3)
                + "CLIENT_ERROR bad authentication token format\r\n"
                + "CLIENT_ERROR authentication failure\r\n".repeat(2)
                + "CLIENT_ERROR bad command line termination\r\nSTORED\r\nEND\r\n";

        client.write(sent);
        assertThat(client.read(answers.length())).isEqualTo(answers);
        assertThat(client.stats("")).containsEntry("auth_cmds", "3").containsEntry("auth_errors", "2");

        Feeder feeder = new Feeder(server.protocol.openLoop(), 1);
        for (int at = 0; at < sent.length(); at++) {
            feeder.feed(sent.substring(at, at + 1));
        }
        assertThat(feeder.received()).isEqualTo(answers);
    }

    @Test
    void aStrangerCannotMakeTheServerCollectMuch() throws IOException {
        restartWith(GUARDED);
        client.write("set k 0 0 1000000\r\n");
        assertThat(client.readToEnd()).isEmpty();

        Wire binary = server.connect();
        binary.write(Binary.header(SASL_AUTH, 0, 5, 1_000_000, 0) + "PLAIN");
        assertThat(Binary.read(binary).status()).isEqualTo(DENIED);
    }

    @Test
    void aBinaryClientLogsInWithSaslPlain() throws IOException {
        restartWith(GUARDED);
        assertThat(client.call(Binary.of(Binary.VERSION)).data()).isEqualTo("1.6.18");
        assertThat(client.call(Binary.of(SASL_LIST)).data()).isEqualTo("PLAIN");
        assertThat(logIn(SASL_AUTH, "CRAM-MD5", "\0ann\0secret")).isEqualTo(DENIED);
        assertThat(logIn(SASL_STEP, "PLAIN", "\0ann\0secret")).isEqualTo(DENIED);
        assertThat(logIn(SASL_AUTH, "PLAIN", "ann\0ann\0secret")).isZero();
        assertThat(client.call(Binary.store(Binary.SET, "k", "v")).status()).isZero();

        assertThat(logIn(SASL_AUTH, "PLAIN", "")).isEqualTo(0x21);
        assertThat(logIn(SASL_STEP, "PLAIN", "\0ann\0secret")).isZero();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"\0ann\0secre", "\0ann\0secrets", "\0bob\0secret", "ann\0secret", "\0\0", "ann\0eve\0secret"})
    void aBinaryClientWithTheWrongPasswordIsHungUpOn(String message) throws IOException {
        restartWith(GUARDED);
        assertThat(logIn(SASL_AUTH, "PLAIN", message)).isEqualTo(DENIED);
        assertThat(client.call(Binary.of(Binary.GET, "k")).status()).isEqualTo(DENIED);
        assertThat(client.readToEnd()).isEmpty();
    }

    @Test
    void saslIsUnknownWithoutPasswords() throws IOException {
        assertThat(logIn(SASL_AUTH, "PLAIN", "\0ann\0secret")).isEqualTo(0x81);
        assertThat(client.call(Binary.of(Binary.NOOP)).status()).isZero();
    }

    @Test
    void aServerMayBeKeptToOneProtocol() throws IOException {
        restartWith(new Settings(1024, Dialects.TEXT, List.of(), true, true, true, Map.of()));
        assertThat(client.ask(Binary.of(Binary.VERSION).toString())).containsExactly("ERROR");

        restartWith(new Settings(1024, Dialects.BINARY, List.of(), true, true, true, Map.of()));
        client.write("version\r\n".repeat(3));
        assertThat(client.readToEnd()).isEmpty();
    }

    @Test
    void flushesTokensAndListingsCanBeSwitchedOff() throws IOException {
        restartWith(new Settings(1024, Dialects.AUTO, List.of(), false, false, false, Map.of("engine", "log")));

        assertThat(client.ask("set k 0 0 1", "v", "flush_all", "gets k", "cas k 0 0 1 0", "w"))
                .containsExactly("STORED", "CLIENT_ERROR flush_all not allowed", "VALUE k 0 1 0", "v", "END", "EXISTS");
        assertThat(server.connect().call(Binary.of(Binary.FLUSH)).status()).isEqualTo(DENIED);
        assertThat(client.ask("stats cachedump 1 0", "lru_crawler metadump all"))
                .containsExactly("CLIENT_ERROR stats cachedump not allowed", "ERROR metadump not allowed");
        assertThat(client.stats("settings"))
                .containsAllEntriesOf(
                        Map.of("flush_enabled", "no", "cas_enabled", "no", "item_size_max", "1024", "engine", "log"));
    }

    @Test
    void aClientEndsTheServerOnlyIfThatIsAllowed() throws IOException {
        assertThat(client.ask("shutdown")).containsExactly("ERROR: shutdown not enabled");
        server.allowsShutdown = true;
        assertThat(client.ask("shutdown now")).containsExactly("CLIENT_ERROR invalid shutdown mode");
        assertThat(server.isShutDown).isFalse();

        client.write("shutdown graceful\r\n");
        assertThat(client.readToEnd()).isEmpty();
        assertThat(server.isShutDown).isTrue();
    }

    private int logIn(int opcode, String mechanism, String message) throws IOException {
        return client.call(Binary.of(opcode, mechanism).withData(message)).status();
    }
}
