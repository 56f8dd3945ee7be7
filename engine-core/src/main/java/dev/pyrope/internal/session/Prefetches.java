package dev.pyrope.internal.session;

import dev.pyrope.internal.callback.Access;
import dev.pyrope.internal.callback.HashBatch;
import dev.pyrope.internal.index.Addresses;
import dev.pyrope.internal.index.Prefetcher;
import dev.pyrope.internal.log.Key;
import dev.pyrope.internal.spill.ColdLookup;
import dev.pyrope.internal.spill.Readers;
import dev.pyrope.internal.write.Engine;

/** Brings one session's keys nearer: from memory to the processor's cache, and from the device to the read cache. */
final class Prefetches {
    private final Engine engine;
    private final Readers readers;
    private final Access access;
    private final Prefetcher prefetcher;
    private final ColdLookup lookup;
    private final Key key;
    private final Addresses wanted = new Addresses();

    Prefetches(Engine engine, Readers readers, Access access) {
        this.engine = engine;
        this.readers = readers;
        this.access = access;
        prefetcher = new Prefetcher(engine.index(), engine.log());
        lookup = new ColdLookup(engine);
        key = engine.newKey();
    }

    /** Called within an operation, as the other methods are. */
    void prefetch(HashBatch keys) {
        if (access.inBatch()) {
            tryPrefetch(keys, () -> {});
        } else if (findUncached(keys)) {
            access.outsideEpoch(() -> readers.read(wanted, lookup));
        }
    }

    boolean tryPrefetch(HashBatch keys, Runnable whenArrived) {
        if (!findUncached(keys)) {
            return true;
        }
        readers.start(wanted, whenArrived);
        return false;
    }

    /** Has a transaction's cold keys read before it locks them. Called in an epoch. */
    void prepare(Declaration declared) {
        wanted.clear();
        for (int i = 0; i < declared.keyCount() && engine.log().hasCold(); i++) {
            addIfUncached(declared.hash(i));
        }
        if (wanted.size() > 0) {
            access.checkMayWait(true, "A transaction's record has to be read from the device first");
            access.outsideEpoch(() -> readers.read(wanted, lookup));
        }
    }

    private boolean findUncached(HashBatch keys) {
        prefetcher.prefetch(keys.hashes(), keys.size());
        if (!engine.log().hasCold() || engine.cache().bytes() == 0) {
            return false;
        }
        wanted.clear();
        for (int i = 0; i < keys.size(); i++) {
            addIfUncached(keys.hashes()[i]);
        }
        return wanted.size() > 0;
    }

    private void addIfUncached(long hash) {
        long start = prefetcher.firstCold(hash, key);
        if (start != 0 && !lookup.isCached(hash, start)) {
            wanted.add(hash);
            wanted.add(start);
        }
    }
}
