package dev.pyrope.internal.index;

import dev.pyrope.internal.log.HybridLog;
import dev.pyrope.internal.log.Key;
import dev.pyrope.internal.log.LogRecord;
import dev.pyrope.internal.memory.RawMemory;

/**
 * Brings many keys' buckets and records into the processor's cache. Java has no prefetch instruction, so it loads from
 * them, in loops so short that the processor has dozens of misses in flight. Used by one thread at a time, in an epoch.
 */
public final class Prefetcher {
    /** The keys or buckets whose misses are overlapped. */
    static final int RUN = 64;

    /** The last word of a small record, which may lie in the next cache line. */
    private static final int RECORD_END = 56;

    private final HashIndex index;
    private final HybridLog log;
    private final long[] records = new long[RUN];

    /** Keeps the compiler from dropping the loads. */
    @SuppressWarnings("UnusedVariable")
    private long sink;

    public Prefetcher(HashIndex index, HybridLog log) {
        this.index = index;
        this.log = log;
    }

    public void prefetch(long[] hashes, int count) {
        Table table = index.current();
        for (int from = 0; from < count; from += RUN) {
            int to = Math.min(count, from + RUN);
            sink += touchBuckets(table, hashes, from, to);
            sink += touchRecords(findRecords(table, hashes, from, to));
        }
    }

    /** Where the search for a hash's record leaves memory, or 0 if it does not. The index may be changing. */
    public long firstCold(long hash, Key key) {
        long at = head(index.current(), hash);
        for (long warm = log.head(); at >= warm; ) {
            long record = log.locate(at);
            at = LogRecord.previous(record);
            if (at < log.begin() || key.hashOf(record) == hash) {
                return 0;
            }
        }
        return at >= log.begin() ? at : 0;
    }

    /** Brings in a run of buckets, with their overflow buckets and the first record of each chain. */
    void prefetchBuckets(Table table, long position) {
        long first = table.home(position);
        long end = Math.min(first + RUN * Bucket.SIZE, table.home(0) + table.size());
        for (long home = first; home < end; home += Bucket.SIZE) {
            long overflow = table.after(home);
            sink += RawMemory.getLong(overflow == 0 ? home : overflow);
        }
        int found = 0;
        for (long home = first; home < end; home += Bucket.SIZE) {
            for (long bucket = home; bucket != 0; bucket = table.after(bucket)) {
                if (found > RUN - Bucket.ENTRIES) {
                    sink += touchRecords(found);
                    found = 0;
                }
                found = addRecords(bucket, found);
            }
        }
        sink += touchRecords(found);
    }

    private int addRecords(long bucket, int from) {
        long warm = log.head();
        int found = from;
        for (int slot = 0; slot < Bucket.ENTRIES; slot++) {
            long head = Entry.address(Bucket.entryAt(Bucket.cell(bucket, slot)));
            records[found] = log.locate(head);
            found += head >= warm ? 1 : 0;
        }
        return found;
    }

    private static long touchBuckets(Table table, long[] hashes, int from, int to) {
        long sum = 0;
        for (int i = from; i < to; i++) {
            sum += RawMemory.getLong(table.home(Table.position(hashes[i])));
        }
        return sum;
    }

    private int findRecords(Table table, long[] hashes, int from, int to) {
        long warm = log.head();
        int found = 0;
        for (int i = from; i < to; i++) {
            long head = head(table, hashes[i]);
            if (head >= warm) {
                records[found++] = log.locate(head);
            }
        }
        return found;
    }

    private long touchRecords(int count) {
        long sum = 0;
        for (int i = 0; i < count; i++) {
            sum += RawMemory.getLong(records[i]) + RawMemory.getLong(records[i] + RECORD_END);
        }
        return sum;
    }

    private static long head(Table first, long hash) {
        Table table = first;
        while (BucketLock.hasMoved(BucketLock.stamp(table.home(Table.position(hash))))) {
            table = table.next();
        }
        long cell = table.cellFor(table.home(Table.position(hash)), Entry.forHash(hash));
        return cell == 0 ? 0 : Entry.address(Bucket.entryAt(cell));
    }
}
