package dev.pyrope.resp.storage;

import dev.pyrope.Durability;
import dev.pyrope.Store;
import dev.pyrope.StoreStats;
import dev.pyrope.resp.StorageSettings;
import java.lang.System.Logger.Level;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Takes the checkpoints that commands and the save rules ask for, and changes the store's durability. One thread does
 * all that, in order. Safe from any thread, and only {@link #close} waits.
 */
public final class Persistence implements AutoCloseable {
    /** What is saved as the server stops. */
    public enum Ending {
        /** What the durability mode promises. */
        USUAL,

        /** A checkpoint, in any mode. */
        SAVE,

        /** Only what the operation log, if it is on, has. */
        NO_SAVE
    }

    private static final System.Logger LOG = System.getLogger(Persistence.class.getName());
    private static final long RULES_PERIOD_MILLIS = 500;

    /** How long the rules rest after a checkpoint that failed. */
    private static final Duration RETRY_DELAY = Duration.ofSeconds(5);

    private final Store store;
    private final Series saves = new Series();
    private final Series rewrites = new Series();
    private final ScheduledThreadPoolExecutor thread = new ScheduledThreadPoolExecutor(1, task -> {
        Thread saver = new Thread(task, "pyrope-saver");
        saver.setDaemon(true);
        return saver;
    });

    private volatile StorageSettings settings;
    private volatile Ending ending = Ending.USUAL;

    /** Used by the thread alone. */
    private Instant failedAt = Instant.EPOCH;

    // Guarded by this.
    private Instant savedAt = Instant.now();
    private boolean savingInBackground;

    /** The checkpoint that has yet to start. Guarded by this. */
    private @Nullable CompletableFuture<Void> next;

    /** The store already has these settings. */
    @SuppressWarnings("FutureReturnValueIgnored") // The task ends with its executor.
    public Persistence(Store store, StorageSettings settings) {
        this.store = store;
        this.settings = settings;
        thread.scheduleWithFixedDelay(
                this::applyRules, RULES_PERIOD_MILLIS, RULES_PERIOD_MILLIS, TimeUnit.MILLISECONDS);
    }

    public Series saves() {
        return saves;
    }

    public Series rewrites() {
        return rewrites;
    }

    public boolean hasSaveRules() {
        return !settings.saveRules().isEmpty();
    }

    /**
     * When the last checkpoint was taken, or, as in Redis, when the server started if that is later. Clients poll this to
     * learn that BGSAVE has ended, so the store's own checkpoints don't count meanwhile.
     */
    public synchronized Instant lastSave() {
        if (!saves.isUnderWay()) {
            savedAt = store.stats().lastCheckpoint().filter(savedAt::isBefore).orElse(savedAt);
        }
        return savedAt;
    }

    /** Takes a checkpoint of all that precedes the call. */
    public synchronized CompletableFuture<Void> save() {
        return checkpoint(saves, false);
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The series and the log have the outcome.
    public synchronized void saveInBackground() {
        savingInBackground = true;
        checkpoint(saves, true);
    }

    /** Whether {@link #saveInBackground} has yet to finish. */
    public synchronized boolean isSavingInBackground() {
        return savingInBackground;
    }

    /** Shortens the operation log, which a checkpoint does. */
    @SuppressWarnings("FutureReturnValueIgnored") // The series and the log have the outcome.
    public synchronized void rewriteInBackground() {
        checkpoint(rewrites, false);
    }

    /** Changes the limit and the rules at once. The future completes when the new durability's promise holds. */
    public synchronized CompletableFuture<Void> follow(StorageSettings wanted) {
        StorageSettings old = settings;
        settings = wanted;
        if (wanted.dataLimit() != old.dataLimit() || wanted.eviction() != old.eviction()) {
            store.setDataLimit(wanted.dataLimit(), wanted.eviction());
        }
        if (wanted.durability() == old.durability() && wanted.durability() == store.durability()) {
            return CompletableFuture.completedFuture(null);
        }
        return CompletableFuture.runAsync(() -> store.setDurability(wanted.durability()), thread);
    }

    public void endWith(Ending ending) {
        this.ending = ending;
    }

    /** Waits for what was asked for, and readies the store to be closed. */
    @Override
    public void close() {
        CompletableFuture<Void> idle;
        synchronized (this) { // so that the rules queue nothing behind it
            idle = CompletableFuture.runAsync(() -> {}, thread);
            thread.shutdown();
        }
        idle.join();
        if (ending == Ending.SAVE && store.durability() == Durability.NONE) {
            store.checkpoint(); // other clients may have written since SHUTDOWN's own
        } else if (ending == Ending.NO_SAVE) {
            if (hasLog()) {
                store.sync();
            }
            store.setDurability(Durability.NONE);
        }
    }

    private boolean hasLog() {
        return store.durability() == Durability.BACKGROUND_SYNC || store.durability() == Durability.ALWAYS_SYNC;
    }

    /** All who ask before a checkpoint starts share it. */
    private CompletableFuture<Void> checkpoint(Series series, boolean isBackgroundSave) {
        if (next == null) {
            next = CompletableFuture.runAsync(this::takeCheckpoint, thread);
        }
        series.begin();
        return next.whenComplete((done, failure) -> end(series, isBackgroundSave, failure != null));
    }

    private synchronized void end(Series series, boolean isBackgroundSave, boolean failed) {
        savingInBackground &= !isBackgroundSave;
        series.end(failed);
        if (!failed && !saves.isUnderWay()) {
            savedAt = Instant.now();
        }
    }

    private void takeCheckpoint() {
        synchronized (this) {
            next = null;
        }
        try {
            store.checkpoint();
        } catch (RuntimeException failure) {
            failedAt = Instant.now();
            LOG.log(Level.WARNING, () -> "The checkpoint failed: " + failure.getMessage());
            throw failure;
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The series and the log have the outcome.
    private void applyRules() {
        Instant now = Instant.now();
        if (!hasSaveRules() || saves.isUnderWay() || now.isBefore(failedAt.plus(RETRY_DELAY))) {
            return;
        }
        StoreStats stats = store.stats();
        long changes = stats.failure().isEmpty() || !hasLog() ? stats.unsavedChanges() : 0;
        long seconds = Duration.between(lastSave(), now).toSeconds();
        for (StorageSettings.SaveRule rule : settings.saveRules()) {
            if (changes >= Math.max(1, rule.changes()) && seconds >= rule.seconds()) {
                save();
                return;
            }
        }
    }
}
