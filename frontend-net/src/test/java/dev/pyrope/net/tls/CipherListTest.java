package dev.pyrope.net.tls;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CipherListTest {
    private static final List<String> AVAILABLE = List.of(
            "TLS_ECDHE_ECDSA_WITH_AES_128_GCM_SHA256",
            "TLS_ECDHE_RSA_WITH_CHACHA20_POLY1305_SHA256",
            "TLS_DHE_RSA_WITH_AES_256_GCM_SHA384",
            "TLS_RSA_WITH_AES_128_CBC_SHA256",
            "TLS_ECDHE_RSA_WITH_AES_256_CBC_SHA");

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            DEFAULT:!MEDIUM                                    | 01234
            AES128-SHA256:unknown:ECDHE-RSA-CHACHA20-POLY1305  | 31
            DHE-RSA-AES256-GCM-SHA384 ECDHE-RSA-AES256-SHA     | 24
            TLS_RSA_WITH_AES_128_CBC_SHA256                    | 3
            EECDH+AESGCM,EDH+AESGCM                            | 02
            HIGH:!aNULL:!RSA:!SHA1:ALL                         | 012
            ALL:-AES128:SHA256                                 | 1243
            ALL:+ECDHE                                         | 23014
            aRSA:!CBC                                          | 12
            ALL@STRENGTH                                       | 12403
            """)
    void aListMeansWhatItDoesToOpenSsl(String list, String places) throws IOException {
        assertThat(CipherList.choose(list, AVAILABLE))
                .isEqualTo(places.chars()
                        .mapToObj(digit -> AVAILABLE.get(digit - '0'))
                        .toList());
    }
}
