package dev.pyrope.memcached.stats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.pyrope.Slice;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLongArray;

/** Uses of keys by what precedes their first colon, for {@code stats detail}. Safe from any thread. */
@SuppressWarnings("EnumOrdinal") // The index never leaves this class.
public final class Prefixes {
    /** What was done with a key. */
    public enum Use {
        HIT,
        MISS,
        SET,
        DELETE
    }

    static final char DELIMITER = ':';

    /** Clients choose the prefixes, so further ones go uncounted. */
    private static final int MAX_PREFIXES = 10_000;

    private final Map<String, AtomicLongArray> counts = new ConcurrentHashMap<>();
    private volatile boolean isEnabled;

    Prefixes() {}

    public boolean isEnabled() {
        return isEnabled;
    }

    public void enable(boolean enable) {
        isEnabled = enable;
    }

    public void count(Slice key, Use use) {
        String name = new String(key.array(), key.offset(), key.length(), ISO_8859_1);
        int end = name.indexOf(DELIMITER);
        if (end < 0 || name.chars().limit(end).anyMatch(character -> character <= ' ')) {
            return;
        }
        AtomicLongArray uses = counts.computeIfAbsent(
                name.substring(0, end),
                prefix -> counts.size() < MAX_PREFIXES ? new AtomicLongArray(Use.values().length) : null);
        if (uses != null) {
            uses.incrementAndGet(use.ordinal());
        }
    }

    /** A line for each prefix, and END. */
    public String dump() {
        StringBuilder text = new StringBuilder();
        counts.forEach((prefix, uses) -> {
            long hits = uses.get(Use.HIT.ordinal());
            text.append("PREFIX ").append(prefix);
            text.append(" get ").append(hits + uses.get(Use.MISS.ordinal()));
            text.append(" hit ").append(hits);
            text.append(" set ").append(uses.get(Use.SET.ordinal()));
            text.append(" del ").append(uses.get(Use.DELETE.ordinal())).append("\r\n");
        });
        return text.append("END\r\n").toString();
    }

    void clear() {
        counts.clear();
    }
}
