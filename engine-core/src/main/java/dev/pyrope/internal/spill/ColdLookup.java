package dev.pyrope.internal.spill;

import dev.pyrope.internal.disk.ColdRecords;
import dev.pyrope.internal.disk.Reach;
import dev.pyrope.internal.log.Header;
import dev.pyrope.internal.log.Key;
import dev.pyrope.internal.log.LogRecord;
import dev.pyrope.internal.write.Engine;
import java.io.IOException;
import java.util.function.LongPredicate;

/** Goes through all that an operation on a cold key will need, knowing only its hash. For one thread at a time. */
public final class ColdLookup {
    private final ColdRecords records;
    private final Key key;
    private final LongPredicate isWanted = this::isWanted;
    private long hash;

    // The record last seen, by log address, and the bytes of the wanted one.
    private long address;
    private long bytes;

    public ColdLookup(Engine engine) {
        records = engine.newColdRecords(false);
        key = engine.newKey();
    }

    /** Whether an operation would find all in the read cache. */
    public boolean isCached(long hash, long start) {
        try {
            return tryReach(hash, start, Reach.CACHE, Long.MAX_VALUE);
        } catch (IOException e) {
            return false; // the operation will report it
        }
    }

    /** Reads into the cache, a large value only if it has at most so many bytes. Returns the bytes of the key's record. */
    long load(long hash, long start, long mostBytes) throws IOException {
        tryReach(hash, start, Reach.DEVICE, mostBytes);
        return bytes;
    }

    private boolean tryReach(long hash, long start, Reach reach, long mostBytes) throws IOException {
        this.hash = hash;
        address = start;
        bytes = 0;
        try {
            return records.tryFetchChain(start, isWanted, reach)
                    && (bytes == 0 || bytes > mostBytes || records.tryFetchValue(address, reach));
        } finally {
            records.release();
        }
    }

    private boolean isWanted(long record) {
        if (key.hashOf(record) != hash) {
            address = LogRecord.previous(record);
            return false;
        }
        long header = LogRecord.header(record);
        bytes = Header.slotSize(header) + LogRecord.blobFootprint(record, header);
        return true;
    }
}
