package dev.pyrope.net.tls;

import static dev.pyrope.net.tls.Certificates.CLIENT;
import static dev.pyrope.net.tls.Certificates.SERVER;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import dev.pyrope.net.tls.Handshake.Version;
import dev.pyrope.net.tls.TlsSettings.ClientCertificate;
import io.netty.pkitesting.CertificateBuilder;
import io.netty.pkitesting.CertificateBuilder.Algorithm;
import io.netty.pkitesting.X509Bundle;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import org.bouncycastle.asn1.pkcs.PrivateKeyInfo;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TlsContextTest {
    @TempDir
    Path directory;

    @ParameterizedTest
    @CsvSource({"rsa2048, RSA PRIVATE KEY", "ecp256, EC PRIVATE KEY", "ecp384, EC PRIVATE KEY", "ed25519,"})
    void readsEachKindOfKeyInEachOfItsFormats(Algorithm algorithm, String bareLabel) throws Exception {
        X509Bundle bundle = new CertificateBuilder()
                .subject("CN=server")
                .algorithm(algorithm)
                .setIsCertificateAuthority(true)
                .buildSelfSigned();
        String chain = bundle.getCertificatePEM();

        assertThat(load(chain, bundle.getPrivateKeyPEM()).newEngine().getUseClientMode())
                .isFalse();
        if (bareLabel != null) {
            byte[] bare = PrivateKeyInfo.getInstance(
                            bundle.getKeyPair().getPrivate().getEncoded())
                    .getPrivateKey()
                    .getOctets();
            assertThat(load(chain, pem(bareLabel, bare)).newEngine().getUseClientMode())
                    .isFalse();
        }
    }

    @Test
    void oneFileMayHoldEverythingWithRemarksBetween() throws Exception {
        String all =
                "\uFEFFBag Attributes\n" + SERVER.getPrivateKeyPEM() + "\nsubject=é\n" + SERVER.getCertificatePathPEM();

        assertThat(load(all, all).newEngine().getEnabledProtocols()).containsExactly("TLSv1.3", "TLSv1.2");
    }

    @Test
    void eachFaultNamesItsFile() throws Exception {
        String chain = SERVER.getCertificatePathPEM();
        String key = SERVER.getPrivateKeyPEM();
        byte[] junk = {1, 2, 3};

        assertFails(key, key, "chain.pem holds no certificate");
        assertFails(chain.substring(0, chain.length() - 40), key, "chain.pem is cut short");
        assertFails(chain + pem("CERTIFICATE", junk), key, "chain.pem is damaged");
        assertFails(chain, chain, "key.pem holds no private key");
        assertFails(chain, pem("PRIVATE KEY", junk), "key.pem is damaged, or is not the EC key");
        assertFails(chain, pem("RSA PRIVATE KEY", junk), "key.pem is damaged, or is not the EC key");
        assertFails(chain, pem("ENCRYPTED PRIVATE KEY", junk), "key.pem has a passphrase");
        assertFails(chain, CLIENT.getPrivateKeyPEM(), "key.pem does not belong to the first certificate in ");

        TlsSettings settings = Certificates.settings(directory, ClientCertificate.REQUIRED, Version.TLS_1_2);
        Files.delete(settings.authorities());
        assertThatIOException()
                .isThrownBy(() -> TlsContext.load(settings))
                .withMessage("can't read " + settings.authorities() + ": no such file");
    }

    private void assertFails(String chain, String key, String message) {
        assertThatIOException().isThrownBy(() -> load(chain, key)).withMessageContaining(message);
    }

    private TlsContext load(String chain, String key) throws IOException {
        return TlsContext.load(new TlsSettings(
                Files.writeString(directory.resolve("chain.pem"), chain),
                Files.writeString(directory.resolve("key.pem"), key),
                null,
                ClientCertificate.NONE,
                Version.TLS_1_2));
    }

    private static String pem(String label, byte[] content) {
        return "-----BEGIN " + label + "-----\n" + Base64.getMimeEncoder().encodeToString(content) + "\n-----END "
                + label + "-----\n";
    }
}
