package dev.pyrope.cache.internal.cache;

import dev.pyrope.cache.Cache;
import dev.pyrope.cache.internal.index.Index;
import dev.pyrope.cache.internal.room.Engine;
import dev.pyrope.cache.internal.slab.Arena;
import dev.pyrope.cache.internal.slab.Slabs;
import dev.pyrope.internal.log.KeyHasher;
import java.security.SecureRandom;
import java.time.InstantSource;
import java.util.Objects;

/** Checks a cache's settings. */
public final class CacheBuilder implements Cache.Builder {
    private static final long LEAST_MEMORY = 16_000_000;
    private static final long MOST_MEMORY = 1L << 40;

    private long memory = 64 << 20;
    private double growthFactor = 1.125;
    private boolean evicts = true;
    private InstantSource clock = InstantSource.system();

    @Override
    public CacheBuilder memory(long bytes) {
        if (bytes < LEAST_MEMORY || bytes > MOST_MEMORY) {
            throw new IllegalArgumentException("memory must be from 16 MB to 1 TiB, but is " + bytes);
        }
        memory = bytes;
        return this;
    }

    @Override
    public CacheBuilder growthFactor(double factor) {
        if (!(factor >= 1.01 && factor <= 4)) {
            throw new IllegalArgumentException("growthFactor must be from 1.01 to 4, but is " + factor);
        }
        growthFactor = factor;
        return this;
    }

    @Override
    public CacheBuilder evicts(boolean evicts) {
        this.evicts = evicts;
        return this;
    }

    @Override
    public CacheBuilder clock(InstantSource clock) {
        this.clock = Objects.requireNonNull(clock, "clock");
        return this;
    }

    @Override
    public Cache open() {
        Arena arena = new Arena(memory);
        KeyHasher hasher = new KeyHasher(new SecureRandom());
        return new CuckooCache(
                new Engine(arena, new Slabs(arena, growthFactor), new Index(arena), hasher, clock, evicts));
    }
}
