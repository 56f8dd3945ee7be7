package dev.pyrope.resp.dispatch;

/** Redis's categories of commands, in the order that COMMAND reports. Some follow from a command's flags. */
public enum Category {
    KEYSPACE,
    READ,
    WRITE,
    SET,
    SORTEDSET,
    LIST,
    HASH,
    STRING,
    BITMAP,
    HYPERLOGLOG,
    GEO,
    STREAM,
    PUBSUB,
    ADMIN,
    FAST,
    SLOW,
    BLOCKING,
    DANGEROUS,
    CONNECTION,
    TRANSACTION,
    SCRIPTING;

    boolean isCollection() {
        return switch (this) {
            case SET, SORTEDSET, LIST, HASH, GEO, STREAM -> true;
            default -> false;
        };
    }
}
