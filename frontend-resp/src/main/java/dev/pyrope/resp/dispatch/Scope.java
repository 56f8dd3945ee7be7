package dev.pyrope.resp.dispatch;

/** What it takes to make a command atomic. */
public enum Scope {
    /** One operation on each of its keys, if it has any. With several keys it runs in a transaction. */
    KEYS,

    /** Several operations, so it runs in a transaction even with one key. */
    STEPS,

    /** Looks at a whole database. Alone it is not atomic; an EXEC that holds it takes the exclusive mode. */
    DATABASE,

    /** Runs on a worker, in the store's exclusive mode. */
    EXCLUSIVE,

    /**
     * Runs on the one script thread, in an exclusive transaction, as does an EXEC that holds it. It may {@linkplain
     * Call#nest call other commands}, but not block.
     */
    SCRIPT,
    /** Steers the connection: takes no lock, and runs at once even inside MULTI. */
    CONTROL
}
