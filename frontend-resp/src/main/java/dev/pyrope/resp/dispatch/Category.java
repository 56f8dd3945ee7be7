package dev.pyrope.resp.dispatch;

/** Redis's categories of commands, in the order that COMMAND reports. Most follow from a command's flags. */
public enum Category {
    KEYSPACE,
    READ,
    WRITE,
    STRING,
    ADMIN,
    FAST,
    SLOW,
    DANGEROUS,
    CONNECTION,
    TRANSACTION,
    SCRIPTING
}
