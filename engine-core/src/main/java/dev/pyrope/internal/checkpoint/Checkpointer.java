package dev.pyrope.internal.checkpoint;

import dev.pyrope.device.Device;
import dev.pyrope.internal.disk.DiskLog;
import dev.pyrope.internal.epoch.Participant;
import dev.pyrope.internal.keyspace.KeyspaceTable;
import dev.pyrope.internal.spill.Spiller;
import dev.pyrope.internal.write.Engine;
import dev.pyrope.internal.write.Journal;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Takes a store's checkpoints and backups. A checkpoint writes only the records that are not on the device yet.
 * One thread at a time calls the methods that write, from outside the gate.
 */
public final class Checkpointer {
    private final Engine engine;
    private final Spiller spiller;
    private final Journal journal;
    private final DiskLog disk;
    private final Device device;
    private final Participant participant;
    private final Leftovers leftovers;
    private final long pagedFrom;

    private volatile @Nullable Checkpoint kept;
    private volatile long savedChanges;
    private volatile long completed;
    private volatile long bytesBesideLog;

    /** The kept checkpoint's image of the index, unless recovery has built another log than the one that it is of. */
    private Checkpoint.@Nullable Index index;

    /** See {@link Checkpoint.Log} for the last argument. */
    public Checkpointer(Engine engine, Spiller spiller, long pagedFrom) {
        this.engine = engine;
        this.spiller = spiller;
        this.pagedFrom = pagedFrom;
        journal = engine.journal();
        disk = engine.disk();
        device = disk.device();
        leftovers = new Leftovers(engine);
        participant = engine.epochs().join();
    }

    /** Goes on from the checkpoint that is being recovered. */
    public void adopt(Checkpoint recovered, boolean isSameLog) throws IOException {
        keep(recovered);
        index = isSameLog ? recovered.index() : null;
        engine.log().allowSpilling();
    }

    /** The newest checkpoint, or null while the device is untouched. */
    public @Nullable Checkpoint kept() {
        return kept;
    }

    public long completed() {
        return completed;
    }

    public long unsavedChanges() {
        long saved = savedChanges;
        return journal.changes() - saved;
    }

    /** The bytes of the kept checkpoint's own file and of its index. */
    public long bytesBesideLog() {
        return bytesBesideLog;
    }

    /** Whether a checkpoint would differ from the kept one in more than its time. */
    boolean isOutdated() {
        Checkpoint last = kept;
        return last == null
                || unsavedChanges() > 0
                || last.log().begin() < engine.log().begin();
    }

    /** Makes an untouched device an empty store's. A failure leaves the store as it was. */
    void start(long operationsId) throws IOException {
        if (kept != null) {
            return;
        }
        int pageSize = engine.log().pageSize();
        Checkpoint empty = new Checkpoint(
                0,
                engine.clock().millis(),
                engine.hasher().secrets(),
                new Checkpoint.Operations(operationsId, 0),
                new Checkpoint.Log(pageSize, 0, pageSize, pageSize, List.of()),
                null,
                KeyspaceTable.EMPTY,
                List.of(),
                List.of());
        CheckpointFile.write(device, empty);
        adopt(empty, true);
    }

    /** Takes a checkpoint that the operation log with this id continues, be it in use or not. A failure fails the store. */
    @SuppressWarnings("NonAtomicVolatileUpdate") // one thread at a time
    void take(long operationsId) {
        journal.checkWritable();
        try {
            Checkpoint checkpoint;
            long changes;
            try (Snapshot snapshot = cut(true)) {
                changes = snapshot.changes();
                spiller.flushBelow(snapshot.end());
                if (index == null || !snapshot.canReuse(index)) {
                    index = snapshot.writeIndex(device);
                }
                checkpoint = snapshot.describe(disk, pagedFrom, index, operationsId);
            }
            disk.sync();
            journal.checkWritable();
            CheckpointFile.write(device, checkpoint);
            keep(checkpoint);
            savedChanges = changes;
        } catch (IOException e) {
            throw journal.fail(e);
        }
        leftovers.deleteOutdated();
        completed++;
    }

    /**
     * Ends a failure, if all that it may have lost is still in memory. No operation log may be in use, so nothing that
     * was written since the kept checkpoint has been called durable.
     */
    void forgiveFailure() {
        Checkpoint last = kept;
        try {
            if (journal.failure() != null && last != null && spiller.tryRewind()) {
                index = null;
                Catalog.deleteOutdated(device, last);
                journal.forgive();
            }
        } catch (IOException e) {
            throw journal.fail(e);
        }
    }

    /** Writes a store to an empty device. If this store does not spill, its records go there straight from memory. */
    void backUp(Device target, boolean compresses, long operationsId) throws IOException {
        Checkpoint checkpoint;
        boolean hasFrames = kept != null;
        try (Snapshot snapshot = cut(false)) {
            DiskLog frames = hasFrames
                    ? disk
                    : new DiskLog(target, engine.log(), engine.space().blobs().heapValues(), compresses);
            if (hasFrames) {
                spiller.flushBelow(snapshot.end());
            } else {
                flushAndClose(frames, snapshot.end());
            }
            checkpoint = snapshot.describe(frames, pagedFrom, snapshot.writeIndex(target), operationsId);
        }
        if (hasFrames) {
            SegmentCopier.copy(checkpoint.log().frames(), device, target);
        }
        journal.checkWritable();
        CheckpointFile.write(target, checkpoint);
    }

    Leftovers leftovers() {
        return leftovers;
    }

    /** Once the gate is closed, only the closing thread gets here, and it has the store to itself. */
    private Snapshot cut(boolean rollsLog) {
        Optional<Snapshot> made =
                engine.gate().inside(participant, () -> Optional.of(cutNow(rollsLog)), Optional.empty());
        Snapshot snapshot = made.orElseGet(() -> cutNow(rollsLog));
        if (snapshot.tryDrain()) {
            return snapshot;
        }
        snapshot.close();
        return cutBetweenTransactions(rollsLog);
    }

    /** Keeps everybody waiting for the transactions under way, since large ones could spoil one cut after another. */
    private Snapshot cutBetweenTransactions(boolean rollsLog) {
        boolean hasShutGate = engine.gate().shut(participant);
        try {
            Snapshot snapshot = cutNow(rollsLog);
            snapshot.tryDrain();
            return snapshot;
        } finally {
            participant.leave();
            if (hasShutGate) {
                engine.gate().reopen();
                engine.gate().notifyListeners();
            }
        }
    }

    private Snapshot cutNow(boolean rollsLog) {
        return engine.steps().take(() -> new Snapshot(engine, rollsLog));
    }

    private void keep(Checkpoint checkpoint) throws IOException {
        leftovers.keep(checkpoint);
        kept = checkpoint;
        bytesBesideLog = device.size(checkpoint.segment())
                + (checkpoint.index() == null
                        ? 0
                        : device.size(checkpoint.index().segment()));
    }

    private static void flushAndClose(DiskLog frames, long end) throws IOException {
        try (frames) {
            while (frames.flushSome(end)) {}
        }
    }
}
