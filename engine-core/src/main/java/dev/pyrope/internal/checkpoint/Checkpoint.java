package dev.pyrope.internal.checkpoint;

import dev.pyrope.internal.disk.Frame;
import dev.pyrope.internal.file.FileKind;
import dev.pyrope.internal.keyspace.KeyspaceTable;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * A store as it was at one cut of its log: all that is needed to open it, or where to find that.
 *
 * @param version the version that the cut began; 0 is an empty store's, which is written before anything else
 * @param secrets those of the hash function
 * @param index null if there are no records
 * @param types the names of the types of objects, in the order of their numbers
 * @param lateEffects what the transactions that were under way at the cut went on to change, encoded
 */
public record Checkpoint(
        long version,
        long timeMillis,
        List<Long> secrets,
        Operations operations,
        Log log,
        @Nullable Index index,
        KeyspaceTable keyspaces,
        List<String> types,
        List<byte[]> lateEffects) {

    /** The operation log that continues the checkpoint, if any has been written, and where. */
    public record Operations(long id, long position) {}

    /**
     * The records.
     *
     * @param pagedFrom frames below this address were written with another size of page
     */
    public record Log(int pageSize, long pagedFrom, long begin, long end, List<Frame> frames) {}

    /**
     * An image of the index, which may be an earlier checkpoint's.
     *
     * @param size the bytes of its table
     * @param end the log address from which records have to be added to it
     */
    public record Index(long version, long size, long end) {
        public String segment() {
            return FileKind.INDEX.name(version);
        }
    }

    public String segment() {
        return FileKind.CHECKPOINT.name(version);
    }

    /** The segments that hold the records, in order. */
    public Set<String> logSegments() {
        Set<String> segments = new TreeSet<>();
        log.frames.forEach(frame -> segments.add(frame.extent().segment()));
        return segments;
    }
}
