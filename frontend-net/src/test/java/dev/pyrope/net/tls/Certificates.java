package dev.pyrope.net.tls;

import io.netty.pkitesting.CertificateBuilder;
import io.netty.pkitesting.X509Bundle;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManager;

/** Certificates made for this run. The server's comes from an intermediate, so only its whole chain can be trusted. */
public final class Certificates {
    public static final X509Bundle AUTHORITY = make("authority", true, null);
    public static final X509Bundle SERVER = make("server", false, make("intermediate", true, AUTHORITY));
    public static final X509Bundle CLIENT = make("client", false, AUTHORITY);

    /** Its issuer has the authority's name, so that a client will offer it, but another key. */
    public static final X509Bundle STRANGER = make("stranger", false, make("authority", true, null));

    private Certificates() {}

    public static TlsSettings settings(Path directory, TlsSettings.ClientCertificate wanted, Handshake.Version minimum)
            throws IOException {
        return new TlsSettings(
                Files.writeString(directory.resolve("chain.pem"), SERVER.getCertificatePathPEM()),
                Files.writeString(directory.resolve("key.pem"), SERVER.getPrivateKeyPEM()),
                Files.writeString(directory.resolve("ca.pem"), AUTHORITY.getRootCertificatePEM()),
                wanted,
                minimum);
    }

    /** A client that trusts the authority, and has this identity or, for null, none. */
    public static SSLContext client(X509Bundle identity) throws Exception {
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(
                identity == null ? null : identity.toKeyManagerFactory().getKeyManagers(),
                new TrustManager[] {AUTHORITY.toTrustManager()},
                null);
        return context;
    }

    private static X509Bundle make(String name, boolean isAuthority, X509Bundle issuer) {
        CertificateBuilder builder =
                new CertificateBuilder().subject("CN=" + name).setIsCertificateAuthority(isAuthority);
        try {
            return issuer == null ? builder.buildSelfSigned() : builder.buildIssuedBy(issuer);
        } catch (Exception failure) {
            throw new IllegalStateException(failure);
        }
    }
}
