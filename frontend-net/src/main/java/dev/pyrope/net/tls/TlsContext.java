package dev.pyrope.net.tls;

import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.Signature;
import java.security.SignatureException;
import java.security.cert.Certificate;
import java.time.InstantSource;
import java.util.List;
import javax.net.ssl.KeyManager;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.TrustManager;
import org.jspecify.annotations.Nullable;

/** A server's certificates and key, read and checked. Safe from any thread. */
public final class TlsContext {
    /** The key store never leaves memory, so a password would protect nothing. */
    private static final char[] NO_PASSWORD = {};

    static {
        // A renegotiation costs the server far more than the client, and no client of ours needs one.
        System.getProperties().putIfAbsent("jdk.tls.rejectClientInitiatedRenegotiation", "true");
    }

    private final KeyManager[] identity;
    private final TrustManager[] trust;
    private final SSLParameters parameters;

    /** Holds the sessions and the keys of their tickets. Null if none may be resumed. */
    private final @Nullable SSLContext shared;

    private TlsContext(TlsSettings settings) throws IOException, GeneralSecurityException {
        List<Certificate> chain = PemFile.read(settings.chain()).certificates();
        identity = identity(chain, settings);
        List<Certificate> authorities = Authorities.read(settings.authorities(), settings.authorityDirectory());
        trust = new TrustManager[] {new ClientTrust(authorities, InstantSource.system())};
        SSLContext context = newContext();
        parameters = settings.handshake()
                .narrow(serverEngine(context).getSSLParameters(), chain.get(0).getPublicKey());
        switch (settings.clientCertificate()) {
            case NONE -> {}
            case OPTIONAL -> parameters.setWantClientAuth(true);
            case REQUIRED -> parameters.setNeedClientAuth(true);
        }
        Handshake.Sessions sessions = settings.handshake().sessions();
        if (sessions != null) {
            context.getServerSessionContext().setSessionCacheSize(sessions.capacity());
            context.getServerSessionContext().setSessionTimeout(sessions.seconds());
        }
        shared = sessions == null ? null : context;
    }

    /**
     * Reads the files, so that whatever would fail every handshake fails here instead.
     *
     * @throws IOException with one plain line that names the file at fault
     */
    public static TlsContext load(TlsSettings settings) throws IOException {
        try {
            return new TlsContext(settings);
        } catch (GeneralSecurityException failure) {
            throw new IOException("can't set up TLS with " + settings.chain() + ": " + failure.getMessage(), failure);
        }
    }

    /** The server's side of one new connection. */
    public SSLEngine newEngine() {
        try {
            // The JDK can't turn resumption off for one server, but a new context knows no session and no ticket.
            SSLEngine engine = serverEngine(shared != null ? shared : newContext());
            engine.setSSLParameters(parameters);
            return engine;
        } catch (GeneralSecurityException failure) {
            throw new IllegalStateException("the JDK refuses what it took at first", failure);
        }
    }

    private SSLContext newContext() throws GeneralSecurityException {
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(identity, trust, null);
        return context;
    }

    private static SSLEngine serverEngine(SSLContext context) {
        SSLEngine engine = context.createSSLEngine();
        engine.setUseClientMode(false);
        return engine;
    }

    private static KeyManager[] identity(List<Certificate> chain, TlsSettings settings)
            throws IOException, GeneralSecurityException {
        PublicKey certified = chain.get(0).getPublicKey();
        PrivateKey key = PemFile.read(settings.key()).privateKey(certified, settings.passphrase());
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

    /** PKCS12 would spend much of the start's time on stretching the empty password. */
    static KeyStore emptyStore() throws IOException, GeneralSecurityException {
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
