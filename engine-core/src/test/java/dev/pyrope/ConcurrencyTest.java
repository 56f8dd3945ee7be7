package dev.pyrope;

import static dev.pyrope.testing.Data.inspect;
import static dev.pyrope.testing.Data.key;
import static dev.pyrope.testing.Data.numberAt;
import static dev.pyrope.testing.Data.scanKeys;
import static dev.pyrope.testing.Data.seeded;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.testing.Add;
import dev.pyrope.testing.Churn;
import dev.pyrope.testing.Stamp;
import dev.pyrope.testing.StoreFixture;
import dev.pyrope.testing.Task;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Threads race while the index doubles and the log is compacted beneath them. */
class ConcurrencyTest extends StoreFixture {
    private static final int THREADS = 4;
    /** The filler alone takes the index this far, from its one bucket. */
    private static final int GROWTHS = 12;

    private static final int COMPACTED_PAGES = 2000;

    private static final int LEAST_STEPS = 20_000;

    private final SplittableRandom seeds = seeded("ConcurrencyTest");

    /** One step of a racing thread. */
    private interface Step {
        void run(StoreSession session, SplittableRandom random);
    }

    @Test
    void countersAreExact() {
        AtomicLongArray expected = new AtomicLongArray(200);

        race((own, random) -> {
            int counter = random.nextInt(1 + random.nextInt(expected.length()));
            own.modify(key(counter), random.nextInt(4) == 0 ? new MovingAdd(1, random) : new Add(1));
            expected.incrementAndGet(counter);
        });

        for (int i = 0; i < expected.length(); i++) {
            assertThat(Objects.requireNonNullElse(numberAt(session, key(i)), 0L))
                    .isEqualTo(expected.get(i));
        }
    }

    @Test
    void transfersConserveTheirSum() {
        int accounts = 50;
        IntStream.range(0, accounts).forEach(i -> session.modify(key(i), new Add(100)));
        Consumer<Session> audit = own -> assertThat(IntStream.range(0, accounts)
                        .mapToLong(i -> numberAt(own, key(i)))
                        .sum())
                .isEqualTo(100L * accounts);

        race((own, random) -> {
            Transaction transaction = own.transaction();
            int choice = random.nextInt(1000);
            if (choice == 0) {
                transaction.exclusive().run(() -> audit.accept(own));
            } else if (choice < 20) {
                IntStream.range(0, accounts).forEach(i -> transaction.reads(key(i)));
                transaction.run(() -> audit.accept(own));
            } else {
                Slice from = key(random.nextInt(accounts));
                Slice to = key(random.nextInt(accounts));
                transaction.writes(from).writes(to).run(() -> {
                    own.modify(from, new Add(-choice));
                    own.modify(to, new MovingAdd(choice, random));
                });
            }
        });

        audit.accept(session);
    }

    @Test
    void aScanReturnsEveryLastingKeyOnce() {
        int keys = 2000;
        IntStream.range(0, keys).forEach(i -> session.upsert(key(i), new Stamp(i, 0, 20).toSlice()));
        AtomicBoolean racing = new AtomicBoolean(true);
        Task<?> scanning = elsewhere(own -> {
            do {
                assertThat(visitsByKey(own, keys)).containsOnly(1);
            } while (racing.get());
        });

        try {
            race((own, random) -> {
                int owner = random.nextInt(keys);
                own.upsert(key(owner), new Stamp(owner, random.nextInt(), anyLength(random)).toSlice());
                own.upsert(Slice.of("passing" + random.nextInt(5000)), Slice.of(new byte[anyLength(random)]));
                own.delete(Slice.of("passing" + random.nextInt(5000)));
            });
        } finally {
            racing.set(false);
        }
        scanning.join();
    }

    @Test
    void readersNeverSeeATornValueNorAnotherKeys() {
        race((own, random) -> {
            int owner = random.nextInt(1 + random.nextInt(64));
            Stamp stamp = new Stamp(owner, random.nextInt(), anyLength(random));
            switch (random.nextInt(8)) {
                case 0 -> own.delete(key(owner));
                case 1 -> own.upsert(key(owner), stamp.toSlice());
                case 2 -> own.upsert(key(owner), stamp.toSlice(), clock.millis() + 1);
                case 3 -> store.modify(key(owner).array(), old -> stamp.toBytes());
                case 4 -> {
                    clock.advance(1);
                    own.prefetch(own.newKeyBatch().add(key(owner)).add(key(owner + 1)));
                }
                default -> own.read(key(owner), value -> Stamp.verify(owner, value));
            }
        });

        clock.advance(2);
        int present = scanKeys(session, 100).size();
        Task.await(() -> store.size() == present && store.expiringSize() == 0);
    }

    @Test
    void aReadNeverMissesAKeyNorGoesBackInTime() {
        AtomicIntegerArray written = new AtomicIntegerArray(500);
        IntStream.range(0, written.length()).forEach(i -> session.upsert(key(i), new Stamp(i, 0, 20).toSlice()));

        race((own, random) -> {
            int owner = random.nextInt(written.length());
            int atLeast = written.get(owner);
            Stamp seen = inspect(own, key(owner), value -> Stamp.verify(owner, value));
            assertThat(seen.version()).isGreaterThanOrEqualTo(atLeast);
            if (random.nextInt(owner + 1) < 10) { // most keys rest for long enough to be moved by compaction
                own.transaction().writes(key(owner)).run(() -> {
                    int version = written.get(owner) + 1;
                    own.upsert(key(owner), new Stamp(owner, version, anyLength(random)).toSlice());
                    written.set(owner, version);
                });
            }
        });
    }

    @Test
    void racingInsertsAndDeletesOfAKeyHaveOneWinner() {
        ConcurrentMap<Integer, Integer> map = store.map("map", Codec.int32(), Codec.int32());
        AtomicLong present = new AtomicLong();

        race((own, random) -> {
            if (map.putIfAbsent(random.nextInt(20), 0) == null) {
                present.incrementAndGet();
            }
            if (map.keySet().remove(random.nextInt(20))) {
                present.decrementAndGet();
            }
        });

        assertThat(map.size()).isEqualTo(present.get());
        assertThat(new ArrayList<>(map.keySet())).hasSize(map.size()).doesNotHaveDuplicates();
    }

    /**
     * Repeats the step on several threads until the stats show that the index has doubled and pages were compacted
     * meanwhile. Between steps each thread writes filler, in another keyspace, which brings both about.
     */
    private void race(Step step) {
        StoreStats before = store.stats();
        assertThat(before.indexGrowths()).as("doublings before the race").isLessThan(GROWTHS - 1);
        long compactedPages = before.compactedPages() + COMPACTED_PAGES;
        List<SplittableRandom> randoms =
                Stream.generate(seeds::split).limit(THREADS).toList();
        AtomicInteger steps = new AtomicInteger();
        AtomicBoolean over = new AtomicBoolean();

        Task.inParallel(THREADS, thread -> {
            SplittableRandom random = randoms.get(thread);
            try (StoreSession own = store.openSession();
                    Session filler = store.keyspace("filler").openSession()) {
                while (!over.get()) {
                    step.run(own, random);
                    int count = steps.incrementAndGet();
                    Churn.step(filler, count);
                    if (count % 1000 == 0 && count >= LEAST_STEPS) {
                        StoreStats now = store.stats();
                        assertThat(now.memoryUsed()).isLessThanOrEqualTo(now.memoryLimit());
                        if (now.indexGrowths() >= GROWTHS && now.compactedPages() >= compactedPages) {
                            return;
                        }
                    }
                }
            } finally {
                over.set(true);
            }
        });

        assertThat(store.stats().indexGrowths()).isGreaterThanOrEqualTo(GROWTHS);
        assertThat(store.stats().compactedPages()).isGreaterThanOrEqualTo(compactedPages);
    }

    /** Mostly small, and now and then larger than a page. */
    private static int anyLength(SplittableRandom random) {
        return Stamp.MIN_LENGTH + random.nextInt(random.nextInt(50) == 0 ? 10_000 : 300);
    }

    private static int[] visitsByKey(Session session, int keys) {
        int[] visits = new int[keys];
        long cursor = 0;
        do {
            cursor = session.scan(cursor, 7, (name, value) -> {
                if (name.toString().startsWith("key:")) {
                    int owner = Integer.parseInt(name.toString().substring("key:".length()));
                    Stamp.verify(owner, value);
                    visits[owner]++;
                }
            });
        } while (cursor != 0);
        return visits;
    }

    /** Adds to a counter and gives it a new length, so that its record often has to move. */
    private record MovingAdd(long amount, int length) implements Modifier {
        MovingAdd(long amount, SplittableRandom random) {
            this(amount, anyLength(random));
        }

        @Override
        public boolean needsInitial(Shape shape) {
            shape.length(length);
            return true;
        }

        @Override
        public boolean inPlace(MutableValue value) {
            return value.tryResize(length) && new Add(amount).inPlace(value);
        }

        @Override
        public boolean needsCopy(Value old, Shape shape) {
            return needsInitial(shape);
        }
    }
}
