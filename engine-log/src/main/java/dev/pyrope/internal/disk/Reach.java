package dev.pyrope.internal.disk;

/** How far to go for a cold record. */
public enum Reach {
    /** To the read cache only, which never waits. */
    CACHE,
    /** To the device if need be. What is read there goes into the cache. */
    DEVICE,
    /** Like {@link #DEVICE}, but the cache is left as it is, because the record is unlikely to be wanted again. */
    DEVICE_ONCE
}
