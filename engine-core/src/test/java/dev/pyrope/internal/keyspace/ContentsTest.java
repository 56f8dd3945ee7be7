package dev.pyrope.internal.keyspace;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.testing.Task;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.Test;

class ContentsTest {
    private static final int ROUNDS = 300_000;

    @Test
    void aKeyThatStaysIsCountedWhileOthersAreAddedOnOneThreadAndRemovedOnAnother() {
        Contents contents = new Contents(0);
        contents.count(0, false, 64, false, 0);
        Semaphore added = new Semaphore(0);
        Task<?> churn = Task.run(() -> Task.inParallel(4, thread -> {
            for (int round = 0; round < ROUNDS; round++) {
                if (thread % 2 == 0) {
                    contents.count(0, false, 64, false, 0);
                    added.release();
                } else {
                    added.acquireUninterruptibly();
                    contents.count(64, false, 0, false, 0);
                }
            }
        }));
        long least = Long.MAX_VALUE;
        while (!churn.isDone()) {
            least = Math.min(least, contents.keys());
        }
        churn.join();
        assertThat(least).isPositive();
        assertThat(contents.keys()).isOne();
    }
}
