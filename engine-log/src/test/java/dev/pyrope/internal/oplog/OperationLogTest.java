package dev.pyrope.internal.oplog;

import static dev.pyrope.internal.oplog.Transcript.ID;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pyrope.internal.oplog.Disk.Change;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class OperationLogTest {
    private static final int BUFFER = 4096;

    @RegisterExtension
    final Warnings warnings = new Warnings();

    private final Disk disk = new Disk();
    private final Transcript staged = new Transcript();
    private final List<IOException> failures = new CopyOnWriteArrayList<>();
    private final OperationLog log = new OperationLog(disk, ID, 0, BUFFER, failures::add);
    private final ExecutorService threads = Executors.newCachedThreadPool();

    @AfterEach
    void endThreads() {
        threads.shutdownNow();
    }

    @Test
    void aLogWithoutEntriesTouchesNothing() throws IOException {
        log.startWriter();
        log.append(new Effects(), 1);
        assertThat(log.roll()).isZero();
        log.sync();
        assertThat(log.syncAsync()).isCompleted().isSameAs(log.syncAsync());
        log.close();
        assertThat(disk.changes).hasValue(0);
    }

    @Test
    void aSmallPutTakesSixBytesMoreThanItsKeyAndValue() {
        staged.append(log, 100);
        assertThat(log.tail()).isEqualTo(8 + 100 + 6);
    }

    @Test
    void aWriteSurvivesAKillAndASyncAPowerLoss() throws IOException {
        staged.append(log, 10);
        CompletableFuture<Void> synced = log.syncAsync();
        log.write();
        assertThat(Transcript.replay(disk.afterKill(), 0)).isEqualTo(staged.lines);
        assertThat(synced).isNotDone();

        log.sync();
        log.sync();
        assertThat(disk.syncs).hasValue(1);
        assertThat(synced).isCompleted();
        assertThat(Transcript.replay(disk.afterWorstPowerLoss(), 0)).isEqualTo(staged.lines);
    }

    @Test
    void theBackgroundThreadWritesAndSyncsUnaskedAndEndsOnClose() throws Exception {
        Set<Thread> writers = ConcurrentHashMap.newKeySet();
        disk.hook = change -> writers.add(Thread.currentThread());
        log.startWriter();
        for (int round = 0; round < 2; round++) {
            staged.append(log, 10);
            await(() -> Transcript.replay(disk.afterWorstPowerLoss(), 0).equals(staged.lines));
            await(() -> writers.iterator().next().getState() == Thread.State.TIMED_WAITING);
        }
        List<Thread> background = List.copyOf(writers);
        log.close();
        assertThat(background).hasSize(1).noneMatch(Thread::isAlive);
    }

    @Test
    void aStalledDeviceDelaysNoAppendAndThoseWhoWaitShareOneSync() throws Exception {
        CompletableFuture<Void> stalled = new CompletableFuture<>();
        CompletableFuture<Void> resume = new CompletableFuture<>();
        disk.hook = change -> {
            if (change == Change.SYNC && stalled.complete(null)) {
                resume.join();
            }
        };
        log.startWriter();
        staged.append(log, 1);
        stalled.join();

        List<Future<?>> waiting = new ArrayList<>();
        for (int length : new int[] {10, BUFFER, 10, 100_000, 10}) {
            staged.append(log, length);
            waiting.add(log.syncAsync());
        }
        for (int thread = 0; thread < 4; thread++) {
            waiting.add(inThread(log::sync));
        }
        assertThat(log.isBehind()).isTrue();
        waiting.add(inThread(log::awaitRoom));
        assertThat(waiting).noneMatch(Future::isDone);

        resume.complete(null);
        for (Future<?> waiter : waiting) {
            waiter.get();
        }
        assertThat(log.isBehind()).isFalse();
        assertThat(disk.syncs).hasValue(2);
        assertThat(Transcript.replay(disk.afterWorstPowerLoss(), 0)).isEqualTo(staged.lines);
        log.close();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 300, 2000})
    void theLogIsBehindAtAboutItsBufferSize(int length) throws IOException {
        for (int round = 0; round < 3; round++) {
            long start = log.tail();
            while (!log.isBehind()) {
                staged.append(log, length);
            }
            assertThat(log.tail() - start).isBetween(BUFFER / 2L, 2L * BUFFER);
            log.awaitRoom();
            assertThat(log.isBehind()).isFalse();
        }
        assertThat(Transcript.replay(disk, 0)).isEqualTo(staged.lines);
    }

    @ParameterizedTest
    @EnumSource
    void theFirstFailureIsReportedBeforeWaitersHearAndIsFinal(Change failing) throws IOException {
        IOException full = new IOException("No space left");
        List<CompletableFuture<Void>> waiters = new ArrayList<>();
        List<Boolean> heardFirst = new ArrayList<>();
        OperationLog failed = new OperationLog(disk, ID, 0, BUFFER, failure -> {
            failures.add(failure);
            heardFirst.add(waiters.get(0).isDone());
        });
        disk.hook = change -> {
            if (change == failing && failures.isEmpty()) {
                throw full;
            }
        };
        staged.append(failed, 10);
        staged.append(failed, 100_000);
        waiters.add(failed.syncAsync());
        assertThatThrownBy(failed::sync).hasCause(full);
        assertThatThrownBy(waiters.get(0)::join).hasCause(full);

        int changes = disk.changes.get();
        long tail = failed.tail();
        staged.append(failed, 10);
        staged.append(failed, 100_000);
        assertThat(failed.roll()).isEqualTo(tail);
        assertThatThrownBy(failed.syncAsync()::join).hasCause(full);
        for (Step step : List.<Step>of(failed::sync, failed::write, failed::awaitRoom, () -> failed.dropBefore(tail))) {
            assertThatThrownBy(step::run).hasCause(full);
        }
        assertThat(disk.changes).hasValue(changes);
        assertThatThrownBy(failed::close).hasCause(full);
        assertThat(failures).containsExactly(full);
        assertThat(heardFirst).containsExactly(false);
    }

    @Test
    void aDeviceThatThrowsUncheckedFailsTheLogAndLeavesNobodyWaiting() {
        disk.hook = change -> {
            throw new IllegalStateException("a faulty device");
        };
        log.startWriter();
        staged.append(log, 10);
        assertThatThrownBy(log.syncAsync()::join)
                .cause()
                .isInstanceOf(IOException.class)
                .hasMessageContaining("a faulty device");
        assertThatThrownBy(log::close).isInstanceOf(IOException.class);
        assertThat(failures).hasSize(1);
    }

    @Test
    void anEntryAfterCloseIsNeverAcknowledged() throws IOException {
        staged.append(log, 10);
        CompletableFuture<Void> synced = log.syncAsync();
        log.close();
        log.close();
        log.sync();
        assertThat(synced).isCompleted();

        new Transcript().append(log, 10);
        assertThatThrownBy(log::sync).hasMessageContaining("closed");
        assertThat(log.syncAsync()).isCompletedExceptionally();
        assertThat(Transcript.replay(disk, 0)).isEqualTo(staged.lines);
        assertThat(failures).isEmpty();
    }

    @Test
    void anInterruptIsLeftPending() throws IOException {
        log.startWriter();
        staged.append(log, 10);
        Thread.currentThread().interrupt();
        log.sync();
        log.close();
        assertThat(Thread.interrupted()).isTrue();
        assertThat(Transcript.replay(disk.afterWorstPowerLoss(), 0)).isEqualTo(staged.lines);
    }

    @ParameterizedTest(name = "seed {0}")
    @ValueSource(longs = {1, 2, 3, 4})
    void entriesFromManyThreadsAreWholeOrderedAndDurableWhenAcknowledged(long seed) throws Exception {
        log.startWriter();
        AtomicInteger tickets = new AtomicInteger();
        List<Future<?>> workers = new ArrayList<>();
        for (int thread = 0; thread < 4; thread++) {
            SplittableRandom random = new SplittableRandom(4 * seed + thread);
            int keyspace = thread;
            workers.add(inThread(() -> work(keyspace, random, tickets)));
        }
        for (Future<?> worker : workers) {
            worker.get();
        }
        log.close();

        List<String> lines = Transcript.replay(disk, 0);
        assertThat(lines.stream().filter(line -> line.startsWith("[clear")).toList())
                .isEqualTo(IntStream.range(0, tickets.get())
                        .mapToObj(ticket -> "[clear, " + ticket + "]")
                        .toList());
        for (int thread = 0; thread < 4; thread++) {
            String mine = "[swap, " + thread + ", ";
            List<Integer> places = IntStream.range(0, lines.size())
                    .filter(at -> lines.get(at).startsWith(mine))
                    .boxed()
                    .toList();
            assertThat(places).hasSize(3000);
            for (int entry = 0; entry < places.size(); entry++) {
                assertThat(lines.get(places.get(entry))).isEqualTo(mine + entry + "]");
                assertThat(lines.get(places.get(entry) + 1)).startsWith("[define, " + thread + ", " + entry + ":");
            }
        }
    }

    /** Tickets are taken under a lock, as a key's changes are made. */
    private void work(int keyspace, SplittableRandom random, AtomicInteger tickets) throws IOException {
        Effects effects = new Effects();
        for (int entry = 0; entry < 3000; entry++) {
            effects.swap(keyspace, entry);
            effects.define(keyspace, entry + ":" + "x".repeat(random.nextInt(random.nextInt(50) == 0 ? 2000 : 20)));
            log.append(effects, 1);
            int action = random.nextInt(1000);
            if (action < 300) {
                synchronized (tickets) {
                    effects.clear(tickets.getAndIncrement());
                    log.append(effects, 1);
                }
            } else if (action < 303) {
                log.roll();
            } else if (action < 306) {
                if (random.nextBoolean()) {
                    log.sync();
                } else {
                    log.syncAsync().join();
                }
                assertThat(Transcript.replay(disk.afterWorstPowerLoss(), 0))
                        .contains("[swap, " + keyspace + ", " + entry + "]");
            } else if (log.isBehind()) {
                log.awaitRoom();
            }
        }
    }

    private interface Step {
        void run() throws IOException;
    }

    private Future<?> inThread(Step step) {
        return threads.submit(() -> {
            step.run();
            return null;
        });
    }

    private static void await(Callable<Boolean> condition) throws Exception {
        while (!condition.call()) {
            Thread.sleep(5);
        }
    }
}
