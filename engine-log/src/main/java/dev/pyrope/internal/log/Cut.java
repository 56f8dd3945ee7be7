package dev.pyrope.internal.log;

/** The start of a version of the store: a change belongs to it if it was made at or above this log address. */
public record Cut(long address, long version) {
    /** The version of a change made at a log address, by an operation that is still in the epoch in which it made it. */
    public long versionAt(long changed) {
        return changed >= address ? version : version - 1;
    }
}
