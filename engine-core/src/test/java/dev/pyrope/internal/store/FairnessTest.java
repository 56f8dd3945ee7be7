package dev.pyrope.internal.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.internal.epoch.Backoff;
import dev.pyrope.internal.index.BucketLock;
import dev.pyrope.internal.index.Chain;
import org.junit.jupiter.api.Test;

class FairnessTest {
    private static final long HASH = 42;

    @Test
    void aThreadThatKeepsRelockingABucketGivesWayToOneThatHasWaitedLong() {
        try (SteppedStore stepped = new SteppedStore(1, builder -> builder)) {
            Chain hog = stepped.engine.newChain();
            Chain waiter = stepped.engine.newChain();
            assertThat(hog.tryLockExclusive(hog.locate(HASH), 0)).isTrue();
            int waits = 0;
            for (int attempt = 0; attempt < 100; attempt++) {
                assertThat(waiter.tryLockShared(waiter.locate(HASH), waits)).isFalse();
                waits = Backoff.pause(waits);
            }
            BucketLock.unlockExclusive(hog.bucket());

            assertThat(hog.tryLockExclusive(hog.locate(HASH), 0)).isFalse();
            assertThat(waiter.tryLockShared(waiter.locate(HASH), waits)).isTrue();
            BucketLock.unlockShared(waiter.bucket());
            assertThat(hog.tryLockExclusive(hog.locate(HASH), 0)).isTrue();
        }
    }
}
