package dev.pyrope.resp.dispatch;

import java.util.Set;

/** A command's flags, with the names and in the order that COMMAND reports. */
public enum Flag {
    WRITE,
    READONLY,
    /** May add data, so a transaction reserves room for it. */
    DENYOOM,
    ADMIN,
    PUBSUB,
    NOSCRIPT,
    /** May {@linkplain Call#block wait}, so it runs in a transaction even with one key. */
    BLOCKING,
    LOADING,
    STALE,
    SKIP_MONITOR,
    SKIP_SLOWLOG,
    ASKING,
    FAST,
    NO_AUTH,
    /** Has effects although it is no write, so a pause of writes holds it. Not reported. */
    MAY_REPLICATE,
    NO_MANDATORY_KEYS,
    NO_ASYNC_LOADING,
    /** Refused inside MULTI. */
    NO_MULTI,
    /** The keys are not all at fixed places. It follows from the row's keys. */
    MOVABLEKEYS,
    /** Runs even while a script keeps the server {@linkplain Call#isBusy busy}. */
    ALLOW_BUSY;

    /** Whether a request with these flags has effects that a pause of writes must hold back. */
    public static boolean haveEffects(Set<Flag> flags) {
        return flags.contains(WRITE) || flags.contains(MAY_REPLICATE);
    }

    /** Whether COMMAND shows the flag. */
    public boolean isReported() {
        return this != MAY_REPLICATE;
    }
}
