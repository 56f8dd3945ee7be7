package dev.pyrope.resp.dispatch;

/** What a command does with a key, in the order that COMMAND reports. A key has exactly one of the first four. */
public enum KeyFlag {
    /** Only read, so its lock is shared. */
    RO,
    /** Read and changed. */
    RW,
    /** Overwritten. */
    OW,
    /** Removed. */
    RM,
    ACCESS,
    UPDATE,
    INSERT,
    DELETE,
    /** Hashed to a slot like a key, as a shard channel is, but not one. It stands alone. */
    NOT_KEY,
    /** The specification may miss some keys. */
    INCOMPLETE,
    /** The other flags are the most that the command may do; its options decide. */
    VARIABLE_FLAGS
}
