package dev.pyrope.net.tls;

import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Map;
import java.util.stream.Stream;
import javax.crypto.Cipher;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.PBEKeySpec;
import javax.crypto.spec.SecretKeySpec;

/**
 * Decrypts a private key with its passphrase. JDK 17 can't do this for PBES2 with 3DES, which {@code openssl req} writes, nor
 * with a passphrase beyond ASCII. In DER, as in RFC 8018:
 *
 * <pre>
 * locked key    SEQUENCE { SEQUENCE { PBES2, SEQUENCE { derivation, cipher } }, OCTET STRING key }
 * derivation    SEQUENCE { PBKDF2, SEQUENCE { salt, rounds, [key length], [SEQUENCE { hash }] } }
 * cipher        SEQUENCE { name, initial vector }
 * </pre>
 *
 * A scheme that is not known here gives a {@link NoSuchAlgorithmException}.
 */
final class LockedKey {
    // Object identifiers, as the hexadecimal of their content.
    private static final String PBES2 = "2a864886f70d01050d";
    private static final String PBKDF2 = "2a864886f70d01050c";
    private static final Map<String, String> HASHES = Map.of(
            "2a864886f70d0207", "SHA1",
            "2a864886f70d0208", "SHA224",
            "2a864886f70d0209", "SHA256",
            "2a864886f70d020a", "SHA384",
            "2a864886f70d020b", "SHA512");

    /** Seconds of work, and far more than any tool chooses. */
    private static final BigInteger MAX_ROUNDS = BigInteger.valueOf(10_000_000);

    private static final int OLD_SALT_BYTES = 8;

    private enum Scheme {
        AES_128("AES-128-CBC", "608648016503040102", "AES", 16),
        AES_192("AES-192-CBC", "608648016503040116", "AES", 24),
        AES_256("AES-256-CBC", "60864801650304012a", "AES", 32),
        TRIPLE_DES("DES-EDE3-CBC", "2a864886f70d0307", "DESede", 24);

        private final String label;
        private final String identifier;
        private final String algorithm;
        private final int keyBytes;

        Scheme(String label, String identifier, String algorithm, int keyBytes) {
            this.label = label;
            this.identifier = identifier;
            this.algorithm = algorithm;
            this.keyBytes = keyBytes;
        }

        static Scheme of(String labelOrIdentifier) throws NoSuchAlgorithmException {
            return Stream.of(values())
                    .filter(scheme ->
                            scheme.label.equals(labelOrIdentifier) || scheme.identifier.equals(labelOrIdentifier))
                    .findFirst()
                    .orElseThrow(NoSuchAlgorithmException::new);
        }

        @SuppressWarnings("InsecureCryptoUsage") // The file has chosen the cipher.
        byte[] decrypt(byte[] key, byte[] vector, byte[] locked) throws GeneralSecurityException {
            Cipher cipher = Cipher.getInstance(algorithm + "/CBC/PKCS5Padding");
            cipher.init(
                    Cipher.DECRYPT_MODE, new SecretKeySpec(key, 0, keyBytes, algorithm), new IvParameterSpec(vector));
            return cipher.doFinal(locked);
        }
    }

    private LockedKey() {}

    /** Opens an ENCRYPTED PRIVATE KEY block, which holds a PKCS #8 key. */
    static byte[] open(byte[] block, String passphrase) throws GeneralSecurityException {
        Der whole = Der.of(block);
        Der parameters = parametersOf(whole.part(0), PBES2);
        Der derivation = parametersOf(parameters.part(0), PBKDF2);
        Der cipher = parameters.part(1);
        Scheme scheme = Scheme.of(identifierOf(cipher));
        BigInteger rounds = new BigInteger(1, derivation.part(1).content());
        Der last = derivation.part(derivation.parts().size() - 1);
        String hash = last.isInteger() ? "SHA1" : HASHES.get(identifierOf(last));
        if (hash == null || rounds.compareTo(MAX_ROUNDS) > 0) {
            throw new NoSuchAlgorithmException();
        }
        byte[] key = SecretKeyFactory.getInstance("PBKDF2WithHmac" + hash)
                .generateSecret(new PBEKeySpec(
                        passphrase.toCharArray(),
                        derivation.part(0).content(),
                        rounds.intValue(),
                        scheme.keyBytes * Byte.SIZE))
                .getEncoded();
        return scheme.decrypt(key, cipher.part(1).content(), whole.part(1).content());
    }

    /** Opens a bare key in OpenSSL's older form, whose DEK-Info line gives the cipher and the initial vector. */
    static byte[] openBare(byte[] block, String cipher, byte[] vector, String passphrase)
            throws GeneralSecurityException {
        Scheme scheme = Scheme.of(cipher);
        MessageDigest md5 = MessageDigest.getInstance("MD5");
        ByteBuffer key = ByteBuffer.allocate(2 * md5.getDigestLength());
        // Each part of the key is a digest of the part before, the passphrase and the start of the vector.
        while (key.hasRemaining()) {
            md5.update(key.array(), 0, key.position());
            md5.update(passphrase.getBytes(StandardCharsets.UTF_8));
            key.put(md5.digest(Arrays.copyOf(vector, OLD_SALT_BYTES)));
        }
        return scheme.decrypt(key.array(), vector, block);
    }

    private static Der parametersOf(Der algorithm, String expected) throws NoSuchAlgorithmException {
        if (!identifierOf(algorithm).equals(expected)) {
            throw new NoSuchAlgorithmException();
        }
        return algorithm.part(1);
    }

    private static String identifierOf(Der algorithm) {
        return HexFormat.of().formatHex(algorithm.part(0).content());
    }
}
