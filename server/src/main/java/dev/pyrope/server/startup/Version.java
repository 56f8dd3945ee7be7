package dev.pyrope.server.startup;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Objects;

/** Which Pyrope this is. */
public final class Version {
    private Version() {}

    public static String number() {
        try (InputStream version = Objects.requireNonNull(Version.class.getResourceAsStream("version.txt"))) {
            return new String(version.readAllBytes(), UTF_8).strip();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /** How the first line of a server's log begins. */
    public static String banner() {
        return "Pyrope " + number() + " on Java " + Runtime.version().feature() + ": pid "
                + ProcessHandle.current().pid();
    }
}
