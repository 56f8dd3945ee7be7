package dev.pyrope.internal.store;

import dev.pyrope.StoreStats;
import dev.pyrope.internal.keyspace.Contents;
import dev.pyrope.internal.reclaim.Maintenance;
import dev.pyrope.internal.write.Engine;

/** A store's figures, collected once. */
record Figures(
        long keys,
        long memoryLimit,
        long memoryUsed,
        long indexBytes,
        long logBytes,
        long liveBytes,
        long expiredKeys,
        long reusedRecords,
        long compactedPages,
        long indexGrowths)
        implements StoreStats {

    static Figures of(Engine engine, Maintenance maintenance) {
        return new Figures(
                engine.keyspaces().sum(Contents::keys),
                engine.budget().limit(),
                engine.budget().used(),
                engine.index().bytes(),
                engine.log().size(),
                engine.keyspaces().sum(Contents::bytes),
                engine.expiredKeys().sum(),
                engine.space().reusedRecords(),
                maintenance.compactedPages(),
                maintenance.indexGrowths());
    }

    @Override
    public long evictedKeys() {
        throw new UnsupportedOperationException();
    }

    @Override
    public long readCacheBytes() {
        throw new UnsupportedOperationException();
    }

    @Override
    public long readCacheHits() {
        throw new UnsupportedOperationException();
    }

    @Override
    public long deviceReads() {
        throw new UnsupportedOperationException();
    }

    @Override
    public long deviceBytes() {
        throw new UnsupportedOperationException();
    }

    @Override
    public long operationLogBytes() {
        throw new UnsupportedOperationException();
    }

    @Override
    public long unsavedChanges() {
        throw new UnsupportedOperationException();
    }

    @Override
    public long checkpoints() {
        throw new UnsupportedOperationException();
    }

    @Override
    public java.util.Optional<java.time.Instant> lastCheckpoint() {
        throw new UnsupportedOperationException();
    }

    @Override
    public java.util.Optional<String> failure() {
        throw new UnsupportedOperationException();
    }
}
