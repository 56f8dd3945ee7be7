package dev.pyrope.cache;

import static dev.pyrope.testing.Data.key;
import static dev.pyrope.testing.Data.seeded;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.Session;
import dev.pyrope.Slice;
import dev.pyrope.StoreFullException;
import dev.pyrope.Value;
import dev.pyrope.testing.Add;
import dev.pyrope.testing.Data;
import dev.pyrope.testing.Stamp;
import dev.pyrope.testing.Task;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Readers that take no lock, beside writers that displace, move, evict and reuse. {@code -Dpyrope.races=N} runs N times as long. */
class RaceTest extends CacheFixture {
    private static final int ROUNDS = Integer.getInteger("pyrope.races", 1);
    private static final int STABLE = 2000;

    private final SplittableRandom seeds = seeded("races");

    @Test
    void noKeyIsMissedWhileEntriesAreDisplacedTablesGrowAndItemsMove() {
        open(false);
        for (int round = 0; round < 2 * ROUNDS; round++) {
            cache.clear();
            for (int number = 0; number < STABLE; number++) { // spread over the pages, so that each is moved
                write(-1 - number, 1, 100);
                write(number * 20, 20, 100);
            }
            IntStream.range(0, STABLE * 20).forEach(number -> session.delete(key(number)));
            long indexBytes = cache.stats().indexBytes();
            long moves = cache.stats().slabMoves();

            race(this::fillAndChurn, (own, random) -> {
                int number = -1 - random.nextInt(STABLE);
                prefetchSometimes(own, number, random);
                if (!own.read(key(number), value -> Stamp.verify(number, value))) {
                    throw new AssertionError("Key " + number + " was missed");
                }
            });

            assertThat(cache.stats().indexBytes()).isGreaterThan(indexBytes);
            assertThat(cache.stats().slabMoves()).isGreaterThan(moves);
        }
    }

    @Test
    void noValueIsTornOrForeignWhileItemsAreEvictedAndSlabsMove() {
        open(true);
        race(
                (own, random) -> {
                    for (int step = 0; step < 300_000 * ROUNDS; step++) {
                        int number = anyKey(random);
                        int length = Stamp.MIN_LENGTH + random.nextInt(16 << (step / 30_000 * 3 % 10));
                        long expiresAt = step % 5 == 0 ? clock.millis() + 50 : Value.NO_EXPIRY;
                        own.upsert(key(number), new Stamp(number, step, length).toSlice(), expiresAt);
                        clock.advance(step % 1000 == 0 ? 1 : 0);
                    }
                },
                (own, random) -> {
                    int number = anyKey(random);
                    prefetchSometimes(own, number, random);
                    own.read(key(number), value -> Stamp.verify(number, value));
                });

        assertThat(cache.stats().evictedKeys()).isPositive();
        assertThat(cache.stats().expiredKeys()).isPositive();
        assertThat(cache.stats().slabMoves()).isPositive();
    }

    @Test
    void countersLoseNoIncrementWhileTheyAreMoved() {
        open(false);
        int threads = 3;
        int steps = 60_000;

        Task.inParallel(threads, thread -> {
            try (Session own = cache.openSession()) {
                for (int step = 0; step < steps; step++) {
                    own.modify(key(-1 - step % 100), new Add(1));
                    own.upsert(key(thread * steps + step), new Slice());
                }
            }
        });

        IntStream.range(-100, 0)
                .forEach(number ->
                        assertThat(Data.numberAt(session, key(number))).isEqualTo(threads * steps / 100));
    }

    private void fillAndChurn(Session own, SplittableRandom random) {
        for (int step = 0; step < 400_000; step++) {
            int number = step % 16 == 0 ? -1 - random.nextInt(STABLE) : random.nextInt(1_000_000);
            try {
                int length = number < 0 ? 100 + random.nextInt(2) * 8 : Stamp.MIN_LENGTH;
                own.upsert(key(number), new Stamp(number, step, length).toSlice());
            } catch (StoreFullException full) {
                IntStream.range(0, 50).forEach(each -> own.delete(key(random.nextInt(1_000_000))));
            }
        }
    }

    private static void prefetchSometimes(Session session, int number, SplittableRandom random) {
        if (random.nextBoolean()) {
            session.prefetch(session.newKeyBatch().add(key(number)));
        }
    }

    private static int anyKey(SplittableRandom random) {
        return random.nextInt(1 << random.nextInt(2, 20));
    }

    private interface Work {
        void run(Session session, SplittableRandom random);
    }

    /** Two writers do their work once, and two readers repeat theirs meanwhile. */
    private void race(Work writing, Work reading) {
        AtomicInteger writers = new AtomicInteger(2);
        List<SplittableRandom> randoms = Stream.generate(seeds::split).limit(4).toList();
        Task.inParallel(4, thread -> {
            try (Session own = cache.openSession()) {
                if (thread < 2) {
                    writing.run(own, randoms.get(thread));
                }
                while (thread >= 2 && writers.get() > 0) {
                    reading.run(own, randoms.get(thread));
                }
            } finally {
                writers.addAndGet(thread < 2 ? -1 : 0);
            }
        });
    }
}
