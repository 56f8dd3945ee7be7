package dev.pyrope.net.tls;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.NoSuchAlgorithmException;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The blocks of a PEM file; text between them is ignored. Netty's reader won't do, because without Bouncy Castle it
 * refuses the RSA and EC key formats that many tools write.
 */
final class PemFile {
    private static final Pattern BLOCK =
            Pattern.compile("-----BEGIN ([A-Z0-9 ]+)-----(.*?)-----END \\1-----", Pattern.DOTALL);
    private static final int MAX_BYTES = 16 << 20;
    private static final String PKCS8_KEY = "PRIVATE KEY";
    private static final String ENCRYPTED_KEY = "ENCRYPTED PRIVATE KEY";
    private static final Pattern CIPHER_HEADER = Pattern.compile("DEK-Info: *([-A-Z0-9]+),(\\p{XDigit}+)");

    private record Block(String label, String body) {}

    private final Path file;
    private final List<Block> blocks;

    private PemFile(Path file, List<Block> blocks) {
        this.file = file;
        this.blocks = blocks;
    }

    /** Like the other methods, fails with one plain line that names the file. */
    static PemFile read(Path file) throws IOException {
        String text;
        try (InputStream input = Files.newInputStream(file)) {
            text = new String(input.readNBytes(MAX_BYTES), ISO_8859_1);
        } catch (NoSuchFileException missing) {
            throw new IOException("can't read " + file + ": no such file", missing);
        } catch (AccessDeniedException denied) {
            throw new IOException("can't read " + file + ": permission denied", denied);
        } catch (IOException failure) {
            throw new IOException("can't read " + file + ": " + failure.getMessage(), failure);
        }
        List<Block> blocks = BLOCK.matcher(text)
                .results()
                .map(block -> new Block(block.group(1), block.group(2)))
                .toList();
        if (blocks.size() != text.split("-----BEGIN ", -1).length - 1) {
            throw new IOException(file + " is cut short or damaged: a BEGIN line has no END line");
        }
        return new PemFile(file, blocks);
    }

    /** The file's certificates in order: at least one. */
    List<Certificate> certificates() throws IOException {
        List<Certificate> certificates = new ArrayList<>();
        for (Block block : blocks) {
            if (block.label().equals("CERTIFICATE")) {
                try {
                    certificates.add(CertificateFactory.getInstance("X.509")
                            .generateCertificate(new ByteArrayInputStream(decode(block))));
                } catch (CertificateException | IllegalArgumentException damaged) {
                    throw new IOException(
                            "certificate " + (certificates.size() + 1) + " in " + file + " is damaged", damaged);
                }
            }
        }
        if (certificates.isEmpty()) {
            throw new IOException(file + " holds no certificate in PEM form (-----BEGIN CERTIFICATE-----)");
        }
        return certificates;
    }

    /** The file's first private key, which must be of the same kind as this public one. */
    PrivateKey privateKey(PublicKey certified, String passphrase) throws IOException {
        Block block = blocks.stream()
                .filter(candidate -> candidate.label().endsWith(PKCS8_KEY))
                .findFirst()
                .orElseThrow(() ->
                        new IOException(file + " holds no private key in PEM form (-----BEGIN PRIVATE KEY-----)"));
        boolean isEncrypted = block.label().equals(ENCRYPTED_KEY)
                || CIPHER_HEADER.matcher(block.body()).find();
        if (isEncrypted && passphrase.isEmpty()) {
            throw new IOException("the key in " + file + " has a passphrase, and none was given");
        }
        try {
            byte[] key = isEncrypted ? decrypt(block, passphrase) : decode(block);
            boolean isBare = !block.label().equals(PKCS8_KEY) && !block.label().equals(ENCRYPTED_KEY);
            return KeyFactory.getInstance(certified.getAlgorithm())
                    .generatePrivate(new PKCS8EncodedKeySpec(isBare ? Pkcs8.wrap(key, certified) : key));
        } catch (GeneralSecurityException | IllegalArgumentException unusable) {
            throw new IOException(
                    "the key in " + file + (isEncrypted ? " has another passphrase," : "")
                            + " is damaged, or is not the " + certified.getAlgorithm()
                            + " key that the certificate needs",
                    unusable);
        }
    }

    private byte[] decrypt(Block block, String passphrase) throws IOException, GeneralSecurityException {
        Matcher header = CIPHER_HEADER.matcher(block.body());
        try {
            if (!header.find()) {
                return LockedKey.open(decode(block), passphrase);
            }
            byte[] locked = Base64.getMimeDecoder().decode(block.body().substring(header.end()));
            return LockedKey.openBare(locked, header.group(1), HexFormat.of().parseHex(header.group(2)), passphrase);
        } catch (NoSuchAlgorithmException unknown) {
            throw new IOException(
                    "the key in " + file
                            + " is encrypted in a way that Pyrope can't read; convert it with openssl pkey -aes256",
                    unknown);
        }
    }

    private static byte[] decode(Block block) {
        return Base64.getMimeDecoder().decode(block.body());
    }
}
