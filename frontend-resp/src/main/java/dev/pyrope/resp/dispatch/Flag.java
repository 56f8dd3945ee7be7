package dev.pyrope.resp.dispatch;

/** A command's flags, with the names and in the order that COMMAND reports. */
public enum Flag {
    WRITE,
    READONLY,
    /** May add data, so a transaction reserves room for it. */
    DENYOOM,
    ADMIN,
    NOSCRIPT,
    LOADING,
    STALE,
    SKIP_SLOWLOG,
    FAST,
    NO_AUTH,
    NO_ASYNC_LOADING,
    /** Refused inside MULTI. */
    NO_MULTI,
    ALLOW_BUSY
}
