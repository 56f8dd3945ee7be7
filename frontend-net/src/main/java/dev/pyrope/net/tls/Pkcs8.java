package dev.pyrope.net.tls;

import java.io.ByteArrayOutputStream;
import java.security.PublicKey;
import java.util.Arrays;

/**
 * Puts a bare RSA (PKCS #1) or EC (SEC 1) key into the only envelope that the JDK reads. In DER:
 *
 * <pre>
 * private key   SEQUENCE { INTEGER 0, algorithm, OCTET STRING bare key }
 * public key    SEQUENCE { algorithm, BIT STRING }
 * </pre>
 */
final class Pkcs8 {
    private static final int SEQUENCE = 0x30;
    private static final int OCTET_STRING = 0x04;
    private static final byte[] VERSION = {0x02, 1, 0};

    private Pkcs8() {}

    /** The algorithm, with its curve, is taken from the public half. */
    static byte[] wrap(byte[] bareKey, PublicKey certified) {
        return element(
                SEQUENCE, VERSION, Der.of(certified.getEncoded()).part(0).whole(), element(OCTET_STRING, bareKey));
    }

    private static byte[] element(int tag, byte[]... parts) {
        int length = Arrays.stream(parts).mapToInt(part -> part.length).sum();
        ByteArrayOutputStream der = new ByteArrayOutputStream();
        der.write(tag);
        int lengthBytes = length < Der.LONG_FORM ? 1 : Integer.BYTES - Integer.numberOfLeadingZeros(length) / Byte.SIZE;
        if (length >= Der.LONG_FORM) {
            der.write(Der.LONG_FORM | lengthBytes);
        }
        for (int index = lengthBytes - 1; index >= 0; index--) {
            der.write(length >>> (index * Byte.SIZE));
        }
        Arrays.stream(parts).forEach(der::writeBytes);
        return der.toByteArray();
    }
}
