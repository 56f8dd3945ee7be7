package dev.pyrope.net.netty;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import dev.pyrope.net.Connection;
import dev.pyrope.net.Listeners;
import dev.pyrope.net.tls.Certificates;
import dev.pyrope.net.tls.Handshake.Version;
import dev.pyrope.net.tls.TlsContext;
import dev.pyrope.net.tls.TlsSettings.ClientCertificate;
import io.netty.pkitesting.X509Bundle;
import java.io.BufferedReader;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.Socket;
import java.net.SocketAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import javax.net.ssl.SSLSocket;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The endpoint's first address is plain, and its second serves TLS. */
class TlsContractTest extends EndpointFixture {
    private static final int MB = 1 << 20;
    private static final List<String> VERSIONS = List.of("TLSv1.2", "TLSv1.3");

    private final AtomicInteger engines = new AtomicInteger();

    @TempDir
    Path directory;

    @BeforeEach
    void serveTls() throws IOException {
        serveTls(ClientCertificate.NONE, Version.TLS_1_2);
    }

    @Test
    void servesEachVersionBesidePlainClients() throws Exception {
        for (String version : VERSIONS) {
            TlsClient client = new TlsClient(version, null);
            assertThat(client.call("e " + "y".repeat(MB))).isEqualTo("y".repeat(MB));
            assertThat(client.tls.getSession().getProtocol()).isEqualTo(version);
        }
        assertThat(connect().call("e plain")).isEqualTo("plain");
    }

    @Test
    void anOlderVersionThanTheMinimumIsTurnedAway() throws Exception {
        serveTls(ClientCertificate.NONE, Version.TLS_1_3);

        // Many times, because a failed handshake that leaves its socket waiting does so only now and then.
        for (int attempt = 0; attempt < 20; attempt++) {
            assertTurnedAway("TLSv1.2", null);
        }
        assertThat(new TlsClient("TLSv1.3", null).call("e in")).isEqualTo("in");
    }

    @Test
    void onlyTheAuthoritysClientsAreServedIfACertificateIsRequired() throws Exception {
        serveTls(ClientCertificate.REQUIRED, Version.TLS_1_2);

        for (String version : VERSIONS) {
            assertTurnedAway(version, null);
            assertTurnedAway(version, Certificates.STRANGER);
        }
        assertThat(protocol.requests).hasValue(0);
        for (String version : VERSIONS) {
            assertThat(new TlsClient(version, Certificates.CLIENT).call("e in")).isEqualTo("in");
        }
    }

    @Test
    void anOptionalCertificateIsCheckedIfShown() throws Exception {
        serveTls(ClientCertificate.OPTIONAL, Version.TLS_1_2);

        assertTurnedAway("TLSv1.3", Certificates.STRANGER);
        assertThat(new TlsClient("TLSv1.3", null).call("e in")).isEqualTo("in");
    }

    @Test
    void clientsThatNeverShakeHandsRunNothingAndLeaveNothing() throws Exception {
        for (String opening : List.of("e in the clear\n", "", "\026\003\001")) {
            Socket socket = closeLater(new Socket());
            socket.connect(tlsAddress());
            socket.setSoTimeout(10_000);
            socket.getOutputStream().write(opening.getBytes(ISO_8859_1));
            socket.shutdownOutput();

            assertThat(new String(socket.getInputStream().readAllBytes(), ISO_8859_1))
                    .doesNotContain("clear");
        }
        await(() -> protocol.openHandlers.get() == 0);
        assertThat(protocol.requests).hasValue(0);
    }

    @Test
    void theRefusalAtTheLimitIsEncrypted() throws Exception {
        limits.maxConnections = 1;
        assertThat(connect().call("e in")).isEqualTo("in");

        for (String version : VERSIONS) {
            TlsClient refused = new TlsClient(version, null);
            assertThat(refused.call("e me too")).isEqualTo("full");
            assertThat(refused.read()).isNull();
        }
        assertThat(endpoint.traffic().refused()).isEqualTo(2);
    }

    @Test
    void onlySoManyRefusedClientsAreWaitedForAtOnce() throws Exception {
        limits.maxConnections = 0;
        List<Client> silent = new ArrayList<>();
        for (int client = 0; client < 4 * Quotas.FREE_FAREWELLS; client++) {
            silent.add(closeLater(new Client(tlsAddress())));
        }
        await(() -> endpoint.traffic().refused() == silent.size());
        endpoint.onEachLoop(loop -> {});

        assertThat(engines.get()).isBetween(Quotas.FREE_FAREWELLS, silent.size() - 1);
        assertThat(silent.get(silent.size() - 1).read()).isNull();

        for (Client client : silent) {
            client.close();
        }
        int before = engines.get();
        while (engines.get() == before) {
            new Client(tlsAddress()).close();
            Thread.sleep(1);
        }
    }

    @Test
    void repliesAreMadeOnlyAsFastAsTheClientReads() throws Exception {
        TlsClient client = new TlsClient("TLSv1.3", null);
        client.send("f 1000000\n".repeat(10_000));
        Connection connection = protocol.accepted.take();
        await(() -> protocol.requests.get() > 0);
        letTheLoopRun();

        assertThat(protocol.requests).hasValueLessThan(50);
        assertThat(connection.pendingOutput()).isBetween(1L, 2L * MB);
        for (int i = 0; i < 20; i++) {
            assertThat(client.read()).hasSize(1_000_000);
        }
        connection.close();
        await(() -> protocol.openHandlers.get() == 0);
    }

    @Test
    void readingPausesAndGoesOn() throws Exception {
        TlsClient client = new TlsClient("TLSv1.3", null);
        Future<?> sender = inBackground(() -> {
            client.send("p\n" + ("n" + " ".repeat(1022) + "\n").repeat(8 << 10) + "e done\n");
            return null;
        });
        Connection connection = protocol.suspended.take();
        await(() -> connection.pendingInput() >= Driver.READ_SIZE);
        letTheLoopRun();
        assertThat(connection.pendingInput()).isLessThan(MB);

        connection.resume();
        sender.get();
        assertThat(client.read()).isEqualTo("done");
    }

    @Test
    void closingAfterFlushDeliversEverythingThoughTheClientKeepsSending() throws Exception {
        for (String version : VERSIONS) {
            TlsClient client = new TlsClient(version, null);
            client.send("f 8000000\nq\n" + "e ignored\n".repeat(100_000));

            assertThat(client.read()).hasSize(8_000_000);
            assertThat(client.read()).isEqualTo("bye");
            assertThat(client.read()).isNull();
        }
        await(() -> protocol.openHandlers.get() == 0);
    }

    @Test
    void aClientThatHalfClosesGetsAllItsRepliesWithOrWithoutTellingTls() throws Exception {
        for (boolean tellsTls : new boolean[] {true, false}) {
            TlsClient client = new TlsClient("TLSv1.3", null);
            client.send("f 100000\n".repeat(50) + "s\ne last\ne unfinished");
            (tellsTls ? client.tls : client.tcp).shutdownOutput();

            for (int i = 0; i < 50; i++) {
                assertThat(client.read()).hasSize(100_000);
            }
            protocol.suspended.take().resume();
            assertThat(client.read()).isEqualTo("last");
            await(() -> protocol.openHandlers.get() == 0);
        }
    }

    private void serveTls(ClientCertificate wanted, Version minimum) throws IOException {
        TlsContext context = TlsContext.load(Certificates.settings(directory, wanted, minimum));
        Listeners.Tls tls = new Listeners.Tls(List.of(ANY_PORT), () -> {
            engines.incrementAndGet();
            return context.newEngine();
        });
        endpoint = open(new Listeners(List.of(ANY_PORT), tls, null, 0, 511), 1);
    }

    private SocketAddress tlsAddress() {
        return endpoint.addresses().get(1);
    }

    /** In TLS 1.3 a client learns of the refusal only as it reads. */
    private void assertTurnedAway(String version, X509Bundle identity) {
        assertThatIOException().isThrownBy(() -> {
            if (Objects.isNull(new TlsClient(version, identity).call("e let me in"))) {
                throw new EOFException();
            }
        });
    }

    private final class TlsClient {
        final Socket tcp = closeLater(new Socket());
        final SSLSocket tls;
        private final BufferedReader lines;

        TlsClient(String version, X509Bundle identity) throws Exception {
            tcp.connect(tlsAddress());
            tcp.setTcpNoDelay(true);
            tcp.setSoTimeout(10_000);
            tls = (SSLSocket) Certificates.client(identity).getSocketFactory().createSocket(tcp, "server", 0, false);
            tls.setEnabledProtocols(new String[] {version});
            lines = new BufferedReader(new InputStreamReader(tls.getInputStream(), ISO_8859_1));
        }

        void send(String text) throws IOException {
            tls.getOutputStream().write(text.getBytes(ISO_8859_1));
        }

        String read() throws IOException {
            return lines.readLine();
        }

        String call(String request) throws IOException {
            send(request + "\n");
            return read();
        }
    }
}
