package dev.pyrope.internal.memory;

/** How far into the last of the {@link Budget} a caller may go. */
public enum Priority {
    /** A write that can be refused, or can make room and try again. */
    ORDINARY,
    /** A transaction under way, which can do neither. It may use the margin. */
    TRANSACTION,
    /** A transaction that set room aside. It may use the margin and what is promised. */
    PROMISED,
    /** Work that may use the reserve too. */
    RECLAIM,
    /** Never refused: a slot for a value that is in memory already, or for compaction, which frees more than it takes. */
    OVERDRAFT
}
