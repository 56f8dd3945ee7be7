package dev.pyrope.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pyrope.server.startup.StartFailure;
import io.netty.pkitesting.CertificateBuilder;
import io.netty.pkitesting.X509Bundle;
import java.io.IOException;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSession;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.TrustManager;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import redis.clients.jedis.Jedis;
import redis.clients.jedis.exceptions.JedisConnectionException;
import redis.clients.jedis.exceptions.JedisDataException;

/** The Redis server's TLS, as its clients and its operator meet it. */
@Timeout(120)
class TlsTest {
    private static final X509Bundle AUTHORITY = certificate("authority", null);
    private static final X509Bundle SERVER = certificate("server", AUTHORITY);
    private static final X509Bundle CLIENT = certificate("client", AUTHORITY);

    /** Its issuer has the authority's name, so that a client will offer it, but another key. */
    private static final X509Bundle STRANGER = certificate("stranger", certificate("authority", null));

    private static final String FILES = "--tls-cert-file=cert.pem --tls-key-file=key.pem --tls-ca-cert-file=ca.pem";
    private static final String AES_128 = "TLS_ECDHE_ECDSA_WITH_AES_128_GCM_SHA256";
    private static final String AES_256 = "TLS_ECDHE_ECDSA_WITH_AES_256_GCM_SHA384";

    @TempDir
    Path directory;

    private int port;
    private LocalServer server;
    private Jedis admin;

    @BeforeEach
    void writeFiles() throws Exception {
        port = ServerFixture.freePort();
        install(SERVER);
        Files.writeString(directory.resolve("ca.pem"), AUTHORITY.getCertificatePEM());
    }

    @AfterEach
    void stop() {
        if (admin != null) {
            admin.close();
        }
        if (server != null) {
            server.close();
        }
    }

    @Test
    void onlyClientsOfTheAuthorityGetInUnlessToldOtherwise() throws Exception {
        start();
        String large = "x".repeat(100_000);
        admin.set("key", large);
        assertThat(admin.get("key")).isEqualTo(large);
        assertThat(admin.info("server")).contains("tcp_port:" + port);
        assertThat(admitted()).containsExactly(true, false, false);
        try (Jedis plain = new Jedis("127.0.0.1", port)) {
            assertThatThrownBy(plain::ping).isInstanceOf(JedisConnectionException.class);
        }

        admin.configSet("tls-auth-clients", "optional");
        assertThat(admitted()).containsExactly(true, true, false);
        admin.configSet("tls-auth-clients", "no");
        assertThat(admitted()).containsExactly(true, true, true);
    }

    @Test
    void settingAPathAgainReadsItsFileAndEndsOldSessions() throws Exception {
        start();
        X509Bundle renewed = certificate("renewed", AUTHORITY);
        install(renewed);
        assertThat(ping(client(CLIENT)).getPeerPrincipal()).hasToString("CN=server");

        admin.configSet("tls-cert-file", "cert.pem");
        SSLContext returning = client(CLIENT);
        assertThat(ping(returning).getPeerPrincipal()).hasToString("CN=renewed");

        Path authorities = Files.createDirectory(directory.resolve("authorities"));
        Files.writeString(authorities.resolve("0123abcd.0"), STRANGER.getRootCertificatePEM());
        Files.writeString(authorities.resolve("retired.pem"), AUTHORITY.getCertificatePEM());
        admin.configSet(Map.of("tls-ca-cert-file", "", "tls-ca-cert-dir", "authorities"));
        assertThatIOException().isThrownBy(() -> ping(returning));
        assertThat(admitted()).containsExactly(false, false, true);
        assertThat(admin.ping()).isEqualTo("PONG");
    }

    @Test
    void aBadChangeIsRefusedWholeWithItsCause() throws Exception {
        start();
        Files.writeString(directory.resolve("other.pem"), CLIENT.getPrivateKeyPEM());
        Map<String, String> before = admin.configGet("*");

        assertRefused("tls-cert-file", "absent.pem", "absent.pem: no such file");
        assertRefused("tls-key-file", "other.pem", "does not belong to the first certificate");
        assertRefused("tls-ca-cert-file", "", "need an authority");
        assertRefused("tls-ca-cert-dir", "absent", "no such directory");
        assertRefused("tls-protocols", "TLSv1.1 TLSv1.2", "but not 'TLSv1.1'");
        assertRefused("tls-ciphers", "RC4", "leaves no cipher of TLSv1.2");
        assertRefused("tls-ciphersuites", "HIGH", "leaves no cipher of TLSv1.3");
        try (ServerSocket taken = new ServerSocket(0, 1, ServerFixture.LOOPBACK)) {
            assertRefused("tls-port", "" + taken.getLocalPort(), "Unable to listen on this port");
        }

        assertThat(admin.configGet("*")).isEqualTo(before);
        assertThat(ping(client(CLIENT)).getProtocol()).isEqualTo("TLSv1.3");
        assertThat(server.log()).contains("absent.pem: no such file");
    }

    @Test
    void versionsCiphersAndResumptionFollowTheirOptions() throws Exception {
        start();
        admin.configSet("tls-ciphersuites", "TLS_CHACHA20_POLY1305_SHA256");
        assertThat(ping(client(CLIENT)).getCipherSuite()).isEqualTo("TLS_CHACHA20_POLY1305_SHA256");
        admin.configSet("tls-protocols", "TLSv1.3");
        assertThatIOException().isThrownBy(() -> ping(client(CLIENT), AES_128));

        admin.configSet(Map.of("tls-protocols", "tlsv1.2", "tls-ciphers", "ECDHE-ECDSA-AES128-GCM-SHA256:AESGCM"));
        SSLContext returning = client(CLIENT);
        SSLSession first = ping(returning, AES_256, AES_128);
        assertThat(first.getCipherSuite()).isEqualTo(AES_256);
        assertThat(ping(returning).getId()).isEqualTo(first.getId());

        admin.configSet(Map.of("tls-prefer-server-ciphers", "yes", "tls-session-caching", "no"));
        SSLSession second = ping(returning, AES_256, AES_128);
        assertThat(second.getCipherSuite()).isEqualTo(AES_128);
        assertThat(ping(returning).getId()).isNotEqualTo(second.getId());
    }

    @Test
    void aPortChangesBetweenPlainAndTlsWhileConnectionsStay() throws Exception {
        start();
        admin.configSet(Map.of("port", "" + port, "tls-port", "0"));
        try (Jedis plain = new Jedis("127.0.0.1", port)) {
            plain.configSet(Map.of("port", "0", "tls-port", "" + port));
            assertThat(plain.ping()).isEqualTo("PONG");
        }
        assertThat(ping(client(CLIENT)).getPeerPrincipal()).hasToString("CN=server");
        assertThat(admin.ping()).isEqualTo("PONG");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --tls-key-file=                              | tls-port needs a tls-key-file
            --tls-cert-file=key.pem                      | holds no certificate
            --tls-ca-cert-file= --tls-ca-cert-dir=.      | run openssl rehash
            --tls-dh-params-file=dh.pem                  | leave out tls-dh-params-file
            --tls-ciphers=DEFAULT@SECLEVEL=3             | no equal of @SECLEVEL=3
            --tls-protocols=TLSv1.2 --tls-ciphers=aRSA   | works with the certificate's EC key
            """)
    void whatCannotBeHonouredStopsTheStart(String flags, String cause) {
        assertThatThrownBy(() -> server = new LocalServer(directory, flags(flags)))
                .cause()
                .isInstanceOf(StartFailure.class)
                .hasMessageContaining(cause);
    }

    private void start() throws Exception {
        server = new LocalServer(directory, flags(""));
        admin = new Jedis(() -> {
            try {
                return connect(client(CLIENT));
            } catch (Exception failure) {
                throw new JedisConnectionException(failure);
            }
        });
    }

    private String[] flags(String more) {
        return ("--port=0 --tls-port=" + port + " " + FILES + " " + more)
                .strip()
                .split(" +", -1);
    }

    private void install(X509Bundle identity) throws Exception {
        Files.writeString(directory.resolve("cert.pem"), identity.getCertificatePEM());
        Files.writeString(directory.resolve("key.pem"), identity.getPrivateKeyPEM());
    }

    private void assertRefused(String option, String value, String cause) {
        assertThatThrownBy(() -> admin.configSet(Map.of(option, value, "maxmemory", "1gb")))
                .isInstanceOf(JedisDataException.class)
                .hasMessageContainingAll("'" + option + "'", cause);
    }

    /** Whether a client gets in with a good certificate, with none, and with a stranger's. */
    private List<Boolean> admitted() throws Exception {
        List<Boolean> admitted = new ArrayList<>();
        for (SSLContext client : List.of(client(CLIENT), client(null), client(STRANGER))) {
            try {
                admitted.add(ping(client).isValid());
            } catch (IOException refused) {
                admitted.add(false);
            }
        }
        return admitted;
    }

    private SSLSession ping(SSLContext client, String... ciphers) throws IOException {
        try (SSLSocket socket = connect(client)) {
            if (ciphers.length > 0) {
                socket.setEnabledCipherSuites(ciphers);
            }
            socket.getOutputStream().write("PING\r\n".getBytes(StandardCharsets.US_ASCII));
            if (socket.getInputStream().readNBytes("+PONG\r\n".length()).length == 0) {
                throw new IOException("the server hung up");
            }
            return socket.getSession();
        }
    }

    private SSLSocket connect(SSLContext client) throws IOException {
        SSLSocket socket = (SSLSocket) client.getSocketFactory().createSocket("127.0.0.1", port);
        socket.setTcpNoDelay(true);
        socket.setSoTimeout(60_000);
        return socket;
    }

    private static SSLContext client(X509Bundle identity) throws Exception {
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(
                identity == null ? null : identity.toKeyManagerFactory().getKeyManagers(),
                new TrustManager[] {AUTHORITY.toTrustManager()},
                null);
        return context;
    }

    private static X509Bundle certificate(String name, X509Bundle issuer) {
        CertificateBuilder builder =
                new CertificateBuilder().subject("CN=" + name).setIsCertificateAuthority(issuer == null);
        try {
            return issuer == null ? builder.buildSelfSigned() : builder.buildIssuedBy(issuer);
        } catch (Exception failure) {
            throw new IllegalStateException(failure);
        }
    }
}
