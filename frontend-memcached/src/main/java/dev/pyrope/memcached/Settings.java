package dev.pyrope.memcached;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * What the operator chose.
 *
 * @param maxItemSize in bytes, counted as memcached does: with the key and up to 63 bytes of its own overhead
 * @param credentials if there are any, a text client must log in and a binary one must use SASL PLAIN
 * @param flushEnabled whether {@code flush_all} is allowed
 * @param casEnabled whether items carry a cas token
 * @param dumpEnabled whether clients may list the keys
 * @param shown further lines for {@code stats settings}, which replace any of the same name
 */
public record Settings(
        int maxItemSize,
        Dialects dialects,
        List<Credential> credentials,
        boolean flushEnabled,
        boolean casEnabled,
        boolean dumpEnabled,
        Map<String, String> shown) {
    /** memcached's defaults. */
    public static final Settings DEFAULTS = new Settings(1 << 20, Dialects.AUTO, List.of(), true, true, true, Map.of());

    public Settings {
        credentials = List.copyOf(credentials);
        shown = Collections.unmodifiableMap(new LinkedHashMap<>(shown));
    }

    /** What a connection may speak. The meta commands are part of the text protocol. */
    public enum Dialects {
        /** Either, as its first byte shows. */
        AUTO,
        TEXT,
        BINARY
    }

    /** Clients send both parts in UTF-8. */
    public record Credential(String user, String password) {
        @Override
        public String toString() {
            return user;
        }
    }
}
