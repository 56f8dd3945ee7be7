package dev.pyrope.memcached.wire;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pyrope.memcached.Settings.Credential;
import java.security.MessageDigest;
import java.util.List;

/** Checks what a client logs in with. */
public final class Passwords {
    private Passwords() {}

    /** Takes a time that tells nothing of the right answers. The user and the password are raw bytes, as Latin-1. */
    public static boolean match(List<Credential> credentials, String user, String password) {
        boolean matches = false;
        for (Credential credential : credentials) {
            boolean isUser = isSame(user, credential.user());
            boolean isPassword = isSame(password, credential.password());
            matches |= isUser && isPassword;
        }
        return matches;
    }

    private static boolean isSame(String sent, String known) {
        return MessageDigest.isEqual(sent.getBytes(ISO_8859_1), known.getBytes(UTF_8));
    }
}
