package dev.pyrope.internal.index;

import dev.pyrope.internal.log.HybridLog;
import dev.pyrope.internal.log.Key;
import dev.pyrope.internal.log.LogRecord;

/**
 * Moves one locked bucket's entries to its two halves in the next table. A chain's mutable records are relinked, each to
 * its own half. Its read-only records can't be, so both halves may end in them, and a lookup passes over the other's.
 * Cold records are not read: both halves end in them.
 */
final class Splitter {
    private final HybridLog log;
    private final Key key;
    private final Half low = new Half();
    private final Half high = new Half();

    Splitter(HybridLog log, Key key) {
        this.log = log;
        this.key = key;
    }

    /** Returns false, having changed nothing, if there is no room for overflow buckets. */
    boolean trySplit(Table from, long position) {
        Table to = from.next();
        long home = from.home(position);
        long middle = to.positionAfterBucket(position);
        long begin = log.begin();
        low.start(to.home(position));
        high.start(to.home(middle));
        if (from.after(home) != 0 && !tryAddOverflow(from, home, middle, begin)) {
            to.trim(low.home, begin);
            to.trim(high.home, begin);
            return false;
        }
        for (long bucket = home; bucket != 0; bucket = from.after(bucket)) {
            for (int slot = 0; slot < Bucket.ENTRIES; slot++) {
                long entry = Bucket.entryAt(Bucket.cell(bucket, slot));
                splitChain(Entry.address(entry), middle, begin);
                low.endChain(to, entry, slot, begin);
                high.endChain(to, entry, slot, begin);
            }
        }
        return true;
    }

    /** Gives each half the overflow buckets that it will need, before any record is relinked. */
    private boolean tryAddOverflow(Table from, long home, long middle, long begin) {
        for (long bucket = home; bucket != 0; bucket = from.after(bucket)) {
            for (int slot = 0; slot < Bucket.ENTRIES; slot++) {
                long entry = Bucket.entryAt(Bucket.cell(bucket, slot));
                boolean hasLow = false;
                boolean hasHigh = false;
                long at = Entry.address(entry);
                for (; at >= log.head(); at = LogRecord.previous(log.locate(at))) {
                    boolean isLow = isLow(log.locate(at), middle);
                    hasLow |= isLow;
                    hasHigh |= !isLow;
                }
                hasLow |= at >= begin;
                hasHigh |= at >= begin;
                if ((hasLow && !low.tryCountEntry(from.next())) || (hasHigh && !high.tryCountEntry(from.next()))) {
                    return false;
                }
            }
        }
        return true;
    }

    private void splitChain(long head, long middle, long begin) {
        long readOnly = log.readOnly();
        long suffix = 0;
        long address = head;
        for (long warm = log.head(); address >= warm; ) {
            long record = log.locate(address);
            long previous = LogRecord.previous(record);
            Half half = isLow(record, middle) ? low : high;
            if (address >= readOnly) {
                half.append(address);
                half.last = record;
            } else {
                suffix = Math.max(suffix, address);
                half.suffix = suffix;
            }
            address = previous;
        }
        if (address >= begin) {
            low.suffix = Math.max(suffix, address);
            high.suffix = low.suffix;
        }
    }

    private boolean isLow(long record, long middle) {
        return Table.position(key.hashOf(record)) < middle;
    }

    /** One of the two new buckets, and its part of the chain being split. */
    private static final class Half {
        long home;
        int vacantCells;
        long head;

        /** The memory address of the part's last mutable record, or 0. */
        long last;

        /** The log address of the chain's first read-only record, if the half has a key there or beyond, or 0. */
        long suffix;

        void start(long bucket) {
            home = bucket;
            vacantCells = Bucket.ENTRIES;
            Bucket.clear(bucket);
        }

        boolean tryCountEntry(Table table) {
            if (vacantCells == 0 && table.tryExtend(home) != 0) {
                vacantCells = Bucket.ENTRIES;
            }
            return vacantCells-- > 0;
        }

        void append(long address) {
            if (last == 0) {
                head = address;
            } else if (LogRecord.previous(last) != address) {
                LogRecord.setPreviousRelease(last, address);
            }
        }

        /** The home bucket's entries come first and keep their slots, because a shared entry is found by its slot. */
        void endChain(Table table, long entry, int slot, long begin) {
            append(suffix);
            if (head != 0) {
                long cell = Bucket.cell(home, slot);
                if (Bucket.entryAt(cell) != Entry.EMPTY) {
                    cell = table.vacantCell(home, begin);
                }
                Bucket.setEntryRelease(cell, Entry.withAddress(entry, head));
            }
            head = 0;
            last = 0;
            suffix = 0;
        }
    }
}
