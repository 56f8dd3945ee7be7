package dev.pyrope.internal.disk;

import dev.pyrope.internal.memory.RawMemory;
import dev.pyrope.internal.memory.Region;

/**
 * One lock's part of the {@link ReadCache}: a ring of items, and a table of where they are.
 *
 * <pre>
 * table   sets of four entries:  | key (8) | position (8) |
 * ring    items:                 | length (8) | bytes, padded to a multiple of 8 |
 * </pre>
 *
 * <p>Positions only grow, and new items overwrite the oldest, so an entry is stale once its position is a ring behind.
 * An item that is used in the older half of the ring is written again at its front.
 */
final class CacheShard {
    static final int ABSENT = -1;

    private static final int ENTRY = 2 * Long.BYTES;
    private static final int SET = 4 * ENTRY;
    private static final int TABLE_PART = 4;

    private final Region region;
    private final long sets;
    private final long ring;
    private final long ringSize;

    /** Starts a ring ahead, which makes the zeroed entries stale. */
    private long front;

    CacheShard(Region region) {
        this.region = region;
        sets = region.size() / TABLE_PART / SET;
        ring = region.address() + sets * SET;
        ringSize = (region.size() - sets * SET) & -Long.BYTES;
        front = ringSize + Long.BYTES;
        RawMemory.zero(region.address(), sets * SET);
    }

    Region region() {
        return region;
    }

    synchronized int lengthOf(long key, int hash) {
        long entry = find(key, hash);
        return entry == 0 ? ABSENT : (int) RawMemory.getLong(itemAt(position(entry)));
    }

    /** Copies an item's bytes, or returns false. */
    synchronized boolean get(long key, int hash, long target) {
        long entry = find(key, hash);
        if (entry == 0) {
            return false;
        }
        long item = itemAt(position(entry));
        int length = (int) RawMemory.getLong(item);
        RawMemory.copy(item + Long.BYTES, target, length);
        if (front - position(entry) > ringSize / 2) {
            store(entry, key, target, length);
        }
        return true;
    }

    synchronized void put(long key, int hash, long source, int length) {
        if (find(key, hash) == 0) {
            long set = setOf(hash);
            long oldest = set;
            for (long entry = set; entry < set + SET; entry += ENTRY) {
                oldest = position(entry) < position(oldest) ? entry : oldest;
            }
            store(oldest, key, source, length);
        }
    }

    private void store(long entry, long key, long source, int length) {
        long size = Long.BYTES + ((length + Long.BYTES - 1L) & -Long.BYTES);
        long rest = ringSize - front % ringSize;
        long position = size <= rest ? front : front + rest;
        front = position + size;
        RawMemory.putLong(itemAt(position), length);
        RawMemory.copy(source, itemAt(position) + Long.BYTES, length);
        RawMemory.putLong(entry, key);
        RawMemory.putLong(entry + Long.BYTES, position);
    }

    private long find(long key, int hash) {
        long set = setOf(hash);
        for (long entry = set; entry < set + SET; entry += ENTRY) {
            if (RawMemory.getLong(entry) == key && front - position(entry) <= ringSize) {
                return entry;
            }
        }
        return 0;
    }

    private long setOf(int hash) {
        return region.address() + ((Integer.toUnsignedLong(hash) * sets) >>> Integer.SIZE) * SET;
    }

    private long itemAt(long position) {
        return ring + position % ringSize;
    }

    private static long position(long entry) {
        return RawMemory.getLong(entry + Long.BYTES);
    }
}
