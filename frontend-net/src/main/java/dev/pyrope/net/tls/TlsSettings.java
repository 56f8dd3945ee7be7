package dev.pyrope.net.tls;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * What a server shows its TLS clients and asks of them. The files are PEM.
 *
 * @param chain the server's certificate, then those that vouch for it
 * @param key that certificate's private key. It may be the same file.
 * @param passphrase the key's, or empty
 * @param authorities a file of the certificates that a client's must lead to
 * @param authorityDirectory more of them, under the names that {@code openssl rehash} gives
 */
public record TlsSettings(
        Path chain,
        Path key,
        String passphrase,
        @Nullable Path authorities,
        @Nullable Path authorityDirectory,
        ClientCertificate clientCertificate,
        Handshake handshake) {
    public TlsSettings {
        if (authorities == null && authorityDirectory == null && clientCertificate != ClientCertificate.NONE) {
            throw new IllegalArgumentException("client certificates can't be checked without an authority");
        }
    }

    /** With an unencrypted key, and the JDK's ciphers. */
    public TlsSettings(
            Path chain,
            Path key,
            @Nullable Path authorities,
            ClientCertificate clientCertificate,
            Handshake.Version minimum) {
        this(chain, key, "", authorities, null, clientCertificate, Handshake.from(minimum));
    }

    /** Leaves out the passphrase. */
    @Override
    public String toString() {
        return "TLS with " + chain;
    }

    /** Whether a client must show a certificate. One that is shown is always checked. */
    public enum ClientCertificate {
        NONE,
        OPTIONAL,
        REQUIRED
    }
}
