package dev.pyrope.internal.write;

import dev.pyrope.StorageException;
import dev.pyrope.internal.epoch.Epochs;
import dev.pyrope.internal.oplog.Effects;
import dev.pyrope.internal.oplog.OperationLog;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.nio.file.FileSystemException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/** Where every {@link Recorder} of a store sends its changes, and whether the store can still keep them. */
public final class Journal {
    private final boolean hasDevice;
    private final LongAdder changes = new LongAdder();
    private final Epochs transactions = new Epochs();
    private final List<byte[]> lateEffects = new ArrayList<>();
    private final AtomicReference<@Nullable IOException> failure = new AtomicReference<>();
    private volatile @Nullable OperationLog log;
    private volatile boolean syncsAlways;

    /** Whether a change was made that is not in the log, because the store had failed. */
    private volatile boolean hasGap;

    // Guarded by this.
    private boolean isCutSpoilt;
    private boolean hasFailedForGood;

    public Journal(boolean hasDevice) {
        this.hasDevice = hasDevice;
    }

    public @Nullable OperationLog log() {
        return log;
    }

    public void logTo(@Nullable OperationLog log) {
        this.log = log;
    }

    /** Whether operations {@link #sync} before they return. */
    public boolean syncsAlways() {
        return syncsAlways;
    }

    public void setSyncsAlways(boolean syncsAlways) {
        this.syncsAlways = syncsAlways;
    }

    /** The changes since the store was opened, those that recovery made again among them. */
    public long changes() {
        return changes.sum();
    }

    /** A transaction that may write is in one of these epochs from when it has its locks until it has been logged. */
    public Epochs transactions() {
        return transactions;
    }

    /** What transactions that began before the last cut changed after it, or null if that was too much. They must have ended. */
    public synchronized @Nullable List<byte[]> takeLateEffects() {
        List<byte[]> taken = isCutSpoilt ? null : List.copyOf(lateEffects);
        lateEffects.clear();
        isCutSpoilt = false;
        return taken;
    }

    /** Logs a new name. A checkpoint may or may not have it, so it counts as later than any that could. */
    public void define(int number, String name, long version) {
        if (log != null) {
            Effects effects = new Effects();
            effects.define(number, name);
            append(effects, version + 1);
        }
    }

    /** Waits until all that was logged is durable. */
    public void sync() {
        OperationLog current = log;
        if (current != null) {
            sync(current);
        }
    }

    /** Like {@link #sync()}. If the log is stopped meanwhile, this may return before that. */
    public void sync(OperationLog current) {
        checkWhole();
        try {
            current.sync();
        } catch (IOException e) {
            checkWritable();
        }
    }

    /** Whether writers should {@link #awaitLog} before they go on. */
    public boolean isLogBehind() {
        OperationLog current = log;
        return current != null && current.isBehind();
    }

    public void awaitLog() {
        OperationLog current = log;
        try {
            if (current != null) {
                current.awaitRoom();
            }
        } catch (IOException e) {
            checkWritable(); // or the log has been stopped
        }
    }

    public @Nullable IOException failure() {
        return failure.get();
    }

    public void checkWritable() {
        IOException cause = failure.get();
        if (cause != null) {
            throw refusal(cause);
        }
    }

    /** Throws if syncing the log would not make every change durable. */
    public void checkWhole() {
        if (hasGap) {
            checkWritable();
        }
    }

    /** Makes the store refuse writes from now on, and returns the refusal. */
    public StorageException fail(IOException cause) {
        if (failure.compareAndSet(null, cause)) {
            System.getLogger("dev.pyrope").log(Level.ERROR, refusal(cause).getMessage());
        }
        return refusal(cause);
    }

    /** A refusal has cut a transaction short, so what is in memory must never be saved. */
    public synchronized void failForGood(StorageException refusal) {
        hasFailedForGood = true;
        fail(new IOException(refusal.getMessage(), refusal));
    }

    /** Like {@link #failForGood}, though the device is sound. */
    synchronized void abandon(String reason) {
        hasFailedForGood = true;
        fail(new Abandonment(reason));
    }

    /** Takes writes again, unless the store has failed for good. No operation log may be in use. */
    public synchronized void forgive() {
        if (!hasFailedForGood) {
            failure.set(null);
            hasGap = false;
        }
    }

    /** The exception for a read that failed, which does the store no harm. */
    public StorageException unreadable(IOException cause) {
        return new StorageException(describe(cause), cause);
    }

    /** The message of an exception, with its kind if that is needed to make sense of it. */
    public static String describe(IOException cause) {
        return cause instanceof FileSystemException || cause.getMessage() == null
                ? cause.toString()
                : cause.getMessage();
    }

    void countChange() {
        if (hasDevice) {
            changes.increment();
        }
    }

    /** Nothing is logged after a failure: it may have cut a transaction short, and later changes may build on that. */
    void append(Effects effects, long version) {
        OperationLog current = log;
        if (current != null && failure.get() == null) {
            current.append(effects, version);
        } else {
            if (current != null) {
                hasGap = true;
            }
            effects.reset();
        }
    }

    synchronized void addLateEffects(byte[] effects) {
        lateEffects.add(effects);
    }

    synchronized void spoilCut() {
        isCutSpoilt = true;
    }

    /** A change has been made that can't be recorded, for lack of memory or because its object's type fails. */
    public void lose(Throwable cause) {
        String reason = cause instanceof OutOfMemoryError
                ? "There is no memory to log a change"
                : "A change to an object can't be logged: " + cause;
        fail(new IOException(reason, cause));
        hasGap = true;
    }

    private static StorageException refusal(IOException cause) {
        String because = cause instanceof Abandonment ? ". " : ", because its device failed: ";
        return new StorageException("The store refuses writes" + because + describe(cause), cause);
    }

    private static final class Abandonment extends IOException {
        private static final long serialVersionUID = 1;

        Abandonment(String reason) {
            super("A transaction was abandoned: " + reason);
        }
    }
}
