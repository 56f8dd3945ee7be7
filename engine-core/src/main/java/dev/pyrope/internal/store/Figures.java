package dev.pyrope.internal.store;

import dev.pyrope.StoreStats;
import dev.pyrope.internal.checkpoint.Checkpoint;
import dev.pyrope.internal.keyspace.Contents;
import dev.pyrope.internal.write.Engine;
import dev.pyrope.internal.write.Journal;
import java.time.Instant;
import java.util.Optional;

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
        long indexGrowths,
        long evictedKeys,
        long readCacheBytes,
        long readCacheHits,
        long deviceReads,
        long deviceBytes,
        long operationLogBytes,
        long unsavedChanges,
        long checkpoints,
        Optional<Instant> lastCheckpoint,
        Optional<String> failure)
        implements StoreStats {

    static Figures of(Assembly parts) {
        Engine engine = parts.engine;
        long operationLogBytes = parts.persistence.operationLogBytes();
        long coldPages =
                parts.services.coldUpkeep().compactedBytes() / engine.log().pageSize();
        return new Figures(
                engine.keyspaces().sumUnreserved(Contents::keys),
                engine.budget().limit(),
                engine.budget().used(),
                engine.index().bytes(),
                engine.log().size(),
                engine.liveBytes(),
                engine.expiredKeys().sum(),
                engine.space().reusedRecords(),
                parts.maintenance.compactedPages() + coldPages,
                parts.maintenance.indexGrowths(),
                parts.services.eviction().evictedKeys(),
                engine.cache().bytes(),
                engine.cache().hits(),
                engine.cache().misses(),
                engine.disk().segmentBytes() + parts.checkpointer.bytesBesideLog() + operationLogBytes,
                operationLogBytes,
                parts.checkpointer.unsavedChanges(),
                parts.checkpointer.completed(),
                Optional.ofNullable(parts.checkpointer.kept())
                        .map(Checkpoint::timeMillis)
                        .map(Instant::ofEpochMilli),
                Optional.ofNullable(engine.journal().failure()).map(Journal::describe));
    }
}
