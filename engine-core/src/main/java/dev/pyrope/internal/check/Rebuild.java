package dev.pyrope.internal.check;

import dev.pyrope.Durability;
import dev.pyrope.ObjectType;
import dev.pyrope.Store;
import dev.pyrope.device.Device;
import dev.pyrope.internal.check.Inspection.Remains;
import dev.pyrope.internal.checkpoint.Catalog;
import dev.pyrope.internal.checkpoint.Checkpoint;
import dev.pyrope.internal.checkpoint.CheckpointFile;
import dev.pyrope.internal.disk.Frame;
import dev.pyrope.internal.file.FileKind;
import dev.pyrope.internal.oplog.OperationLog;
import java.io.IOException;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;

/**
 * Makes a new store of what remains of a damaged one. Recovery does the work: it is shown a checkpoint that has only sound
 * frames, and an index too large for any budget, so it writes every record anew and ends with a checkpoint of its own.
 */
final class Rebuild {
    private static final long TOO_LARGE = Long.MAX_VALUE;

    private Rebuild() {}

    /** Writes the store to an empty device, and returns the number of its keys. Only reads the original. */
    static long into(Device target, Device original, Remains remains, List<ObjectType<?>> types) throws IOException {
        Device overlay = new Overlay(original, target);
        Checkpoint old = remains.checkpoint();
        Catalog.keepOnly(overlay, old);
        List<Frame> frames = soundFrames(overlay, remains);
        if (!remains.hasAllFrames()) {
            dropOperations(overlay, old);
        } else if (!remains.operations().damage().isEmpty()) {
            remains.operations().cut(overlay);
        }
        Checkpoint.Log log = old.log();
        Checkpoint.Index index = new Checkpoint.Index(old.version(), TOO_LARGE, log.end());
        overlay.delete(index.segment());
        overlay.create(index.segment()).close();
        overlay.delete(old.segment());
        CheckpointFile.write(
                overlay,
                new Checkpoint(
                        old.version(),
                        old.timeMillis(),
                        old.secrets(),
                        old.operations(),
                        new Checkpoint.Log(log.pageSize(), log.pagedFrom(), log.begin(), log.end(), frames),
                        index,
                        old.keyspaces(),
                        old.types(),
                        remains.hasAllFrames() ? old.lateEffects() : List.of()));
        Store.Builder builder = Store.builder();
        types.forEach(builder::objectType);
        try (Store store = builder.device(overlay)
                .durability(Durability.CHECKPOINTS)
                .clock(InstantSource.fixed(
                        Instant.ofEpochMilli(old.timeMillis()))) // later expiry is not a repair's to judge
                .compression(
                        log.frames().stream().anyMatch(frame -> frame.extent().isCompressed()))
                .open()) {
            return store.stats().keys();
        }
    }

    private static List<Frame> soundFrames(Device overlay, Remains remains) throws IOException {
        List<Frame> all = remains.checkpoint().log().frames();
        List<Frame> sound = new ArrayList<>(all.subList(0, remains.soundFrames()));
        if (!remains.hasAllFrames()) {
            long lastSegment =
                    FileKind.LOG.number(all.get(all.size() - 1).extent().segment());
            sound.add(FrameSalvage.salvage(overlay, all.get(sound.size()), FileKind.LOG.name(lastSegment + 1)));
        }
        return sound;
    }

    /** They may build on records that are lost. */
    private static void dropOperations(Device overlay, Checkpoint checkpoint) throws IOException {
        for (String segment : overlay.segments()) {
            if (OperationLog.belongsTo(segment, checkpoint.operations().id())) {
                overlay.delete(segment);
            }
        }
    }
}
