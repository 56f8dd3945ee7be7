package dev.pyrope.resp.access;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.List;

/** Passwords are kept as SHA-256 in hexadecimal, which is the form that Redis's ACL files hold. */
public final class Passwords {
    private Passwords() {}

    /** Random hexadecimal digits that hold at least so many bits. */
    public static String generate(int bits) {
        byte[] bytes = new byte[(bits + 7) / 8];
        new SecureRandom().nextBytes(bytes);
        return HexFormat.of().formatHex(bytes).substring(0, (bits + 3) / 4);
    }

    static String hash(String password) {
        try {
            return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(password.getBytes(ISO_8859_1)));
        } catch (NoSuchAlgorithmException impossible) {
            throw new IllegalStateException("Every JVM has SHA-256", impossible);
        }
    }

    static String checked(String hash) {
        if (!hash.matches("[0-9a-f]{64}")) {
            throw new BadRule(
                    "The password hash must be exactly 64 characters and contain only lowercase hexadecimal characters");
        }
        return hash;
    }

    /** Takes a time that depends on neither which hash matches, nor how much of one. */
    static boolean matchesAny(String password, List<String> hashes) {
        byte[] given = hash(password).getBytes(ISO_8859_1);
        boolean matches = false;
        for (String hash : hashes) {
            matches |= MessageDigest.isEqual(given, hash.getBytes(ISO_8859_1));
        }
        return matches;
    }
}
