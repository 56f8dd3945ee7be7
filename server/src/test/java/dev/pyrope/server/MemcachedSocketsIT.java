package dev.pyrope.server;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import io.netty.pkitesting.CertificateBuilder;
import io.netty.pkitesting.X509Bundle;
import java.io.EOFException;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManager;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** The ways to reach {@code pyrope memcached} other than plain TCP, on each engine. */
@ParameterizedClass
@ValueSource(strings = {"cuckoo", "log"})
class MemcachedSocketsIT extends ServerFixture {
    @Parameter
    String engine;

    @Test
    void aUnixSocketReplacesTheNetworkAndMayNeedALogin() throws Exception {
        Files.writeString(directory.resolve("passwords"), "ann:secret\r\n");
        Program server = start("memcached", "--engine", engine, "-s", "mc.sock", "-a", "0660", "-AY", "passwords");
        Path file = directory.resolve("mc.sock");
        SocketChannel socket = closeLater(SocketChannel.open(UnixDomainSocketAddress.of(file)));
        TextClient client = new TextClient(Channels.newInputStream(socket), Channels.newOutputStream(socket));

        assertThat(server.output()).doesNotContain("127.0.0.1");
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
                .isEqualTo("rw-rw----");
        assertThat(client.call("shutdown")).startsWith("CLIENT_ERROR");
        assertThat(client.set("login", "ann secret")).isEqualTo("STORED");
        assertThat(client.set("a", "1")).isEqualTo("STORED");
        assertThat(client.get("a")).isEqualTo("1");

        client.send("shutdown");
        assertThat(server.finish(0)).contains("Stopping");
        assertThat(file).doesNotExist();
    }

    @Test
    void udpSharesItsItemsWithTcp() throws Exception {
        DatagramSocket udp = closeLater(new DatagramSocket(0, LOOPBACK));
        udp.setSoTimeout(120_000);
        int udpPort;
        try (DatagramSocket free = new DatagramSocket(0, LOOPBACK)) {
            udpPort = free.getLocalPort();
        }
        start("memcached", "--engine", engine, "-l", "127.0.0.1", "-U", "" + udpPort);
        udp.connect(LOOPBACK, udpPort);
        TextClient tcp = new TextClient(connect());
        String value = "0123456789".repeat(500);

        assertThat(ask(udp, 1, "set a 5 0 5000\r\n" + value + "\r\n")).isEqualTo("STORED\r\n");
        assertThat(ask(udp, 2, "get a absent\r\n")).isEqualTo("VALUE a 5 5000\r\n" + value + "\r\nEND\r\n");
        assertThat(tcp.get("a")).isEqualTo(value);
        assertThat(ask(udp, 3, "get" + " a".repeat(1000) + "\r\n"))
                .isEqualTo("SERVER_ERROR the reply is too long for UDP\r\n");
        assertThat(ask(udp, 4, "flush_all\r\nget a\r\n")).isEqualTo("OK\r\nEND\r\n");
        assertThat(ask(udp, 5, "\200\012" + "\0".repeat(22))).isEqualTo("\201\012" + "\0".repeat(22));
    }

    @Test
    void tlsChecksClientsAndSparesAnAddress() throws Exception {
        X509Bundle authority = new CertificateBuilder()
                .subject("CN=authority")
                .setIsCertificateAuthority(true)
                .buildSelfSigned();
        X509Bundle identity = new CertificateBuilder().subject("CN=peer").buildIssuedBy(authority);
        Files.writeString(directory.resolve("chain.pem"), identity.getCertificatePathPEM());
        Files.writeString(directory.resolve("key.pem"), identity.getPrivateKeyPEM());
        Files.writeString(directory.resolve("ca.pem"), authority.getRootCertificatePEM());
        int plainPort = freePort();
        Program server = start(
                "memcached",
                "--engine=" + engine,
                "-l127.0.0.1,notls:127.0.0.1:" + plainPort,
                AS_THIS_USER,
                "-Zossl_chain_cert=chain.pem,ssl_key=key.pem,ssl_ca_cert=ca.pem,ssl_verify_mode=2,ssl_min_version=3");
        KeyManager[] keys = identity.toKeyManagerFactory().getKeyManagers();

        assertThat(secured(authority, keys, "TLSv1.3").set("a", "v".repeat(500_000)))
                .isEqualTo("STORED");
        assertTurnedAway(secured(authority, null, "TLSv1.3"));
        assertTurnedAway(secured(authority, keys, "TLSv1.2"));
        assertThat(server.output()).contains(port + " (TLS)").hasLineCount(2);
        port = plainPort;
        assertThat(new TextClient(connect()).get("a")).hasSize(500_000);
    }

    private TextClient secured(X509Bundle authority, KeyManager[] keys, String version) throws Exception {
        SSLContext context = SSLContext.getInstance(version);
        context.init(keys, new TrustManager[] {authority.toTrustManager()}, null);
        return new TextClient(context.getSocketFactory().createSocket(connect(), "peer", port, true));
    }

    private static void assertTurnedAway(TextClient client) {
        assertThatIOException().isThrownBy(() -> {
            if (client.call("version") == null) {
                throw new EOFException();
            }
        });
    }

    private static String ask(DatagramSocket udp, int id, String request) throws IOException {
        byte[] framed = ("\0" + (char) id + "\0\0\0\1\0\0" + request).getBytes(ISO_8859_1);
        udp.send(new DatagramPacket(framed, framed.length));
        StringBuilder reply = new StringBuilder();
        for (int sequence = 0, total = 1; sequence < total; sequence++) {
            DatagramPacket packet = new DatagramPacket(new byte[1400], 1400);
            udp.receive(packet);
            ByteBuffer header = ByteBuffer.wrap(packet.getData());
            assertThat(header.getInt()).isEqualTo(id << 16 | sequence);
            total = header.getShort();
            reply.append(new String(packet.getData(), 8, packet.getLength() - 8, ISO_8859_1));
        }
        return reply.toString();
    }
}
