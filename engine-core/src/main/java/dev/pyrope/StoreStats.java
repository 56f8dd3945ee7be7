package dev.pyrope;

/** A store's figures at about one moment. Counts of events run from when it was opened. */
public interface StoreStats {
    /** Keys in all keyspaces. */
    long keys();

    /** The memory budget in bytes. */
    long memoryLimit();

    /** Bytes of the budget in use: the index, the log and large values. */
    long memoryUsed();

    /** Bytes of the index, with its overflow buckets. */
    long indexBytes();

    /** Bytes of the log's pages. */
    long logBytes();

    /** Bytes that the present keys and values need, with their record headers. */
    long liveBytes();

    /** Keys reclaimed because they expired. */
    long expiredKeys();

    /** Records written into the space of a deleted, expired or replaced one. */
    long reusedRecords();

    /** Pages emptied by compaction. */
    long compactedPages();

    /** Times the index has doubled. */
    long indexGrowths();
}
