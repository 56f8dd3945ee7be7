package dev.pyrope.internal.write;

import dev.pyrope.internal.disk.ColdRecords;
import dev.pyrope.internal.disk.DiskLog;
import dev.pyrope.internal.disk.ReadCache;
import dev.pyrope.internal.epoch.Epochs;
import dev.pyrope.internal.epoch.Gate;
import dev.pyrope.internal.epoch.Steps;
import dev.pyrope.internal.index.Chain;
import dev.pyrope.internal.index.HashIndex;
import dev.pyrope.internal.keyspace.Binding;
import dev.pyrope.internal.keyspace.Contents;
import dev.pyrope.internal.keyspace.Keyspaces;
import dev.pyrope.internal.log.HybridLog;
import dev.pyrope.internal.log.Key;
import dev.pyrope.internal.log.KeyHasher;
import dev.pyrope.internal.log.RecordSpace;
import dev.pyrope.internal.memory.Budget;
import dev.pyrope.internal.type.Types;
import java.time.InstantSource;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.LongAdder;

/** The parts of one store that its sessions and its background work share. */
public record Engine(
        Epochs epochs,
        Gate gate,
        Steps steps,
        Budget budget,
        HybridLog log,
        RecordSpace space,
        DiskLog disk,
        ReadCache cache,
        HashIndex index,
        KeyHasher hasher,
        Keyspaces keyspaces,
        Journal journal,
        Types types,
        Listeners listeners,
        WatchTable watches,
        ExpiryHints expiryHints,
        LongAdder expiredKeys,
        AtomicBoolean reclaims,
        InstantSource clock) {

    public Key newKey() {
        return new Key(hasher);
    }

    public Chain newChain() {
        return new Chain(index, log, newColdRecords(false));
    }

    public ColdRecords newColdRecords(boolean isInOrder) {
        return new ColdRecords(log, disk, cache, space.blobs(), isInOrder);
    }

    public Recorder newRecorder() {
        return new Recorder(journal, log);
    }

    /** Makes a keyspace, and logs its name. That is a step, so a cut either lists it or precedes all its records. */
    public Binding addKeyspace(String name) {
        return steps.take(() -> keyspaces.add(
                name, added -> journal.define(added.number(), name, log.cut().version())));
    }

    /** The bytes that the present keys need. */
    public long liveBytes() {
        return keyspaces.sum(Contents::bytes);
    }

    /** The bytes of all slots and blobs, in memory or cold, needed or not. */
    public long recordBytes() {
        return space.bytes() + disk.coldBytes();
    }
}
