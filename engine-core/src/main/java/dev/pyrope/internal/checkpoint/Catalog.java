package dev.pyrope.internal.checkpoint;

import dev.pyrope.device.Device;
import dev.pyrope.internal.file.DamageException;
import dev.pyrope.internal.file.FileKind;
import dev.pyrope.internal.oplog.OperationLog;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Tells which of a device's segments make up the store. A checkpoint is deleted only once the next is durable. So one
 * that can't be read was torn by a crash if its predecessor is there, and is damaged otherwise.
 */
public final class Catalog {
    private Catalog() {}

    /** The store's segments, those of others left out. */
    public static List<String> segments(Device device) throws IOException {
        return device.segments().stream()
                .filter(segment -> FileKind.of(segment) != null)
                .toList();
    }

    /** The newest whole checkpoint, or null if the device holds no store. Changes nothing. */
    public static @Nullable Checkpoint newest(Device device) throws IOException {
        List<String> segments = segments(device);
        refuseNewerFormats(device, segments);
        List<String> checkpoints =
                segments.stream().filter(FileKind.CHECKPOINT::names).toList();
        if (checkpoints.isEmpty()) {
            if (segments.isEmpty()) {
                return null;
            }
            throw new IOException("There is no checkpoint beside " + device.locate(segments.get(0))
                    + ". It has been deleted, or this is a backup that did not finish.");
        }
        int last = checkpoints.size() - 1;
        try {
            return CheckpointFile.read(device, checkpoints.get(last));
        } catch (DamageException e) {
            if (last == 0 && !segments.equals(List.of(FileKind.CHECKPOINT.name(0)))) {
                throw e;
            }
            System.getLogger("dev.pyrope")
                    .log(Level.WARNING, "Dropping a checkpoint that a crash left unfinished: " + e.getMessage());
            return last == 0 ? null : CheckpointFile.read(device, checkpoints.get(last - 1));
        }
    }

    /** Deletes all that a checkpoint does not need, while the store writes nothing. */
    public static void keepOnly(Device device, @Nullable Checkpoint kept) throws IOException {
        Set<String> logSegments = kept == null ? Set.of() : kept.logSegments();
        delete(device, segment -> !logSegments.contains(segment) && !(kept != null && isNamedBy(kept, segment)));
    }

    /** Deletes the other checkpoints, indexes and operation logs. */
    static void deleteOutdated(Device device, Checkpoint kept) throws IOException {
        delete(device, segment -> !FileKind.LOG.names(segment) && !isNamedBy(kept, segment));
    }

    /** Checkpoints sort first, so none outlives a segment that it needs. */
    private static void delete(Device device, Predicate<String> isUnwanted) throws IOException {
        for (String segment : segments(device)) {
            if (isUnwanted.test(segment)) {
                device.delete(segment);
            }
        }
    }

    private static boolean isNamedBy(Checkpoint checkpoint, String segment) {
        return segment.equals(checkpoint.segment())
                || (checkpoint.index() != null
                        && segment.equals(checkpoint.index().segment()))
                || OperationLog.belongsTo(segment, checkpoint.operations().id());
    }

    private static void refuseNewerFormats(Device device, List<String> segments) throws IOException {
        for (String segment : segments) {
            FileKind kind = FileKind.of(segment);
            try {
                if (kind != null) {
                    kind.checkHeader(device, segment);
                }
            } catch (DamageException e) {
                // It is reported by whoever needs the segment. A crash may have torn one that nobody does.
            }
        }
    }
}
