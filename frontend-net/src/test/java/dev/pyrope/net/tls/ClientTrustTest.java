package dev.pyrope.net.tls;

import static dev.pyrope.net.tls.Certificates.AUTHORITY;
import static dev.pyrope.net.tls.Certificates.CLIENT;
import static dev.pyrope.net.tls.Certificates.STRANGER;
import static java.time.temporal.ChronoUnit.HOURS;
import static org.assertj.core.api.Assertions.assertThat;

import io.netty.pkitesting.CertificateBuilder;
import io.netty.pkitesting.X509Bundle;
import java.security.cert.CertificateException;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class ClientTrustTest {
    private final Instant start = Instant.now();
    private Instant now = start;

    @Test
    void anAuthorityVouchesOnlyBetweenItsDates() throws Exception {
        X509Bundle brief = new CertificateBuilder()
                .subject("CN=brief")
                .setIsCertificateAuthority(true)
                .notBefore(start.minus(1, HOURS))
                .notAfter(start.plus(1, HOURS))
                .buildSelfSigned();
        X509Bundle issued = new CertificateBuilder().subject("CN=issued").buildIssuedBy(brief);
        ClientTrust trust = new ClientTrust(List.of(brief.getCertificate(), AUTHORITY.getCertificate()), () -> now);

        for (int hours : new int[] {-2, 0, 2}) {
            now = start.plus(hours, HOURS);
            assertThat(accepts(trust, issued)).isEqualTo(hours == 0);
            assertThat(accepts(trust, brief)).isEqualTo(hours == 0);
            assertThat(accepts(trust, CLIENT)).isTrue();
            assertThat(accepts(trust, STRANGER)).isFalse();
        }
    }

    @Test
    void nobodyIsTrustedWithoutAnAuthority() {
        assertThat(accepts(new ClientTrust(List.of(), () -> now), CLIENT)).isFalse();
    }

    private static boolean accepts(ClientTrust trust, X509Bundle client) {
        try {
            trust.checkClientTrusted(client.getCertificatePathWithRoot(), "EC");
            return true;
        } catch (CertificateException refused) {
            return false;
        }
    }
}
