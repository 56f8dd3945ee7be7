package dev.pyrope.cache.internal.index;

import dev.pyrope.internal.memory.PaddedLong;
import dev.pyrope.internal.memory.RawMemory;
import java.util.function.IntConsumer;

/** A part of the index, as the paper has the whole: one writer, which holds the lock, and any number of readers. */
public final class Shard {
    private static final int FULLEST_PERCENT = 95;

    private final int number;
    private final Versions versions;
    private final IntConsumer raise = this::raise;
    private final PaddedLong lock = new PaddedLong(0);
    private final PaddedLong keys = new PaddedLong(0);
    private volatile Table table;

    Shard(int number, Versions versions, Table table) {
        this.number = number;
        this.versions = versions;
        this.table = table;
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

    /** An empty cell for the print, or 0. This and what follows is for the holder of the lock. */
    public long tryMakeHole(PathSearch search, int print) {
        return search.tryMakeHole(table, raise, print);
    }

    /** Called once before, and once after, an item is changed in place. */
    public void toggleVersion(int print) {
        versions.toggle(number, print);
    }

    public void add(long cell, int print, long item) {
        table.put(cell, print, item);
        keys.setRelease(keys() + 1);
    }

    /** Afterwards, the cell's old item may be freed. */
    public void replace(long cell, int print, long item) {
        table.put(cell, print, item);
        raise(print);
    }

    /** Afterwards, the cell's item may be freed. */
    public void remove(long cell, int print) {
        RawMemory.putLongRelease(cell, 0);
        raise(print);
        keys.setRelease(keys() - 1);
    }

    /** Moves every entry to an empty table, unless they don't fit. Readers use the old one until the new is whole. */
    boolean tryMoveTo(Table next, PathSearch search) {
        Table old = table;
        for (int at = 0; at < old.slots(); at++) {
            long slot = RawMemory.getLong(old.cell(at));
            if (slot != 0) {
                long hole = search.tryMakeHole(next, print -> {}, Slot.print(slot));
                if (hole == 0) {
                    return false;
                }
                RawMemory.putLong(hole, slot);
            }
        }
        table = next;
        versions.raiseAll(number);
        return true;
    }

    void clear(Table empty) {
        table = empty;
        versions.raiseAll(number);
        keys.setRelease(0);
    }

    private void raise(int print) {
        versions.raise(number, print);
    }
}
