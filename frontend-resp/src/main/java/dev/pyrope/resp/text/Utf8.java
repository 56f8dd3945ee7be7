package dev.pyrope.resp.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

/** Converts between Java's text, such as a path, and the wire's, which has one character for each byte. */
public final class Utf8 {
    private Utf8() {}

    public static String encode(String text) {
        return new String(text.getBytes(UTF_8), ISO_8859_1);
    }

    public static String decode(String wire) {
        return new String(wire.getBytes(ISO_8859_1), UTF_8);
    }
}
