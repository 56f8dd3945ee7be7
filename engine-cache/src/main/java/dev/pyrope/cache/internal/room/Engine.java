package dev.pyrope.cache.internal.room;

import dev.pyrope.cache.internal.index.Index;
import dev.pyrope.cache.internal.slab.Arena;
import dev.pyrope.cache.internal.slab.Slabs;
import dev.pyrope.internal.log.KeyHasher;
import java.time.InstantSource;

/** The parts of one cache that its sessions and its upkeep share. */
public record Engine(Arena arena, Slabs slabs, Index index, KeyHasher hasher, InstantSource clock, boolean evicts) {}
