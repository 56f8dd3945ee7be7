package dev.pyrope;

import static dev.pyrope.testing.Data.key;
import static dev.pyrope.testing.Data.numberAt;
import static dev.pyrope.testing.Data.put;
import static dev.pyrope.testing.Data.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.pyrope.testing.Add;
import dev.pyrope.testing.Churn;
import dev.pyrope.testing.StoreFixture;
import dev.pyrope.testing.Task;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ManyThreadsTest extends StoreFixture {
    @Test
    void thousandsOfPlatformThreadsWorkAtOnce() {
        assertExactCounts(Task.PLATFORM, 2000);
    }

    @Test
    void manyThousandsOfVirtualThreadsWorkAtOnce() throws ReflectiveOperationException {
        assertExactCounts(virtualThreads(), 20_000);
    }

    /** The waiters outnumber the carrier threads, so they must give them up, or the holder never runs again. */
    @Test
    void virtualThreadsThatWaitForAKeyLetItsHolderRun() throws ReflectiveOperationException {
        Task.inParallel(virtualThreads(), 300, thread -> {
            try (StoreSession own = store.openSession()) {
                Transaction transaction = own.transaction();
                (thread % 10 == 0 ? transaction.exclusive() : transaction.writes(key(0))).run(() -> {
                    Task.letOthersRun();
                    own.modify(key(0), new Add(1));
                });
            }
        });

        assertThat(numberAt(session, key(0))).isEqualTo(300);
    }

    @Test
    void aThousandThreadsMayBeInsideTheStoreAtOnce() {
        put(session, key(0), "shared");
        AtomicInteger inside = new AtomicInteger();
        CompletableFuture<Void> all = new CompletableFuture<>();
        Task.inParallel(1000, thread -> {
            try (Session own = store.openSession()) {
                own.read(key(0), value -> {
                    if (inside.incrementAndGet() == 1000) {
                        all.complete(null);
                    }
                    all.join();
                    assertThat(text(value.toByteArray())).isEqualTo("shared");
                });
            }
        });

        assertNothingIsHeld(key(0));
    }

    @Test
    void idleSessionsHoldUpNothing() {
        List<StoreSession> idle =
                Stream.generate(store::openSession).limit(5000).toList();
        idle.forEach(own -> own.modify(key(-1), new Add(1)));

        for (int i = 0; store.stats().compactedPages() < 100 || store.stats().indexGrowths() < 5; i++) {
            Churn.step(session, i);
        }

        assertThat(numberAt(idle.get(0), key(-1))).isEqualTo(5000);
        assertNothingIsHeld();
    }

    private void assertExactCounts(ThreadFactory threads, int count) {
        ConcurrentMap<Integer, Long> map = store.map("map", Codec.int32(), Codec.int64());
        Task.inParallel(threads, count, thread -> {
            try (Session own = store.openSession()) {
                for (int i = 0; i < 5; i++) {
                    map.merge(i, 1L, Long::sum);
                    own.modify(key(-1), new Add(1));
                    own.modify(key(thread), new Add(1));
                    Task.letOthersRun();
                }
                assertThat(numberAt(own, key(thread))).isEqualTo(5);
            }
        });

        assertThat(map.values()).hasSize(5).containsOnly((long) count);
        assertThat(numberAt(session, key(-1))).isEqualTo(5L * count);
        assertThat(store.size()).isEqualTo(count + 1);
    }

    private static ThreadFactory virtualThreads() throws ReflectiveOperationException {
        ThreadFactory threads = Task.virtualThreads();
        assumeTrue(threads != null, "This JDK has no virtual threads");
        return threads;
    }
}
