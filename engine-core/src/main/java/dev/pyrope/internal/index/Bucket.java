package dev.pyrope.internal.index;

import dev.pyrope.internal.memory.RawMemory;

/**
 * A bucket is one cache line: a {@linkplain BucketLock word} that holds the lock and the overflow link, then seven
 * {@linkplain Entry entries}. A <em>cell</em> is the memory address of an entry. A home bucket's lock also guards its
 * overflow buckets and all their chains, and no two of their entries have the same tag.
 */
final class Bucket {
    static final int SIZE = 64;
    static final int ENTRIES = 7;

    private Bucket() {}

    static long cell(long bucket, int slot) {
        return bucket + (slot + 1L) * Long.BYTES;
    }

    static long entryAt(long cell) {
        return RawMemory.getLong(cell);
    }

    static void setEntryRelease(long cell, long entry) {
        RawMemory.putLongRelease(cell, entry);
    }

    /** Needs no lock. The holder of the lock may overwrite the count, which costs only that use. */
    static void countUse(long cell, int most) {
        long entry = entryAt(cell);
        if (Entry.uses(entry) < most && entry != Entry.EMPTY) {
            RawMemory.compareAndSetLong(cell, entry, Entry.withUses(entry, Entry.uses(entry) + 1));
        }
    }

    static boolean contains(long bucket, long cell) {
        return (cell & -SIZE) == bucket;
    }

    /**
     * The cell with the wanted entry's tag, or 0. Which one it is can't be predicted, so no branch asks. A reader that
     * races with a writer may get any cell of the bucket.
     */
    static long cellWithTag(long bucket, long wanted) {
        long offset = 0;
        for (int at = Long.BYTES; at < SIZE; at += Long.BYTES) {
            offset |= Entry.sameTag(entryAt(bucket + at), wanted) & at;
        }
        return offset == 0 ? 0 : bucket + offset;
    }

    /** The cell of a home bucket that a tag falls back on when it can't have one of its own. */
    static long fallbackCell(long bucket, long wanted) {
        return cell(bucket, Entry.tag(wanted) % ENTRIES);
    }

    /** A cell that has no chain at or above the log's beginning, or 0. */
    static long vacantCell(long bucket, long begin) {
        for (int slot = 0; slot < ENTRIES; slot++) {
            if (Entry.address(entryAt(cell(bucket, slot))) < begin) {
                return cell(bucket, slot);
            }
        }
        return 0;
    }

    static boolean isEmpty(long bucket, long begin) {
        for (int slot = 0; slot < ENTRIES; slot++) {
            if (Entry.address(entryAt(cell(bucket, slot))) >= begin) {
                return false;
            }
        }
        return true;
    }

    /** Word by word, because a reader without a lock may still be passing through. */
    static void clear(long bucket) {
        for (int at = 0; at < SIZE; at += Long.BYTES) {
            RawMemory.putLong(bucket + at, 0);
        }
    }
}
