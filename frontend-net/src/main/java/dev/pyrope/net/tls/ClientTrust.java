package dev.pyrope.net.tls;

import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509TrustManager;
import org.jspecify.annotations.Nullable;

/**
 * Judges clients by the authorities that are valid at that moment, as OpenSSL does. The JDK alone never looks at the
 * dates of a certificate that it was told to trust, even if that is the client's own. Safe from any thread.
 */
final class ClientTrust implements X509TrustManager {
    private record Judge(List<X509Certificate> authorities, X509TrustManager manager) {}

    private final List<X509Certificate> authorities;
    private final InstantSource clock;

    private volatile @Nullable Judge latest;

    ClientTrust(List<Certificate> authorities, InstantSource clock) {
        this.authorities = authorities.stream().map(X509Certificate.class::cast).toList();
        this.clock = clock;
    }

    @Override
    public void checkClientTrusted(X509Certificate[] chain, String keyType) throws CertificateException {
        List<X509Certificate> valid = validAt(clock.instant());
        if (valid.isEmpty()) {
            throw new CertificateException("no authority is valid at this time");
        }
        Judge judge = latest;
        if (judge == null || !judge.authorities().equals(valid)) {
            judge = new Judge(valid, managerOf(valid));
            latest = judge;
        }
        judge.manager().checkClientTrusted(chain, keyType);
    }

    @Override
    public void checkServerTrusted(X509Certificate[] chain, String keyType) throws CertificateException {
        throw new CertificateException("these authorities vouch for clients only");
    }

    @Override
    public X509Certificate[] getAcceptedIssuers() {
        return authorities.toArray(X509Certificate[]::new);
    }

    private List<X509Certificate> validAt(Instant now) {
        return authorities.stream()
                .filter(authority -> !now.isBefore(authority.getNotBefore().toInstant())
                        && !now.isAfter(authority.getNotAfter().toInstant()))
                .toList();
    }

    private static X509TrustManager managerOf(List<X509Certificate> authorities) throws CertificateException {
        try {
            KeyStore store = TlsContext.emptyStore();
            for (X509Certificate authority : authorities) {
                store.setCertificateEntry("authority " + store.size(), authority);
            }
            TrustManagerFactory factory = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
            factory.init(store);
            return (X509TrustManager) factory.getTrustManagers()[0];
        } catch (IOException | GeneralSecurityException failure) {
            throw new CertificateException("the JDK refuses the authorities", failure);
        }
    }
}
