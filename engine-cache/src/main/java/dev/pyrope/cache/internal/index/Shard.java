package dev.pyrope.cache.internal.index;

import dev.pyrope.internal.memory.PaddedLong;
import dev.pyrope.internal.memory.RawMemory;

/** A part of the index, as the paper has the whole: one writer, which holds the lock, and any number of readers. */
public final class Shard {
    private static final int FULLEST_PERCENT = 95;

    private final Versions versions = new Versions();
    private final PaddedLong lock = new PaddedLong(0);
    private final PaddedLong keys = new PaddedLong(0);
    private volatile Table table;

    Shard(Table table) {
        this.table = table;
    }

    public Versions versions() {
        return versions;
    }

    /** A reader asks after it has its stamp. */
    public Table table() {
        return table;
    }

    public long keys() {
        return keys.getVolatile();
    }

    /** Whether paths have become so long that the table should grow. */
    public boolean isCrowded() {
        return keys() * 100 >= (long) table.slots() * FULLEST_PERCENT;
    }

    public boolean tryLock() {
        return lock.compareAndSet(0, 1);
    }

    public void unlock() {
        lock.setRelease(0);
    }

    /** Fills an empty cell. This and what follows is for the holder of the lock. */
    public void add(long cell, int print, long item) {
        table.put(cell, print, item);
        keys.setRelease(keys() + 1);
    }

    /** Afterwards, the cell's old item may be freed. */
    public void replace(long cell, int print, long item) {
        table.put(cell, print, item);
        versions.raise(print);
    }

    /** Afterwards, the cell's item may be freed. */
    public void remove(long cell, int print) {
        RawMemory.putLongRelease(cell, 0);
        versions.raise(print);
        keys.setRelease(keys() - 1);
    }

    /** Moves every entry to an empty table, unless they don't fit. Readers use the old one until the new is whole. */
    boolean tryMoveTo(Table next, PathSearch search) {
        Versions unseen = new Versions();
        Table old = table;
        for (int number = 0; number < old.slots(); number++) {
            long slot = RawMemory.getLong(old.cell(number));
            if (slot != 0) {
                long hole = search.tryMakeHole(next, unseen, Slot.print(slot));
                if (hole == 0) {
                    return false;
                }
                RawMemory.putLong(hole, slot);
            }
        }
        table = next;
        versions.raiseAll();
        return true;
    }

    void clear(Table empty) {
        table = empty;
        keys.setRelease(0);
    }
}
