package dev.pyrope.device;

import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.regex.Pattern;

/**
 * An empty segment that says a tier's copy of another is not whole. It is durable before the copy is made, and is
 * deleted once the copy is closed. A length could not tell as much, since a torn copy may have the right one.
 */
enum Mark {
    /** The copy is written through, so it has every byte that a sync has vouched for. */
    WRITING("writing-"),
    /** The copy is catching up, and may lack any. */
    COPYING("copying-");

    private static final Pattern NAME = Pattern.compile("(writing|copying)-[0-9a-f]{64}");

    private final String prefix;

    Mark(String prefix) {
        this.prefix = prefix;
    }

    static boolean isMark(String name) {
        return NAME.matcher(name).matches();
    }

    /** The name of this mark for a segment, whose own name may leave no room for a prefix. */
    String of(String segment) {
        try {
            byte[] digest = MessageDigest.getInstance("SHA-256").digest(segment.getBytes(StandardCharsets.US_ASCII));
            return prefix + HexFormat.of().formatHex(digest);
        } catch (NoSuchAlgorithmException e) {
            throw new AssertionError("Every JVM has SHA-256", e);
        }
    }
}
