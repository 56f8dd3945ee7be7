package dev.pyrope.internal.epoch;

/** What a step of background work achieved, from least to most. */
public enum Progress {
    /** There is nothing that could be done. */
    IDLE,
    /** An epoch has to drain, or a lock has to be released. */
    WAITING,
    WORKED;

    /** The greater of the two. */
    public Progress or(Progress other) {
        return compareTo(other) >= 0 ? this : other;
    }
}
