package dev.pyrope.net.tls;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * What a server shows its TLS clients and asks of them. The files are PEM.
 *
 * @param chain the server's certificate, then those that vouch for it
 * @param key that certificate's private key, unencrypted. It may be the same file.
 * @param authorities the certificates that a client's must lead to; needed unless none is asked for
 */
public record TlsSettings(
        Path chain, Path key, @Nullable Path authorities, ClientCertificate clientCertificate, Version minimum) {
    public TlsSettings {
        if (authorities == null && clientCertificate != ClientCertificate.NONE) {
            throw new IllegalArgumentException("client certificates can't be checked without an authority");
        }
    }

    /** Whether a client must show a certificate. One that is shown is always checked. */
    public enum ClientCertificate {
        NONE,
        OPTIONAL,
        REQUIRED
    }

    /** The versions that a JDK allows as it is shipped. */
    public enum Version {
        TLS_1_2,
        TLS_1_3
    }
}
