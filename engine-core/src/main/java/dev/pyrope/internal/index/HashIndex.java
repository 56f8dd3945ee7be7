package dev.pyrope.internal.index;

import dev.pyrope.internal.log.HybridLog;
import dev.pyrope.internal.memory.Budget;
import dev.pyrope.internal.memory.RawMemory;
import dev.pyrope.internal.memory.Region;
import org.jspecify.annotations.Nullable;

/** The index as a whole: the table where lookups start, and the rules for how much it may overflow and when it grows. */
public final class HashIndex {
    /** The size of the largest table: one bucket for each position. */
    public static final long LARGEST_TABLE = Table.POSITIONS * Bucket.SIZE;

    /** Below this many keys for each bucket, a shared entry is a leftover of a shortage, and no reason to grow. */
    private static final int CROWD = 4;

    private final IndexMemory memory;
    private final Seniority seniority = new Seniority();
    private final int thresholdPercent;
    private volatile Table current;
    private volatile boolean sharesEntries;
    private volatile boolean hasEverShared;
    private volatile int mostUses;
    private volatile Runnable growthAlarm = () -> {};

    public HashIndex(Budget budget, HybridLog log, long size, long maxSize, int thresholdPercent) {
        this.thresholdPercent = thresholdPercent;
        memory = new IndexMemory(budget, log, maxSize);
        Region region = memory.tryAllocateTable(size);
        if (region == null) {
            throw new OutOfMemoryError("The system has no memory for an index of " + size + " bytes");
        }
        RawMemory.zero(region.address(), size);
        current = new Table(memory, region);
    }

    /** Sets what a writer runs as it makes growth due. It must not wait. */
    public void onGrowthDue(Runnable alarm) {
        growthAlarm = alarm;
    }

    /** The bytes of all tables and overflow buckets. */
    public long bytes() {
        return memory.used();
    }

    /** The bytes of the home buckets, as they will be once a growth that is under way has ended. */
    public long nextTableSize() {
        return current.hasNext() ? 2 * current.size() : current.size();
    }

    /** Whether some chain may hold keys of several tags. */
    public boolean hasEverShared() {
        return hasEverShared;
    }

    /** Makes entries count their uses, up to a number from 0 to 3. */
    public void countUsesUpTo(int most) {
        mostUses = most;
    }

    int mostUses() {
        return mostUses;
    }

    void stopSaving() {
        memory.stopSaving();
    }

    Seniority seniority() {
        return seniority;
    }

    Table current() {
        return current;
    }

    /** Whether the current table has more overflow buckets than the threshold allows. */
    boolean isOverflowing() {
        Table table = current;
        return table.overflowBuckets() > threshold(table);
    }

    /** Whether growth is so far behind that the average lookup goes through an overflow bucket. */
    boolean isFarBehind() {
        Table table = current;
        return table.overflowBuckets() > table.buckets() && canDouble(table);
    }

    /** Whether keys have lately had to share entries. */
    boolean sharesEntries() {
        return sharesEntries;
    }

    boolean isCrowdedBy(long keys) {
        return keys > CROWD * current.buckets();
    }

    /** A table of twice the current size, whose contents are undefined, or null if there is no room. */
    @Nullable
    Table tryMakeSuccessor() {
        Region region = canDouble(current) ? memory.tryAllocateTable(2 * current.size()) : null;
        return region == null ? null : new Table(memory, region);
    }

    void switchTo(Table successor) {
        current = successor;
        sharesEntries = false;
    }

    /** Finds a cell for a tag that has none: a vacant one, one in a new overflow bucket, or failing that a shared one. */
    long claimCell(Table table, long home, long wanted, long begin) {
        long fallback = Bucket.fallbackCell(home, wanted);
        if (Entry.isShared(Bucket.entryAt(fallback))) {
            return fallback; // it may hold keys of this tag, which a new entry would hide
        }
        long cell = table.vacantCell(home, begin);
        if (cell == 0) {
            cell = tryOverflow(table, home);
        }
        if (cell == 0) {
            Bucket.setEntryRelease(fallback, Entry.shared(Bucket.entryAt(fallback)));
            return fallback;
        }
        Bucket.setEntryRelease(cell, wanted);
        return cell;
    }

    void noteSharing() {
        if (!sharesEntries) {
            hasEverShared = true;
            sharesEntries = true;
            growthAlarm.run();
        }
    }

    private long tryOverflow(Table table, long home) {
        long before = table.overflowBuckets();
        long added = before < overflowLimit() ? table.tryExtend(home) : 0;
        if (added != 0 && before == threshold(table)) {
            growthAlarm.run();
        }
        return added == 0 ? 0 : Bucket.cell(added, 0);
    }

    private long threshold(Table table) {
        return table.buckets() * thresholdPercent / 100;
    }

    /**
     * The overflow buckets that writers may give a table. Until the index has its last size, this leaves room for the
     * next table, and for both halves of every overflow bucket, so that a doubling can finish.
     */
    private long overflowLimit() {
        Table table = current;
        return (canDouble(table) ? (memory.limit() - 3 * table.size()) / 3 : memory.limit()) / Bucket.SIZE;
    }

    boolean canDouble(Table table) {
        return table.size() <= memory.limit() / 4 && table.size() < LARGEST_TABLE;
    }
}
