package dev.pyrope.internal.write;

import dev.pyrope.internal.epoch.Epochs;
import dev.pyrope.internal.epoch.Gate;
import dev.pyrope.internal.index.Chain;
import dev.pyrope.internal.index.HashIndex;
import dev.pyrope.internal.keyspace.Keyspaces;
import dev.pyrope.internal.log.HybridLog;
import dev.pyrope.internal.log.Key;
import dev.pyrope.internal.log.KeyHasher;
import dev.pyrope.internal.log.RecordSpace;
import dev.pyrope.internal.memory.Budget;
import java.time.InstantSource;
import java.util.concurrent.atomic.LongAdder;

/** The parts of one store that its sessions and its background work share. */
public record Engine(
        Epochs epochs,
        Gate gate,
        Budget budget,
        HybridLog log,
        RecordSpace space,
        HashIndex index,
        KeyHasher hasher,
        Keyspaces keyspaces,
        WatchTable watches,
        ExpiryHints expiryHints,
        LongAdder expiredKeys,
        InstantSource clock) {

    public Key newKey() {
        return new Key(hasher);
    }

    public Chain newChain() {
        return new Chain(index, log);
    }
}
