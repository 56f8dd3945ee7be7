package dev.pyrope.internal.disk;

import dev.pyrope.internal.file.Extent;

/**
 * A range of log addresses within one page, as it lies on the device.
 *
 * <pre>
 * | the slots, as in memory | length (4) | capacity (4) | a blob's bytes | length (4) | ...
 * </pre>
 *
 * <p>Where a slot in memory has a blob's address, it has the blob's position in the extent. Bytes that no record uses are
 * zero. The slots don't depend on the size of a page, so a store can read frames that were written with another.
 *
 * @param blobBytes the memory that the blobs take
 * @param earliestExpiry a time before which none of the records expires
 */
public record Frame(long start, long end, long blobBytes, long earliestExpiry, Extent extent) {
    public static final long NEVER = Long.MAX_VALUE;

    static final int BLOB_HEADER = 2 * Integer.BYTES;

    /** The memory that the slots and blobs take. */
    public long bytes() {
        return end - start + blobBytes;
    }

    public Frame withEarliestExpiry(long time) {
        return new Frame(start, end, blobBytes, time, extent);
    }
}
