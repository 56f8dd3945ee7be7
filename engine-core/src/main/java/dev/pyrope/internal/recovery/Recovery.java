package dev.pyrope.internal.recovery;

import dev.pyrope.device.Device;
import dev.pyrope.internal.checkpoint.Checkpoint;
import dev.pyrope.internal.disk.Frame;
import dev.pyrope.internal.oplog.Effects;
import dev.pyrope.internal.oplog.OperationLog;
import dev.pyrope.internal.oplog.OperationReader;
import dev.pyrope.internal.session.Services;
import dev.pyrope.internal.write.Engine;
import java.io.IOException;

/**
 * The steps of one recovery: the checkpoint is {@linkplain #tryRestore restored} or else {@linkplain #rebuild rebuilt},
 * and then the changes since are {@linkplain #replayOperations replayed}. No key may expire meanwhile, since a later
 * change may have prolonged its life.
 */
public final class Recovery {
    private final Checkpoint checkpoint;
    private final Report report = new Report();

    public Recovery(Checkpoint checkpoint) {
        this.checkpoint = checkpoint;
    }

    /** The log address from which pages have had this size. */
    public long pagedFrom(int pageSize) {
        Checkpoint.Log log = checkpoint.log();
        return log.pageSize() == pageSize ? log.pagedFrom() : Restoration.endOf(log, pageSize);
    }

    /**
     * Takes over the log and the index. The engine has the checkpoint's keyspaces, and a table of its index's size. Returns
     * false, with the engine fit only to be freed, if the index does not fit.
     */
    public boolean tryRestore(Engine engine) throws IOException {
        engine.disk().restoreSegments(checkpoint.logSegments());
        boolean fits = new Restoration(engine, checkpoint, report)
                .tryRestore(pagedFrom(engine.log().pageSize()));
        engine.log().restoreVersion(checkpoint.version());
        return fits;
    }

    /**
     * Writes every record anew, in a log that starts after the old one, for an engine with the checkpoint's names but no
     * keys. Chains on the device can't be relinked, so this is the only way to a smaller index.
     */
    public void rebuild(Engine engine, Services services) throws IOException {
        long start =
                engine.log().startOfPage(checkpoint.log().end()) + engine.log().pageSize();
        engine.disk().restoreSegments(checkpoint.logSegments());
        engine.log().restoreMarks(start, start);
        engine.log().restoreVersion(checkpoint.version());
        report.begin(
                "rebuilding for a smaller index",
                checkpoint.log().frames().stream().mapToLong(Frame::bytes).sum());
        try (Replay replay = new Replay(engine, services)) {
            FrameEffects effects = new FrameEffects(checkpoint, engine.newColdRecords(true), replay);
            long done = 0;
            for (Frame frame : checkpoint.log().frames()) {
                effects.replay(frame);
                done += frame.bytes();
                report.reached(done);
            }
        }
    }

    /** Returns the position at which the operation log goes on. */
    public long replayOperations(Engine engine, Services services) throws IOException {
        Device device = engine.disk().device();
        long id = checkpoint.operations().id();
        long bytes = 0;
        for (String segment : device.segments()) {
            bytes += OperationLog.belongsTo(segment, id) ? device.size(segment) : 0;
        }
        report.begin("replaying the operation log", bytes);
        try (Replay replay = new Replay(engine, services)) {
            for (byte[] effects : checkpoint.lateEffects()) {
                Effects.decode(effects, replay);
            }
            return OperationReader.replay(
                    device, id, checkpoint.operations().position(), checkpoint.version(), replay, report::reached);
        }
    }
}
