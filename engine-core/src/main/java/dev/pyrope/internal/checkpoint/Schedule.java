package dev.pyrope.internal.checkpoint;

import dev.pyrope.Durability;
import dev.pyrope.internal.write.Engine;
import java.time.Duration;

/** Says when a checkpoint starts by itself: to keep the operation log short, to free the disk, or because it is time. */
final class Schedule {
    private static final long LONG_OPERATION_LOG = 64 << 20;
    private static final long SETTLING_MILLIS = 20_000;

    /** Less disk space than this is no reason for a checkpoint. */
    private static final long NEGLIGIBLE = 64 << 10;

    private final Engine engine;
    private final Duration interval;

    Schedule(Engine engine, Duration interval) {
        this.engine = engine;
        this.interval = interval;
    }

    /**
     * A checkpoint makes the data in memory read-only, and what is changed afterwards is written again. So a busy store
     * lets the operation log grow as large as that data. After a while, less is enough.
     */
    boolean isDue(Durability mode, Checkpoint last, long unsavedChanges, long operationBytes) {
        if (mode == Durability.NONE) {
            return false;
        }
        long age = Math.abs(engine.clock().millis() - last.timeMillis());
        if (mode == Durability.CHECKPOINTS
                && unsavedChanges > 0
                && !interval.isZero()
                && Duration.ofMillis(age).compareTo(interval) >= 0) {
            return true;
        }
        long live = engine.liveBytes();
        long memory = engine.budget().limit();
        long dead = last.log().begin() < engine.log().begin() ? engine.disk().deadBytes() : 0;
        long much = Math.min(LONG_OPERATION_LOG, memory);
        return operationBytes > Math.max(much, Math.min(live, memory))
                || dead > Math.max(much, live / 4)
                || (age >= SETTLING_MILLIS && operationBytes + dead > Math.max(NEGLIGIBLE, live / 2));
    }
}
