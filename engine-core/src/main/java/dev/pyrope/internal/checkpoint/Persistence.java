package dev.pyrope.internal.checkpoint;

import dev.pyrope.Durability;
import dev.pyrope.StorageException;
import dev.pyrope.device.Device;
import dev.pyrope.internal.epoch.Progress;
import dev.pyrope.internal.oplog.OperationLog;
import dev.pyrope.internal.write.Engine;
import dev.pyrope.internal.write.Journal;
import java.io.IOException;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.ReentrantLock;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * A store's durability mode, and what follows from it: the operation log, and when checkpoints are taken. Its lock is
 * taken before the gate, never inside it.
 */
public final class Persistence {
    private static final CompletableFuture<Void> DONE = CompletableFuture.completedFuture(null);
    private static final int LARGEST_LOG_BUFFER = 4 << 20;

    private final Engine engine;
    private final Journal journal;
    private final Checkpointer checkpointer;
    private final Schedule schedule;
    private final RandomGenerator random;
    private final ReentrantLock turn = new ReentrantLock(true);

    /** Completed by the next checkpoint that starts. */
    private final AtomicReference<@Nullable CompletableFuture<Void>> requested = new AtomicReference<>();

    // Written under the lock.
    private volatile Durability mode = Durability.NONE;
    private volatile boolean isClosed;
    private boolean hasThreads;

    /** The operation log, once a checkpoint names it, so that to sync it is enough. */
    private volatile @Nullable OperationLog log;

    private long logId;

    /** The bytes of the operation log that recovery replayed, until a checkpoint drops them. */
    private volatile long replayedBytes;

    public Persistence(Engine engine, Checkpointer checkpointer, Duration interval, RandomGenerator random) {
        this.engine = engine;
        this.checkpointer = checkpointer;
        this.random = random;
        journal = engine.journal();
        schedule = new Schedule(engine, interval);
    }

    /** Enters the first mode. The store is as the kept checkpoint and its operation log, up to a position, describe it. */
    public void open(Durability first, boolean defersWrites, long position) throws IOException {
        if (first != Durability.NONE || !defersWrites) {
            checkpointer.start(newLogId());
        }
        Checkpoint kept = checkpointer.kept();
        if (kept != null) {
            replayedBytes = position - kept.operations().position();
            if (logs(first)) {
                log = startLog(kept.operations().id(), position);
            }
        }
        enter(first);
    }

    /** Until now, whoever waits for the operation log has written it. */
    public void startThreads() {
        hasThreads = true;
        if (log != null) {
            log.startWriter();
        }
    }

    public Durability mode() {
        return mode;
    }

    public long operationLogBytes() {
        OperationLog current = log;
        Checkpoint kept = checkpointer.kept();
        return current == null || kept == null
                ? replayedBytes
                : Math.max(0, current.tail() - kept.operations().position());
    }

    public void setMode(Durability next) {
        inTurn(() -> {
            if (next != Durability.NONE) {
                startDevice();
            }
            if (logs(next) && log == null) {
                journal.checkWritable();
                OperationLog started = startLog(newLogId(), 0);
                checkpoint();
                log = started;
            } else if (!logs(next) && journal.log() != null) {
                journal.setSyncsAlways(false);
                replayedBytes = operationLogBytes();
                stopLog();
            }
            enter(next);
            if (next == Durability.ALWAYS_SYNC) {
                journal.sync();
            }
        });
    }

    public void sync() {
        OperationLog current = log;
        if (current != null) {
            journal.sync(current);
        }
        if (!isStill(current)) {
            inTurn(this::syncInTurn);
        }
    }

    public CompletableFuture<Void> syncAsync() {
        OperationLog current = log;
        try {
            journal.checkWhole();
        } catch (StorageException e) {
            return CompletableFuture.failedFuture(e);
        }
        CompletableFuture<Void> synced = current == null ? DONE : current.syncAsync();
        if (isStill(current)) {
            return synced.isDone() && !synced.isCompletedExceptionally() ? DONE : synced.exceptionally(this::refuse);
        }
        return checkpointer.unsavedChanges() == 0 ? DONE : requestSync();
    }

    public void takeCheckpoint() {
        inTurn(this::checkpoint);
    }

    /** The target must be empty. */
    public void backUp(Device target, boolean compresses) throws IOException {
        turn.lock();
        try {
            checkOpen();
            checkpointer.backUp(target, compresses, newLogId());
        } finally {
            turn.unlock();
        }
    }

    /** Takes a checkpoint if one is asked for or due, or else deletes what is dead. */
    public Progress doWork() {
        if (!turn.tryLock()) {
            return Progress.IDLE;
        }
        try {
            return isClosed ? Progress.IDLE : workInTurn();
        } finally {
            turn.unlock();
        }
    }

    /** Hands the operation log's entries to the device and syncs it, as its own thread would. */
    public void syncLog() {
        OperationLog current = log;
        if (current != null && journal.failure() == null) {
            journal.sync(current);
        }
    }

    /** Runs the closing of the store, which calls {@link #saveAndStop}, once no checkpoint or backup is under way. */
    public void close(Runnable closing) {
        turn.lock();
        try {
            closing.run();
        } finally {
            isClosed = true;
            turn.unlock();
            failRequest();
        }
    }

    /** Called once nobody is inside the store. */
    public void saveAndStop() {
        try {
            serveRequest();
            boolean hasLogged = operationLogBytes() > 0;
            stopLog();
            if (mode != Durability.NONE && (hasLogged || checkpointer.isOutdated())) {
                checkpoint();
            } else if (journal.failure() == null && checkpointer.kept() != null) {
                checkpointer.leftovers().deleteUnkept();
            }
        } finally {
            stopLog();
        }
    }

    private Progress workInTurn() {
        if (serveRequest()) {
            return Progress.WORKED;
        }
        Checkpoint kept = checkpointer.kept();
        if (kept == null || journal.failure() != null) {
            return Progress.IDLE;
        }
        if (schedule.isDue(mode, kept, checkpointer.unsavedChanges(), operationLogBytes())) {
            checkpoint();
            return Progress.WORKED;
        }
        return checkpointer.leftovers().doWork() ? Progress.WORKED : Progress.IDLE;
    }

    private CompletableFuture<Void> requestSync() {
        CompletableFuture<Void> request = requested.updateAndGet(old -> old != null ? old : new CompletableFuture<>());
        if (isClosed) {
            failRequest();
        }
        return Objects.requireNonNull(request).copy();
    }

    private boolean serveRequest() {
        CompletableFuture<Void> request = requested.getAndSet(null);
        if (request == null) {
            return false;
        }
        try {
            syncInTurn();
            request.complete(null);
        } catch (RuntimeException | OutOfMemoryError e) {
            request.completeExceptionally(e);
        }
        return true;
    }

    private void failRequest() {
        CompletableFuture<Void> request = requested.getAndSet(null);
        if (request != null) {
            request.completeExceptionally(new IllegalStateException("The store is closed"));
        }
    }

    private void syncInTurn() {
        if (log != null) {
            journal.sync();
        } else if (checkpointer.unsavedChanges() > 0) {
            checkpoint();
        }
    }

    /** Without a log, the checkpoint names one that does not exist yet, and that the next opening may begin. */
    private void checkpoint() {
        startDevice();
        if (!logs(mode) && journal.log() == null) {
            checkpointer.forgiveFailure();
        }
        checkpointer.take(journal.log() != null ? logId : newLogId());
        replayedBytes = 0;
    }

    private void startDevice() {
        try {
            checkpointer.start(newLogId());
        } catch (IOException e) {
            throw journal.unreadable(e);
        }
    }

    private OperationLog startLog(long id, long position) {
        int bufferSize = (int) Math.min(engine.budget().limit() / 32, LARGEST_LOG_BUFFER);
        OperationLog started = new OperationLog(engine.disk().device(), id, position, bufferSize, journal::fail);
        if (hasThreads) {
            started.startWriter();
        }
        logId = id;
        journal.logTo(started);
        return started;
    }

    private void stopLog() {
        OperationLog stopped = journal.log();
        log = null;
        journal.logTo(null);
        try {
            if (stopped != null) {
                stopped.close();
            }
        } catch (IOException e) {
            journal.fail(e); // a mode without a log reports that at its next checkpoint
        }
    }

    private void enter(Durability next) {
        journal.setSyncsAlways(next == Durability.ALWAYS_SYNC);
        mode = next;
    }

    /** Whether a log was in use throughout the caller's use of it. */
    @SuppressWarnings("ReferenceEquality")
    private boolean isStill(@Nullable OperationLog used) {
        return used != null && used == log;
    }

    private Void refuse(Throwable failure) {
        journal.checkWritable();
        throw new StorageException("The operation log was stopped before it was synced", new IOException(failure));
    }

    /** Random, because the checksums of the log's frames cover it, so that no value can pass for a frame. */
    private long newLogId() {
        return random.nextLong() >>> 1;
    }

    private void inTurn(Runnable action) {
        turn.lock();
        try {
            checkOpen();
            action.run();
        } finally {
            turn.unlock();
        }
    }

    private void checkOpen() {
        if (isClosed) {
            throw new IllegalStateException("The store is closed");
        }
    }

    private static boolean logs(Durability mode) {
        return mode == Durability.BACKGROUND_SYNC || mode == Durability.ALWAYS_SYNC;
    }
}
