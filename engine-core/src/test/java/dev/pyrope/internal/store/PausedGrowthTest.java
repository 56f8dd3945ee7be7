package dev.pyrope.internal.store;

import static dev.pyrope.testing.Data.key;
import static dev.pyrope.testing.Data.put;
import static dev.pyrope.testing.Data.scanKeys;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.StoreSession;
import dev.pyrope.Transaction;
import dev.pyrope.internal.epoch.Progress;
import dev.pyrope.testing.Pause;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Growth stands still while the gate is shut, so it must leave nothing behind that others would wait for. */
class PausedGrowthTest {
    @Test
    void aBucketThatGrowthWasWaitingForCanBeReadInExclusiveMode() {
        try (SteppedStore stepped = new SteppedStore(1, settings -> settings);
                StoreSession session = stepped.store.openSession()) {
            // A writer that holds locks does not help the index to grow, so it still has one bucket afterwards.
            Transaction filling = session.transaction();
            IntStream.range(0, 100).forEach(i -> filling.writes(key(i)));
            filling.run(() -> IntStream.range(0, 100).forEach(i -> put(session, key(i), "value")));
            try (Pause reading =
                    Pause.during(pause -> session.transaction().reads(key(0)).run(pause))) {
                assertThat(stepped.step()).isEqualTo(Progress.WAITING);
            }

            session.transaction()
                    .exclusive()
                    .run(() -> assertThat(scanKeys(session, 100)).hasSize(100));
        }
    }
}
