package dev.pyrope.cache.internal.index;

import dev.pyrope.internal.memory.RawMemory;
import java.util.function.IntConsumer;

/**
 * Frees a slot in one of a key's buckets. It first finds a cuckoo path to an empty slot, moving nothing, and then moves
 * the hole backwards along it. So every entry is in one of its buckets at every moment.
 *
 * <p>All paths are searched together, breadth first. That finds the shortest, which visits no bucket twice, and lets the
 * cache misses of one step overlap. Reusable, by one thread at a time.
 */
public final class PathSearch {
    /** The buckets whose entries are tried, after which the table counts as full. That happens at about 97%. */
    private static final int MOST_TRIED = 500;

    private static final int ROOTS = 2;

    /** The buckets reached, as a forest in level order: the children of node n start at {@code ROOTS + n * WAYS}. */
    private final int[] nodes = new int[MOST_TRIED];

    /**
     * Returns an empty cell in one of the print's buckets, or 0. The caller has the table to itself, but for readers.
     *
     * @param moved is given the print of each displaced entry, while that is in both of its buckets
     */
    public long tryMakeHole(Table table, IntConsumer moved, int print) {
        nodes[0] = table.firstBucket(print);
        nodes[1] = table.otherBucket(nodes[0], print);
        long one = table.bucketAt(nodes[0]);
        long other = table.bucketAt(nodes[1]);
        int empty = Table.matches(one, other, 0);
        return empty != 0 ? Table.firstCell(one, other, empty) : search(table, moved);
    }

    private long search(Table table, IntConsumer moved) {
        for (int parent = 0, child = ROOTS; parent < MOST_TRIED; parent++) {
            long bucket = table.bucketAt(nodes[parent]);
            for (int way = 0; way < Table.WAYS; way++, child++) {
                int print = Slot.print(RawMemory.getLong(bucket + (long) way * Long.BYTES));
                int reached = table.otherBucket(nodes[parent], print);
                long address = table.bucketAt(reached);
                int empty = Table.matches(address, 0);
                if (empty != 0) {
                    return moveHoleBack(table, moved, child, Table.firstCell(address, address, empty));
                }
                if (child < MOST_TRIED) {
                    nodes[child] = reached;
                }
            }
        }
        return 0;
    }

    private long moveHoleBack(Table table, IntConsumer moved, int leaf, long emptyCell) {
        long hole = emptyCell;
        for (int node = leaf; node >= ROOTS; ) {
            int way = (node - ROOTS) % Table.WAYS;
            node = (node - ROOTS) / Table.WAYS;
            long cell = table.bucketAt(nodes[node]) + (long) way * Long.BYTES;
            long slot = RawMemory.getLong(cell);
            RawMemory.putLongRelease(hole, slot);
            moved.accept(Slot.print(slot)); // a reader may have passed the hole, and be about to reach the cell
            RawMemory.putLongRelease(cell, 0);
            hole = cell;
        }
        return hole;
    }
}
