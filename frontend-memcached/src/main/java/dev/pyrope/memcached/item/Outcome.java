package dev.pyrope.memcached.item;

/** How an operation ended. Each protocol has its own words for these. */
public enum Outcome {
    DONE,

    /** The key's presence or absence was not what the operation asks for, or the result would be too large. */
    NOT_STORED,

    /** The item has another cas token. */
    EXISTS,

    NOT_FOUND,
    NOT_NUMERIC
}
