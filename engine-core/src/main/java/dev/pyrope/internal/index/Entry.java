package dev.pyrope.internal.index;

import dev.pyrope.internal.log.LogRecord;

/**
 * One word of a {@link Bucket}: the head of the chain of records whose keys share a tag.
 *
 * <pre>
 * | shared (1) | uses (2) | tag (13) | log address / 8 (48) |
 * </pre>
 *
 * <p>The tag is the low end of the hash and never 0. An entry whose address has been cut from the log is as good as
 * empty. A shared entry, made when the index can't grow, also holds keys of other tags. The uses are eviction's
 * CLOCK count, kept here because it has to be written, and to be at hand, when the record is read-only or cold.
 */
final class Entry {
    static final long EMPTY = 0;

    private static final int TAG_SHIFT = 48;
    private static final long SHARED = Long.MIN_VALUE;
    private static final int USES_SHIFT = 61;
    private static final long USES = 3L << USES_SHIFT;
    private static final long TAG = ~SHARED & ~USES & ~LogRecord.PACKED_ADDRESS;

    private Entry() {}

    /** An entry with the hash's tag and no chain. */
    static long forHash(long hash) {
        return Math.max((hash << TAG_SHIFT) & TAG, 1L << TAG_SHIFT);
    }

    static int tag(long entry) {
        return (int) ((entry & TAG) >>> TAG_SHIFT);
    }

    /** All ones if the tags are equal, and otherwise zero, found without a branch. */
    static long sameTag(long entry, long other) {
        return (((entry ^ other) & TAG) - 1) >> (Long.SIZE - 1);
    }

    static long address(long entry) {
        return LogRecord.unpack(entry);
    }

    static long withAddress(long entry, long address) {
        return (entry & ~LogRecord.PACKED_ADDRESS) | LogRecord.pack(address);
    }

    static int uses(long entry) {
        return (int) ((entry & USES) >>> USES_SHIFT);
    }

    static long withUses(long entry, int uses) {
        return (entry & ~USES) | (long) uses << USES_SHIFT;
    }

    static boolean isShared(long entry) {
        return (entry & SHARED) != 0;
    }

    static long shared(long entry) {
        return entry | SHARED;
    }
}
