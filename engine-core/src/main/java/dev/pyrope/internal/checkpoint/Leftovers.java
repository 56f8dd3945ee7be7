package dev.pyrope.internal.checkpoint;

import dev.pyrope.internal.disk.DiskLog;
import dev.pyrope.internal.oplog.OperationLog;
import dev.pyrope.internal.write.Engine;
import dev.pyrope.internal.write.Journal;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.time.InstantSource;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Deletes what the kept checkpoint does not need. A failed deletion loses nothing, so it is tried again and does not
 * fail the store. For one thread at a time.
 */
final class Leftovers {
    private static final long RETRY_MILLIS = 1000;

    private final Journal journal;
    private final DiskLog disk;
    private final InstantSource clock;

    private @Nullable Checkpoint kept;
    private Set<String> keptSegments = Set.of();

    /** Whether an older checkpoint may still be there. Then so must all that it needs. */
    private boolean hasOutdated;

    private boolean isFailing;
    private long failedAtMillis;

    Leftovers(Engine engine) {
        journal = engine.journal();
        disk = engine.disk();
        clock = engine.clock();
    }

    void keep(Checkpoint checkpoint) {
        kept = checkpoint;
        keptSegments = checkpoint.logSegments();
    }

    /** Called when the kept checkpoint has replaced another. */
    void deleteOutdated() {
        hasOutdated = true;
        tryDelete();
    }

    /** Deletes the log's segments that have died since, and returns whether any went. */
    boolean doWork() {
        return (!isFailing || Math.abs(clock.millis() - failedAtMillis) >= RETRY_MILLIS) && tryDelete();
    }

    /** Deletes what has been spilled since the kept checkpoint too, as the store closes without another. */
    void deleteUnkept() {
        try {
            deleteOlderCheckpoints();
            disk.deleteAllBut(keptSegments);
        } catch (IOException e) {
            throw journal.fail(e);
        }
    }

    private boolean tryDelete() {
        try {
            deleteOlderCheckpoints();
            boolean hasDeleted = disk.deleteDead(keptSegments);
            isFailing = false;
            return hasDeleted;
        } catch (IOException e) {
            if (disk.failure() != null) { // a dead segment is synced as it is closed
                throw journal.fail(e);
            }
            if (!isFailing) {
                System.getLogger("dev.pyrope")
                        .log(Level.WARNING, "Outdated files can't be deleted for now: " + Journal.describe(e));
            }
            isFailing = true;
            failedAtMillis = clock.millis();
            return false;
        }
    }

    private void deleteOlderCheckpoints() throws IOException {
        if (hasOutdated && kept != null) {
            Catalog.deleteOutdated(disk.device(), kept);
            OperationLog log = journal.log();
            if (log != null) {
                log.dropBefore(kept.operations().position());
            }
            hasOutdated = false;
        }
    }
}
