package dev.pyrope.net.tls;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.junit.jupiter.api.Assumptions.abort;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.PublicKey;
import java.security.interfaces.ECPrivateKey;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Keys as the openssl command encrypts them. */
class LockedKeyTest {
    private static final String PASSPHRASE = "s\u00e9same";

    @TempDir
    Path directory;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "pkey -aes256",
                "pkey -des3",
                "pkcs8 -topk8 -v2 aes192 -v2prf hmacWithSHA1",
                "ec -aes128",
                "ec -des3"
            })
    void onlyItsPassphraseOpensAKey(String command) throws Exception {
        PemFile file = encrypt(command);
        PublicKey certified = Certificates.SERVER.getKeyPair().getPublic();

        assertThat(((ECPrivateKey) file.privateKey(certified, PASSPHRASE)).getS())
                .isEqualTo(((ECPrivateKey) Certificates.SERVER.getKeyPair().getPrivate()).getS());
        assertThatIOException()
                .isThrownBy(() -> file.privateKey(certified, "other"))
                .withMessageContaining("has another passphrase");
        assertThatIOException()
                .isThrownBy(() -> file.privateKey(certified, ""))
                .withMessageContaining("none was given");
    }

    @Test
    void anUnknownCipherComesWithItsRemedy() throws Exception {
        PemFile file = encrypt("pkey -camellia128");

        assertThatIOException()
                .isThrownBy(
                        () -> file.privateKey(Certificates.SERVER.getKeyPair().getPublic(), PASSPHRASE))
                .withMessageContaining("convert it with openssl pkey -aes256");
    }

    private PemFile encrypt(String command) throws Exception {
        Files.writeString(directory.resolve("plain"), Certificates.SERVER.getPrivateKeyPEM());
        Files.writeString(directory.resolve("pass"), PASSPHRASE + "\n");
        ProcessBuilder openssl =
                new ProcessBuilder(("openssl " + command + " -in plain -out locked -passout file:pass").split(" ", -1));
        try {
            assertThat(openssl.directory(directory.toFile()).start().waitFor()).isZero();
        } catch (IOException missing) {
            abort("openssl is not installed");
        }
        return PemFile.read(directory.resolve("locked"));
    }
}
