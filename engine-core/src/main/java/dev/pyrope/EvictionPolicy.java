package dev.pyrope;

/**
 * Which keys a store deletes to stay within its {@linkplain Store.Builder#dataLimit data limit}, or, if records can't go
 * to a device, within its memory. A write for which the policy finds no victim throws {@link StoreFullException}.
 */
public enum EvictionPolicy {
    /** No key is evicted. */
    NONE,

    /** Keys that have not been used lately. */
    LRU,

    /** Keys that have seldom been used lately. */
    LFU,

    /** Any keys. */
    RANDOM,

    /** Like {@link #LRU}, among the keys that have an expiry. */
    EXPIRING_LRU,

    /** Like {@link #LFU}, among the keys that have an expiry. */
    EXPIRING_LFU,

    /** Any keys that have an expiry. */
    EXPIRING_RANDOM,

    /** Keys that will expire soon. */
    EXPIRING_SOONEST
}
