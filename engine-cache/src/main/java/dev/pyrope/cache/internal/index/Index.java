package dev.pyrope.cache.internal.index;

import dev.pyrope.cache.internal.slab.Arena;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The shards, and the blocks that their tables are made of. A block stays the index's once it is, so a reader on an
 * outdated table still finds only slots, which lead into the arena. One thread at a time calls the methods about blocks.
 */
public final class Index {
    private static final int LEAST_SHARDS = 16;

    /** Keeps a table so small that rebuilding it takes a few milliseconds. */
    private static final long MEMORY_PER_SHARD = 4 << 20;

    private final Arena arena;
    private final Shard[] shards;
    private final Versions versions;
    private final List<Long> spareBlocks = new ArrayList<>();
    private final PathSearch search = new PathSearch();

    public Index(Arena arena) {
        this.arena = arena;
        shards = new Shard[(int) Math.max(LEAST_SHARDS, Long.highestOneBit(arena.size() / MEMORY_PER_SHARD))];
        versions = new Versions(shards.length);
        Arrays.setAll(shards, number -> new Shard(number, versions, firstTable()));
    }

    public Versions versions() {
        return versions;
    }

    public int shardCount() {
        return shards.length;
    }

    /** The shard of a hash, or with a number. */
    public Shard shard(long hash) {
        return shards[(int) hash & (shards.length - 1)];
    }

    public long keys() {
        long keys = 0;
        for (Shard shard : shards) {
            keys += shard.keys();
        }
        return keys;
    }

    /** The bytes of the tables. */
    public long bytes() {
        return Arrays.stream(shards).mapToLong(shard -> shard.table().slots()).sum() * Long.BYTES;
    }

    public int spareBlocks() {
        return spareBlocks.size();
    }

    /** Cuts the arena's last slab page, which must be free, into blocks. */
    public void takeLastPage() {
        long page = arena.takeLastPage();
        for (int offset = 0; offset < arena.pageSize(); offset += Table.BLOCK_SIZE) {
            spareBlocks.add(page + offset);
        }
    }

    /** Gives a locked shard a table of so many spare blocks, unless its entries don't fit. */
    public boolean tryResize(Shard shard, int blocks) {
        Table old = shard.table();
        Table next = newTable(blocks);
        boolean hasMoved = shard.tryMoveTo(next, search);
        for (long block : (hasMoved ? old : next).blocks()) {
            spareBlocks.add(block);
        }
        return hasMoved;
    }

    /** Starts afresh in an arena that has been cleared. Nobody may be inside the cache. */
    public void clear() {
        spareBlocks.clear();
        for (Shard shard : shards) {
            shard.clear(firstTable());
        }
    }

    private Table firstTable() {
        if (spareBlocks.isEmpty()) {
            takeLastPage();
        }
        return newTable(1);
    }

    private Table newTable(int size) {
        long[] blocks = new long[size];
        Arrays.setAll(blocks, number -> spareBlocks.remove(spareBlocks.size() - 1));
        return new Table(blocks, arena.base());
    }
}
