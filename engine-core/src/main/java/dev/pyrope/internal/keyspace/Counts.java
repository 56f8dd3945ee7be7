package dev.pyrope.internal.keyspace;

/** One keyspace's keys, those of them that have an expiry, and the bytes that they need. */
public record Counts(long keys, long expiringKeys, long bytes) {
    public static final Counts NONE = new Counts(0, 0, 0);

    Counts plus(Counts other) {
        return new Counts(keys + other.keys, expiringKeys + other.expiringKeys, bytes + other.bytes);
    }
}
