package dev.pyrope.simulation;

import static dev.pyrope.internal.store.StoreInternals.openWithoutThreads;
import static dev.pyrope.internal.store.StoreInternals.stepMemory;
import static dev.pyrope.internal.store.StoreInternals.stepStorage;
import static dev.pyrope.testing.Data.anyOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import dev.pyrope.Durability;
import dev.pyrope.Slice;
import dev.pyrope.StorageException;
import dev.pyrope.Store;
import dev.pyrope.StoreSession;
import dev.pyrope.WouldBlockException;
import dev.pyrope.internal.epoch.Progress;
import dev.pyrope.simulation.Saboteur.Fault;
import dev.pyrope.simulation.Workload.Change;
import dev.pyrope.testing.Add;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;

/** Uses an open store, and tells the history of each change and of each promise that the store makes. */
final class Application {
    private static final int MOST_STEPS_TO_REST = 100_000;

    private record Promise(CompletableFuture<Void> kept, int position) {}

    private final CrashRun run;
    private final SplittableRandom random;
    private final History history;
    private final Store store;
    private final StoreSession session;
    private final Saboteur saboteur;
    private final List<Promise> promises = new ArrayList<>();

    /** In a thousand steps. With none, the writers do all the work themselves. */
    private final int backgroundSteps;

    /** Whether the latest change threw, so that the store may hold any part of it until it is opened again. */
    private boolean isInDoubt;

    private String activity;

    Application(CrashRun run, Store store, Saboteur saboteur) {
        this.run = run;
        this.store = store;
        this.saboteur = saboteur;
        random = run.random;
        history = run.history;
        session = store.openSession();
        backgroundSteps = 100 * random.nextInt(4);
    }

    /** Does one thing, and returns what. */
    String step() {
        attempt(this::doAnything);
        promises.removeIf(this::settle);
        return activity;
    }

    void close() {
        boolean saves = store.durability() != Durability.NONE;
        attempt(() -> {
            store.close();
            acknowledgeIf(saves);
        });
    }

    /** After a failure, reads still give the right data or an error, and a sync is believed only if it returns. */
    void checkWritesAreRefused() {
        run.coverage.note("writes refused");
        session.select(store);
        Slice key = run.keys.get(0);
        List<Runnable> writes = List.of(
                () -> session.upsert(key, key),
                () -> session.modify(Slice.of("a new counter"), new Add(1)),
                () -> session.transaction().writes(key).run(() -> session.upsert(key, key)),
                () -> session.swap(State.keyspace(store, 1)),
                session::clear);
        for (Runnable write : writes) {
            assertThatExceptionOfType(StorageException.class)
                    .as("write %d after a failure", writes.indexOf(write))
                    .isThrownBy(write::run);
        }
        assertThat(store.stats().failure().orElse("no failure")).containsAnyOf("Input/output", "No space", "Too many");
        attempt(this::stepInBackground);
        attempt(this::sync);
        attempt(this::checkpoint);
        promises.removeIf(this::settle);
        if (!isInDoubt) {
            attempt(this::scan);
        }
    }

    /** Lets every expiry pass and deletes every other key. A count that was ever off is then not zero. */
    void checkCountsToTheLastKey() {
        run.clock.advance(Duration.ofHours(1));
        long lasting = history.latest().size(run.clock.millis());
        for (int round = 0; round < 20 && store.stats().keys() != lasting; round++) {
            run.clock.advance(Duration.ofMinutes(1));
            workUntilAtRest();
        }
        assertThat(store.stats().keys()).as("keys once all expiries are past").isEqualTo(lasting);
        for (int keyspace = 0; keyspace < State.KEYSPACES; keyspace++) {
            session.select(State.keyspace(store, keyspace));
            for (int key = 0; key < run.keys.count() && session.size() != 0; key++) {
                session.delete(run.keys.get(key));
            }
            assertThat(session.size()).isZero();
            assertThat(State.keyspace(store, keyspace).expiringSize()).isZero();
        }
        assertThat(store.stats().liveBytes()).as("live bytes of an empty store").isZero();
    }

    private void doAnything() {
        int choice = random.nextInt(1000);
        if (choice < 3) {
            checkpoint();
        } else if (choice < 10) {
            sync();
        } else if (choice < 17) {
            activity = "syncAsync";
            promises.add(new Promise(store.syncAsync(), history.position()));
        } else if (choice < 19) {
            changeMode();
        } else if (choice < 21) {
            waitForTheModesPromise();
        } else if (choice < 22 && random.nextInt(3) == 0) {
            scan();
        } else if (choice < 23 && random.nextInt(12) == 0) {
            backUp();
        } else if (choice < 45) {
            changeInABatch();
        } else if (choice < 90) {
            run.clock.advance(random.nextInt(1 << random.nextInt(11)));
        } else if (choice < 90 + backgroundSteps) {
            stepInBackground();
        } else if (saboteur.fault == Fault.FAILED_READ) { // which would rightly leave half of a transaction
            change(run.workload.nextSingle(history.latest(), run.clock.millis()));
        } else {
            change(run.workload.next(history.latest(), run.clock.millis()));
        }
    }

    private void change(Change change) {
        boolean isVisible = store.durability() == Durability.ALWAYS_SYNC
                && !history.latest()
                        .differences(change.result(), run.clock.millis())
                        .isEmpty();
        apply(change);
        acknowledgeIf(isVisible);
    }

    private void changeInABatch() {
        Change change = run.workload.nextSingle(history.latest(), run.clock.millis());
        try {
            activity = "a change";
            assertThat(session.tryBatch(() -> apply(change), () -> {})).isTrue();
        } catch (WouldBlockException e) {
            run.coverage.note("a batch that would block");
            change(change);
        }
    }

    private void apply(Change change) {
        activity = "a change";
        try {
            change.action().accept(store, session);
        } catch (StorageException e) {
            if (store.stats().failure().isPresent()) {
                isInDoubt = true;
                history.add(change.result());
            }
            throw e;
        } catch (WouldBlockException e) {
            throw e;
        } catch (AssertionError | RuntimeException e) {
            run.record(String.valueOf(change.description()));
            throw e;
        }
        history.add(change.result());
    }

    private void sync() {
        activity = "sync";
        store.sync();
        acknowledgeIf(true);
    }

    private void checkpoint() {
        activity = "checkpoint";
        store.checkpoint();
        acknowledgeIf(true);
    }

    private void changeMode() {
        activity = "a change of mode";
        Durability mode = anyOf(random, Durability.values());
        boolean startsLog = isLogged(mode) && !isLogged(store.durability());
        run.record("change to " + mode);
        store.setDurability(mode);
        acknowledgeIf(startsLog || mode == Durability.ALWAYS_SYNC);
    }

    /** The store may first notice a change when it next looks, and count its interval from there. */
    private void waitForTheModesPromise() {
        activity = "background work";
        Durability mode = store.durability();
        stepStorage(store);
        run.clock.advance(mode == Durability.CHECKPOINTS ? Setup.CHECKPOINT_INTERVAL.toMillis() + 1 : 1001);
        workUntilAtRest();
        boolean isPromised = mode == Durability.CHECKPOINTS || mode == Durability.BACKGROUND_SYNC;
        acknowledgeIf(isPromised && !saboteur.hasFailedACall());
    }

    private void scan() {
        activity = "a scan";
        history.checkIsLatest(State.scan(store, run.keys), run.clock.millis());
    }

    private void backUp() {
        activity = "backup";
        Path directory = run.backups.resolve(Long.toHexString(random.nextLong()));
        run.record("backup");
        store.backup(directory);
        Store.Builder builder = Setup.any(run.keys, random).builder().durability(Durability.NONE);
        try (Store copy = openWithoutThreads(builder.directory(directory).clock(run.clock), random.nextLong())) {
            history.checkIsLatest(State.scan(copy, run.keys), run.clock.millis());
        }
        run.coverage.note("a backup opened");
    }

    private void stepInBackground() {
        activity = "background work";
        if (random.nextInt(3) == 0) {
            stepMemory(store);
        } else {
            stepStorage(store);
        }
    }

    private void workUntilAtRest() {
        for (int steps = 0; stepStorage(store).or(stepMemory(store)) != Progress.IDLE; steps++) {
            if (steps == MOST_STEPS_TO_REST) {
                throw new AssertionError("The background work never comes to rest");
            }
        }
    }

    private boolean settle(Promise promise) {
        if (promise.kept.isCompletedExceptionally()) {
            assertThat(saboteur.hasFailedACall())
                    .as("a cause for a failed sync")
                    .isTrue();
        } else if (promise.kept.isDone() && saboteur.remains() == null) {
            history.acknowledge(promise.position);
        }
        return promise.kept.isDone();
    }

    /** What the store says after the instant of the crash reaches nobody. */
    private void acknowledgeIf(boolean isPromised) {
        if (isPromised && saboteur.remains() == null) {
            history.acknowledge(history.position() - (isInDoubt ? 1 : 0));
        }
    }

    private void attempt(Runnable action) {
        try {
            action.run();
        } catch (StorageException e) {
            saboteur.excuse(e);
        }
    }

    private static boolean isLogged(Durability mode) {
        return mode == Durability.BACKGROUND_SYNC || mode == Durability.ALWAYS_SYNC;
    }
}
