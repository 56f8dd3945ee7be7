package dev.pyrope.durability;

import static dev.pyrope.testing.Data.key;
import static dev.pyrope.testing.Data.numberAt;
import static dev.pyrope.testing.Data.seeded;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.Durability;
import dev.pyrope.Store;
import dev.pyrope.StoreSession;
import dev.pyrope.internal.file.FileKind;
import dev.pyrope.testing.Add;
import dev.pyrope.testing.Pause;
import dev.pyrope.testing.TappedDevice.Action;
import dev.pyrope.testing.Task;
import java.nio.file.Path;
import java.util.List;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Crashes and backups of a store that several threads are using, with all its own threads at work. */
class BusyCrashTest extends DeviceFixture {
    private static final int TELLERS = 3;
    private static final int TRANSFERS = 5000;
    private static final int ROUNDS = 8;

    /** A copy of the store, and how many of each teller's transfers it must hold. */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    private record Copy(Store.Builder builder, int[] promised) {}

    private final AtomicIntegerArray finished = new AtomicIntegerArray(TELLERS);
    private final Queue<Copy> copies = new ConcurrentLinkedQueue<>();
    private volatile int[] synced = new int[TELLERS];

    @ParameterizedTest
    @EnumSource
    void everyCopyHoldsAPrefixOfEachThreadsWorkExactlyOnce(Durability mode) {
        SplittableRandom random = seeded("everyCopyHoldsAPrefixOfEachThreadsWorkExactlyOnce");
        Bank bank = new Bank(random.nextLong(), TELLERS);
        Store store = open(onFaultyDisk(mode));
        AtomicInteger fileCalls = new AtomicInteger(random.nextInt(100));
        device.tap(call -> {
            boolean isRare = call.action() != Action.READ && call.kind() == FileKind.CHECKPOINT;
            if ((isRare || call.action() == Action.DELETE) && fileCalls.incrementAndGet() % 13 == 0) {
                crash(mode);
            }
        });

        Task.inParallel(TELLERS + 1, thread -> {
            if (thread < TELLERS) {
                makeTransfers(store, bank, thread);
            } else {
                saveMeanwhile(store, mode);
            }
        });
        store.sync();
        synced = progress();
        crash(mode);

        device.tap(call -> {});
        assertThat(store.stats().indexGrowths()).isPositive();
        assertThat(store.stats().deviceReads()).isPositive();
        Task.await(() -> {
            clock.advance(1000);
            return device.count(Action.DELETE, FileKind.LOG) > 0;
        });
        assertThat(bank.audit(store)).containsOnly(TRANSFERS);
        for (Copy copy : copies) {
            try (Store recovered = copy.builder.durability(Durability.NONE).open()) {
                int[] counts = bank.audit(recovered);
                IntStream.range(0, TELLERS)
                        .forEach(teller -> assertThat(counts[teller]).isBetween(copy.promised[teller], TRANSFERS));
            }
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"CHECKPOINTS", "BACKGROUND_SYNC", "ALWAYS_SYNC"})
    void aTransactionOpenAcrossACheckpointStopsNobodyAndIsRecoveredWhole(Durability mode) {
        Store store = open(onFaultyDisk(mode).indexSize(1 << 16));
        StoreSession session = store.openSession();
        session.transaction().writes(key(0)).writes(key(1)).run(() -> {
            session.modify(key(0), new Add(100));
            session.modify(key(1), new Add(100));
        });
        Task<?> checkpoint;
        try (Pause halfway = Pause.during(pause -> session.transaction()
                .writes(key(0))
                .writes(key(1))
                .run(() -> {
                    session.modify(key(0), new Add(-30));
                    pause.run();
                    session.modify(key(1), new Add(30));
                }))) {
            checkpoint = Task.run(store::checkpoint).assertWaiting();
            addToAnyFreeKey(store);
            StoreSession early = open(small().device(disk.afterKill())).openSession();
            assertThat(numberAt(early, key(0))).isIn(null, 100L).isEqualTo(numberAt(early, key(1)));
        }
        checkpoint.join();

        StoreSession recovered = afterPowerLoss().openSession();
        assertThat(numberAt(recovered, key(0))).isEqualTo(70);
        assertThat(numberAt(recovered, key(1))).isEqualTo(130);
    }

    /** A key may share a bucket with the open transaction's, and so wait for it, but not all of these can. */
    private static void addToAnyFreeKey(Store store) {
        List<Task<Object>> writers = IntStream.range(2, 8)
                .mapToObj(number -> Task.run(() -> {
                    try (StoreSession other = store.openSession()) {
                        for (int i = 0; i < 100; i++) {
                            other.modify(key(number), new Add(1));
                        }
                    }
                }))
                .toList();
        Task.await(() -> writers.stream().filter(Task::isDone).count() >= 3);
        writers.stream().filter(Task::isDone).forEach(Task::join);
    }

    private void makeTransfers(Store store, Bank bank, int teller) {
        try (StoreSession session = store.openSession()) {
            for (int number = 1; number <= TRANSFERS; number++) {
                bank.transfer(session, teller, number);
                finished.set(teller, number);
                clock.advance(1);
            }
        } finally {
            finished.set(teller, TRANSFERS);
        }
    }

    private void saveMeanwhile(Store store, Durability mode) {
        for (int round = 1; round < ROUNDS; round++) {
            int due = round * TELLERS * TRANSFERS / ROUNDS;
            Task.await(() -> IntStream.of(progress()).sum() >= due);
            int[] before = progress();
            if (round % 3 == 0) {
                Path backup = directory.resolve("backup-" + round);
                store.backup(backup);
                copies.add(new Copy(small().directory(backup), before));
            } else {
                (round % 3 == 1 ? (Runnable) store::checkpoint : (Runnable) store::sync).run();
                synced = before;
                crash(mode);
            }
        }
    }

    private void crash(Durability mode) {
        int[] promised = mode == Durability.ALWAYS_SYNC ? progress() : synced;
        copies.add(new Copy(small().device(disk.afterPowerLoss()), promised));
    }

    private int[] progress() {
        return IntStream.range(0, TELLERS).map(finished::get).toArray();
    }
}
