package dev.pyrope.internal.index;

import dev.pyrope.internal.disk.ColdRecords;
import dev.pyrope.internal.disk.Reach;
import dev.pyrope.internal.log.HybridLog;
import dev.pyrope.internal.log.Key;
import dev.pyrope.internal.log.LogRecord;
import java.io.IOException;

/**
 * A finger on one hash's bucket and chain of records. Reusable, by one thread at a time, and valid within one epoch or
 * while the bucket is locked.
 *
 * <p>A chain runs from high addresses to low. So its mutable records come first, a key's newest record comes before its
 * older ones, no change ever writes to a read-only record, and a walk ends even if it races with a writer.
 *
 * <p>A walk never reads the device. If it reaches a cold record that has not been fetched, that is {@link #MISSING}: the
 * caller lets go of lock and epoch, {@linkplain #tryFetchMissing fetches} it, and starts over.
 */
public final class Chain {
    public static final long MISSING = -1;

    private final HashIndex index;
    private final Seniority seniority;
    private final HybridLog log;
    private final ColdWalk cold;

    private Table table;
    private long hash;
    private long home;

    /** The cell of the chain's head, or 0 if there is none. Set by the methods that search. */
    private long cell;

    private long address;
    private boolean owesGrowth;

    /** The log's head when the bucket's records were collected. */
    private long collectedHead;

    public Chain(HashIndex index, HybridLog log, ColdRecords coldRecords) {
        cold = new ColdWalk(log, coldRecords);
        this.index = index;
        this.log = log;
        seniority = index.seniority();
        table = index.current();
    }

    /** The hash at which a scan's cursor stands. */
    public static long hashAt(long cursor) {
        return Table.firstHashAt(cursor);
    }

    /** Moves to the hash's home bucket, in whichever table it is, and returns its {@linkplain BucketLock stamp}. */
    @SuppressWarnings("ReferenceEquality")
    public long locate(long hash) {
        Table at = index.current();
        long bucket = at.home(Table.position(hash));
        long stamp = BucketLock.stamp(bucket);
        while (BucketLock.hasMoved(stamp)) {
            at = at.next();
            bucket = at.home(Table.position(hash));
            stamp = BucketLock.stamp(bucket);
        }
        if (table != at) { // storing a reference costs a collector barrier
            table = at;
        }
        this.hash = hash;
        home = bucket;
        return stamp;
    }

    /** The memory address of the home bucket. */
    public long bucket() {
        return home;
    }

    /**
     * Tries for the home bucket's exclusive lock. After a failure the caller must go on trying until it succeeds, or {@link #tryGiveUp}.
     *
     * @param waits how often the caller has backed off so far
     */
    public boolean tryLockExclusive(long stamp, int waits) {
        if (mustDefer(waits)) {
            return false;
        }
        boolean hasLock = BucketLock.tryLockExclusive(home, stamp);
        if (!hasLock) {
            BucketLock.announceWriter(home, stamp);
        }
        return reported(hasLock, waits);
    }

    /** Like {@link #tryLockExclusive}, for the shared lock. */
    public boolean tryLockShared(long stamp, int waits) {
        return !mustDefer(waits) && reported(BucketLock.tryLockShared(home, stamp), waits);
    }

    /** Ends the tries for the located bucket's lock, if they have lasted a few milliseconds. */
    public boolean tryGiveUp(int waits) {
        if (waits <= Seniority.SENIOR) {
            return false;
        }
        BucketLock.withdrawWriter(home);
        return true;
    }

    /** For background work, which can't promise to go on trying. If it does so soon, it goes first. */
    public boolean tryLockAsSenior(long stamp) {
        return reported(BucketLock.tryLockExclusive(home, stamp), Seniority.SENIOR);
    }

    /** For work that passes over a bucket that is in use. */
    public boolean tryLockOnce(long stamp) {
        return !mustDefer(0) && BucketLock.tryLockExclusive(home, stamp);
    }

    /** Whether another hash has the same home bucket. */
    public boolean covers(long otherHash) {
        return table.home(Table.position(otherHash)) == home;
    }

    /** Whether another hash has the same home bucket, and does not lie before the located one's cursor. */
    public boolean coversFromHere(long otherHash) {
        return covers(otherHash) && Table.position(otherHash) >= Table.position(hash);
    }

    /** The cursor of the next home bucket, or 0 after the last. */
    public long nextCursor() {
        return table.positionAfterBucket(Table.position(hash)) % Table.POSITIONS;
    }

    /** The memory address of the key's newest record, which may be a tombstone, or 0, or {@link #MISSING}. The key must be covered. A cold record's large value is there only if it is asked for. */
    public long find(Key key, boolean withValue) {
        return findFrom(head(key.hash()), log.head(), key, withValue);
    }

    /** Whether the record last found has its value, which no search fetches for an object. If not, that is missing. */
    public boolean hasValue(long record) {
        return cold.hasValue(record);
    }

    /** Whether the last search stopped at something that has to be fetched. */
    public boolean isMissing() {
        return cold.isMissing();
    }

    /** The memory that fetching will take, if that is much. */
    public long missingBytes() {
        return cold.missingBytes();
    }

    /** Fetches what the last search lacked, unless that is out of reach. Needs no lock and no epoch. */
    public boolean tryFetchMissing(Reach reach) throws IOException {
        return cold.tryFetchMissing(reach);
    }

    /** The records that have been fetched. */
    public ColdRecords coldRecords() {
        return cold.records();
    }

    /** Ends an operation's use of cold records. */
    public void releaseCold() {
        cold.release();
    }

    /** Tells eviction that the chain last searched is in use. */
    public void countUse() {
        int most = index.mostUses();
        if (most != 0 && cell != 0) {
            Bucket.countUse(cell, most);
        }
    }

    /** Takes one use from each entry of the bucket, under the exclusive lock. */
    public void forgetOneUse() {
        for (long bucket = home; bucket != 0; bucket = table.after(bucket)) {
            for (int slot = 0; slot < Bucket.ENTRIES; slot++) {
                long entry = Bucket.entryAt(Bucket.cell(bucket, slot));
                if (Entry.uses(entry) > 0) {
                    Bucket.setEntryRelease(Bucket.cell(bucket, slot), Entry.withUses(entry, Entry.uses(entry) - 1));
                }
            }
        }
    }

    /** The log address of the record last found. */
    public long address() {
        return address;
    }

    /** Whether the chain goes on to an older record of the key than this one, or to cold records, which may be. */
    public boolean mayHaveOlder(Key key, long record) {
        long at = LogRecord.previous(record);
        for (long warm = log.head(); at >= warm; at = LogRecord.previous(log.locate(at))) {
            if (key.matches(log.locate(at))) {
                return true;
            }
        }
        return at >= log.begin();
    }

    /** Whether the located hash's chain leads to this log address, which is in memory. */
    public boolean contains(long wanted) {
        long at = head(hash);
        while (at > wanted) {
            at = LogRecord.previous(log.locate(at));
        }
        return at == wanted;
    }

    /**
     * Lists the log address of every record in the locked bucket's chains, or in those with no uses. Returns false if one
     * is missing.
     */
    public boolean tryCollect(Addresses found, boolean unusedOnly) {
        collectedHead = log.head();
        long begin = log.begin();
        found.clear();
        for (long bucket = home; bucket != 0; bucket = table.after(bucket)) {
            for (int slot = 0; slot < Bucket.ENTRIES; slot++) {
                long entry = Bucket.entryAt(Bucket.cell(bucket, slot));
                for (long at = unusedOnly && Entry.uses(entry) > 0 ? 0 : Entry.address(entry); at >= begin; ) {
                    long record = collected(at);
                    if (record == MISSING) {
                        return false;
                    }
                    found.add(at);
                    at = LogRecord.previous(record);
                }
            }
        }
        return true;
    }

    /** The memory address of a collected record. */
    public long collected(long at) {
        return at >= collectedHead ? log.locate(at) : cold.recordAt(at, 0);
    }

    public boolean isCollectedCold(long at) {
        return at < collectedHead;
    }

    /** Whether a collected record is its key's newest. The key must be covered. */
    public boolean isNewest(Key key, long at) {
        return findFrom(head(key.hash()), collectedHead, key, false) > 0 && address == at;
    }

    /** Adds a mutable record to the chain last searched, under the exclusive lock. */
    public void link(long added, long record) {
        if (cell == 0) {
            table.trim(home, log.begin()); // compaction empties overflow buckets without visiting them
            cell = index.claimCell(table, home, Entry.forHash(hash), log.begin());
            owesGrowth |= !Bucket.contains(home, cell) && index.isFarBehind();
        }
        long entry = Bucket.entryAt(cell);
        if (Entry.isShared(entry)) {
            index.noteSharing();
        }
        if (Entry.address(entry) < added) {
            LogRecord.setPreviousRelease(record, Entry.address(entry));
            Bucket.setEntryRelease(cell, Entry.withAddress(entry, added));
        } else {
            long above = lastAbove(Entry.address(entry), added);
            LogRecord.setPreviousRelease(record, LogRecord.previous(above));
            LogRecord.setPreviousRelease(above, added);
        }
    }

    /** Whether, since the last call, a link has added to an index whose growth is far behind. */
    public boolean takeGrowthDebt() {
        if (!owesGrowth) {
            return false;
        }
        owesGrowth = false;
        return true;
    }

    /** Takes a mutable record out of the chain last searched, under the exclusive lock. */
    public void unlink(long removed) {
        long entry = Bucket.entryAt(cell);
        long previous = LogRecord.previous(log.locate(removed));
        long begin = log.begin();
        if (Entry.address(entry) != removed) {
            LogRecord.setPreviousRelease(lastAbove(Entry.address(entry), removed), previous);
        } else if (previous >= begin) {
            Bucket.setEntryRelease(cell, Entry.withAddress(entry, previous));
        } else {
            Bucket.setEntryRelease(cell, Entry.EMPTY);
            if (!Bucket.contains(home, cell)) {
                table.trim(home, begin);
            }
            cell = 0;
        }
    }

    long bucketAfter(long bucket) {
        return table.after(bucket);
    }

    /** The first log address of an entry's chain that lies below a bound, or {@link #MISSING}. */
    long firstBelow(long entry, long bound) {
        long at = Entry.address(entry);
        while (at >= bound) {
            long record = at >= log.head() ? log.locate(at) : cold.recordAt(at, bound);
            if (record == MISSING) {
                return MISSING;
            }
            at = LogRecord.previous(record);
        }
        return at;
    }

    private boolean mustDefer(int waits) {
        return seniority.isMarked(home) && waits < Seniority.SENIOR;
    }

    private boolean reported(boolean hasLock, int waits) {
        if (waits >= Seniority.SENIOR) {
            seniority.report(home, hasLock);
        }
        return hasLock;
    }

    private long head(long keyHash) {
        long found = table.cellFor(home, Entry.forHash(keyHash));
        cell = found;
        return found == 0 ? 0 : Entry.address(Bucket.entryAt(found));
    }

    private long findFrom(long start, long warm, Key key, boolean withValue) {
        long at = start;
        while (at >= warm) {
            long record = log.locate(at);
            if (key.matches(record)) {
                address = at;
                return record;
            }
            at = LogRecord.previous(record);
        }
        return at < log.begin() ? 0 : findCold(at, key, withValue);
    }

    private long findCold(long start, Key key, boolean withValue) {
        long record = cold.find(start, key, withValue);
        address = cold.address();
        return record;
    }

    /** The memory address of the last record of a chain that lies above a log address. */
    private long lastAbove(long head, long bound) {
        long record = log.locate(head);
        while (LogRecord.previous(record) > bound) {
            record = log.locate(LogRecord.previous(record));
        }
        return record;
    }
}
