package dev.pyrope.internal.checkpoint;

import dev.pyrope.device.Device;
import dev.pyrope.device.Device.Appender;
import dev.pyrope.internal.disk.DiskLog;
import dev.pyrope.internal.file.ExtentWriter;
import dev.pyrope.internal.file.FileKind;
import dev.pyrope.internal.index.IndexImage;
import dev.pyrope.internal.keyspace.KeyspaceTable;
import dev.pyrope.internal.log.Cut;
import dev.pyrope.internal.oplog.OperationLog;
import dev.pyrope.internal.write.Engine;
import java.io.IOException;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The store as of one cut of its log, while sessions go on. The cut makes all records read-only, so the new version's
 * changes go above it, and the old version stands still once its operations and transactions have drained. Until it is
 * closed, the snapshot keeps the log from being truncated. There is one at a time.
 */
final class Snapshot implements AutoCloseable {
    private final Engine engine;
    private final long timeMillis;
    private final long changes;
    private final long operationsPosition;
    private final Supplier<KeyspaceTable> keyspaces;
    private final Cut cut;
    private final long begin;
    private final long indexSize;
    private final long transactionsEpoch;
    private List<byte[]> lateEffects = List.of();

    /** Makes the cut. Called in a step and inside the gate, so no keyspace is being cleared or swapped. */
    Snapshot(Engine engine, boolean rollsLog) {
        this.engine = engine;
        timeMillis = engine.clock().millis();
        changes = engine.journal().changes();
        OperationLog log = engine.journal().log();
        operationsPosition = log != null && rollsLog ? log.roll() : 0;
        keyspaces = engine.keyspaces().beforeCut(engine.log().cut().version() + 1);
        begin = engine.log().begin();
        indexSize = engine.index().nextTableSize();
        cut = engine.log().startVersion();
        transactionsEpoch = engine.journal().transactions().bump(); // a later one may wait for the pin to end
        engine.steps().pin();
    }

    /**
     * Waits for the old version to end. Nothing else may be asked before. Returns false if a transaction changed so much
     * after the cut that the snapshot is of no use.
     */
    boolean tryDrain() {
        engine.epochs().drain();
        engine.journal().transactions().awaitDrain(transactionsEpoch);
        List<byte[]> late = engine.journal().takeLateEffects();
        if (late != null) {
            lateEffects = late;
        }
        return late != null;
    }

    /** The log address below which the snapshot's records lie. */
    long end() {
        return cut.address();
    }

    /** At most the changes that the snapshot holds. */
    long changes() {
        return changes;
    }

    /** Whether to replay the log into an earlier image of the index would be right, and about as quick as to read one. */
    boolean canReuse(Checkpoint.Index image) {
        return image.size() == indexSize && !engine.index().hasEverShared() && end() - image.end() <= indexSize / 2;
    }

    /** Writes and syncs an image of the index. */
    Checkpoint.Index writeIndex(Device device) throws IOException {
        Checkpoint.Index image = new Checkpoint.Index(cut.version(), indexSize, end());
        try (Appender appender = device.create(image.segment())) {
            ExtentWriter output = new ExtentWriter(appender, FileKind.INDEX, image.segment(), false);
            IndexImage.write(output, engine.steps(), engine.newChain(), indexSize, begin, end());
            output.finish();
        }
        return image;
    }

    /** The checkpoint, once the records have been flushed to these frames. */
    Checkpoint describe(DiskLog frames, long pagedFrom, Checkpoint.@Nullable Index index, long operationsId) {
        return new Checkpoint(
                cut.version(),
                timeMillis,
                engine.hasher().secrets(),
                new Checkpoint.Operations(operationsId, operationsPosition),
                new Checkpoint.Log(
                        engine.log().pageSize(), pagedFrom, begin, end(), List.copyOf(frames.frames(begin, end()))),
                index,
                keyspaces.get(),
                engine.types().names(),
                lateEffects);
    }

    @Override
    public void close() {
        engine.log().endCut();
        engine.steps().unpin();
    }
}
