package dev.pyrope.net.tls;

import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.Signature;
import java.security.SignatureException;
import java.security.cert.Certificate;
import java.util.List;
import javax.net.ssl.KeyManager;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;

/** A server's certificates and key, read and checked. Safe from any thread. */
public final class TlsContext {
    /** The key store never leaves memory, so a password would protect nothing. */
    private static final char[] NO_PASSWORD = {};

    static {
        // A renegotiation costs the server far more than the client, and no client of ours needs one.
        System.getProperties().putIfAbsent("jdk.tls.rejectClientInitiatedRenegotiation", "true");
    }

    private final TlsSettings settings;
    private final SSLContext context;

    private TlsContext(TlsSettings settings, SSLContext context) {
        this.settings = settings;
        this.context = context;
    }

    /**
     * Reads the files, so that whatever would fail every handshake fails here instead.
     *
     * @throws IOException with one plain line that names the file at fault
     */
    public static TlsContext load(TlsSettings settings) throws IOException {
        try {
            Path authorities = settings.authorities();
            SSLContext context = SSLContext.getInstance("TLS");
            // Null would mean every public authority that the JDK knows.
            context.init(identity(settings), authorities == null ? new TrustManager[0] : trust(authorities), null);
            return new TlsContext(settings, context);
        } catch (GeneralSecurityException failure) {
            throw new IOException("can't set up TLS with " + settings.chain() + ": " + failure.getMessage(), failure);
        }
    }

    /** The server's side of one new connection. */
    public SSLEngine newEngine() {
        SSLEngine engine = context.createSSLEngine();
        engine.setUseClientMode(false);
        engine.setEnabledProtocols(
                switch (settings.minimum()) {
                    case TLS_1_2 -> new String[] {"TLSv1.3", "TLSv1.2"};
                    case TLS_1_3 -> new String[] {"TLSv1.3"};
                });
        switch (settings.clientCertificate()) {
            case NONE -> {}
            case OPTIONAL -> engine.setWantClientAuth(true);
            case REQUIRED -> engine.setNeedClientAuth(true);
        }
        return engine;
    }

    private static KeyManager[] identity(TlsSettings settings) throws IOException, GeneralSecurityException {
        List<Certificate> chain = PemFile.read(settings.chain()).certificates();
        PublicKey certified = chain.get(0).getPublicKey();
        PrivateKey key = PemFile.read(settings.key()).privateKey(certified);
        if (!arePair(key, certified)) {
            throw new IOException("the key in " + settings.key() + " does not belong to the first certificate in "
                    + settings.chain());
        }
        KeyStore store = emptyStore();
        store.setKeyEntry("server", key, NO_PASSWORD, chain.toArray(Certificate[]::new));
        KeyManagerFactory factory = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
        factory.init(store, NO_PASSWORD);
        return factory.getKeyManagers();
    }

    private static TrustManager[] trust(Path authorities) throws IOException, GeneralSecurityException {
        KeyStore store = emptyStore();
        for (Certificate authority : PemFile.read(authorities).certificates()) {
            store.setCertificateEntry("authority " + store.size(), authority);
        }
        TrustManagerFactory factory = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
        factory.init(store);
        return factory.getTrustManagers();
    }

    /** PKCS12 would spend much of the start's time on stretching the empty password. */
    private static KeyStore emptyStore() throws IOException, GeneralSecurityException {
        KeyStore store = KeyStore.getInstance("JKS");
        store.load(null, null);
        return store;
    }

    private static boolean arePair(PrivateKey key, PublicKey certified) throws GeneralSecurityException {
        Signature signature = Signature.getInstance(
                switch (key.getAlgorithm()) {
                    case "RSA", "RSASSA-PSS" -> "SHA256withRSA";
                    case "EC" -> "SHA256withECDSA";
                    default -> key.getAlgorithm();
                });
        byte[] message = certified.getEncoded();
        signature.initSign(key);
        signature.update(message);
        byte[] signed = signature.sign();
        signature.initVerify(certified);
        signature.update(message);
        try {
            return signature.verify(signed);
        } catch (SignatureException ofAnotherLength) {
            return false;
        }
    }
}
