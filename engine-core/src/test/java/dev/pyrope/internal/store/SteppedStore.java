package dev.pyrope.internal.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.Store;
import dev.pyrope.internal.epoch.Progress;
import dev.pyrope.internal.keyspace.Contents;
import dev.pyrope.internal.write.Engine;
import java.time.Instant;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;

/** A store with tiny pages and index, whose clock and background work move only when a test moves them. */
final class SteppedStore implements AutoCloseable {
    final Store store;
    final Engine engine;
    private final Assembly parts;
    long now = 1_000_000;

    SteppedStore(long seed, UnaryOperator<StoreBuilder> settings) {
        StoreBuilder builder =
                new StoreBuilder().memory(16 << 20).pageSize(4096).indexSize(64);
        LogStore opened = new LogStore(
                settings.apply(builder.clock(() -> Instant.ofEpochMilli(now))).settings(), new SplittableRandom(seed));
        store = opened;
        parts = opened.parts;
        engine = parts.engine;
    }

    /** One step of whatever is due. */
    Progress step() {
        return parts.maintenance.doWork(true);
    }

    /** One step of compaction, due or not. The first makes the oldest pages read-only. */
    void stepCompaction() {
        boolean[] asked = {false};
        parts.maintenance.compactUntil(() -> {
            boolean done = asked[0];
            asked[0] = true;
            return done;
        });
    }

    /** Moves every record, which also reclaims the expired ones, and checks that no garbage is left. */
    void compactAll() {
        for (int pass = 0; pass < 2; pass++) { // tombstones made in the first are dropped in the second
            long tail = engine.log().tail();
            parts.maintenance.compactUntil(() -> engine.log().begin() >= tail);
        }
        while (step() != Progress.IDLE) {}
        assertThat(engine.space().bytes()).isEqualTo(engine.keyspaces().sum(Contents::bytes));
    }

    /** Also checks that nothing has leaked. */
    @Override
    public void close() {
        store.close();
        assertThat(engine.budget().used()).isZero();
    }
}
