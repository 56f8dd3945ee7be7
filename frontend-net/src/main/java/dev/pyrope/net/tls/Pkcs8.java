package dev.pyrope.net.tls;

import java.io.ByteArrayOutputStream;
import java.math.BigInteger;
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

    /** In an element's second byte: the other bits count the bytes of the length, instead of being the length. */
    private static final int LONG_FORM = 0x80;

    private Pkcs8() {}

    /** The algorithm, with its curve, is taken from the public half. */
    static byte[] wrap(byte[] bareKey, PublicKey certified) {
        byte[] encoded = certified.getEncoded();
        int algorithm = contentStart(encoded, 0);
        return element(
                SEQUENCE,
                VERSION,
                Arrays.copyOfRange(encoded, algorithm, end(encoded, algorithm)),
                element(OCTET_STRING, bareKey));
    }

    private static int contentStart(byte[] der, int element) {
        int length = der[element + 1] & 0xFF;
        return element + 2 + Math.max(0, length - LONG_FORM);
    }

    private static int end(byte[] der, int element) {
        int start = contentStart(der, element);
        int lengthBytes = start - element - 2;
        return start
                + (lengthBytes == 0 ? der[element + 1] : new BigInteger(1, der, element + 2, lengthBytes).intValue());
    }

    private static byte[] element(int tag, byte[]... parts) {
        int length = Arrays.stream(parts).mapToInt(part -> part.length).sum();
        ByteArrayOutputStream der = new ByteArrayOutputStream();
        der.write(tag);
        int lengthBytes = length < LONG_FORM ? 1 : Integer.BYTES - Integer.numberOfLeadingZeros(length) / Byte.SIZE;
        if (length >= LONG_FORM) {
            der.write(LONG_FORM | lengthBytes);
        }
        for (int index = lengthBytes - 1; index >= 0; index--) {
            der.write(length >>> (index * Byte.SIZE));
        }
        Arrays.stream(parts).forEach(der::writeBytes);
        return der.toByteArray();
    }
}
