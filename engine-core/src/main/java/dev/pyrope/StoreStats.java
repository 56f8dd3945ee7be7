package dev.pyrope;

import java.time.Instant;
import java.util.Optional;

/** A store's figures at about one moment. Counts of events run from when it was opened. */
public interface StoreStats {
    /** Keys in all keyspaces but the {@linkplain Keyspace reserved} ones. */
    long keys();

    /** The memory budget in bytes. */
    long memoryLimit();

    /** Bytes of the budget in use: the index, the log, large values and the read cache. */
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

    /** Keys deleted by the eviction policy. */
    long evictedKeys();

    /** Bytes of the budget that the read cache has. */
    long readCacheBytes();

    /** Cold records found in the read cache. */
    long readCacheHits();

    /** Cold records read from the device. */
    long deviceReads();

    /** Bytes of all the store's files. */
    long deviceBytes();

    /** Bytes of the operation log that a recovery would read. */
    long operationLogBytes();

    /** Changes to keys that no checkpoint holds yet. Always 0 without a device. */
    long unsavedChanges();

    /** Checkpoints completed. */
    long checkpoints();

    /** When the newest checkpoint was taken, be it before the store was opened. */
    Optional<Instant> lastCheckpoint();

    /** Why the store refuses writes, if a write to its device has failed. */
    Optional<String> failure();
}
