package dev.pyrope.internal.oplog;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Group commit. Whoever needs the device and finds it free takes a turn at the {@link Drain}, for everybody's entries.
 * The others wait until that turn has served them, or until they can take the next. The first failure is final.
 */
final class Committer {
    private static final CompletableFuture<Void> DONE = CompletableFuture.completedFuture(null);

    private final Backlog backlog;
    private final Drain drain;
    private final Consumer<IOException> onFailure;
    private final Object failing = new Object();

    /** Guards {@link #taken} and {@link #waiters}. Never held for I/O, nor while a future completes. */
    private final ReentrantLock lock = new ReentrantLock();

    private final Condition turnEnded = lock.newCondition();
    private final ArrayDeque<Waiter> waiters = new ArrayDeque<>();
    private boolean taken;
    private volatile boolean hasWaiters;
    private volatile long written;
    private volatile long durable;
    private volatile @Nullable IOException failure;

    private record Waiter(long position, CompletableFuture<Void> future) {}

    Committer(Backlog backlog, Drain drain, Consumer<IOException> onFailure) {
        this.backlog = backlog;
        this.drain = drain;
        this.onFailure = onFailure;
        written = backlog.tail();
        durable = written;
    }

    boolean hasUnwritten() {
        return backlog.tail() > written;
    }

    boolean hasUnsynced() {
        return backlog.tail() > durable;
    }

    boolean hasWaiters() {
        return hasWaiters;
    }

    boolean hasFailed() {
        return failure != null;
    }

    void write() throws IOException {
        long target = backlog.tail();
        serve(() -> written >= target, false);
    }

    void writeUntilRoom() throws IOException {
        serve(() -> !backlog.isBehind(), false);
    }

    /** Like {@link #write}, and also ends a segment that was rolled when it had nothing left to write. */
    void writeAndRoll() throws IOException {
        serve(() -> false, false);
    }

    void sync() throws IOException {
        long target = backlog.tail();
        if (durable < target) {
            serve(() -> durable >= target, true);
        }
        throwIfAny(refusal());
    }

    /** A future that the next sync completes, if one is needed. */
    CompletableFuture<Void> whenSynced() {
        if (!hasUnsynced() && refusal() == null) {
            return DONE;
        }
        lock.lock();
        try {
            IOException refusal = refusal();
            if (refusal != null) {
                return CompletableFuture.failedFuture(refusal);
            }
            long target = backlog.tail();
            if (durable >= target) {
                return DONE;
            }
            Waiter waiter = new Waiter(target, new CompletableFuture<>());
            waiters.add(waiter);
            hasWaiters = true;
            return waiter.future;
        } finally {
            lock.unlock();
        }
    }

    /** Syncs the backlog, which must be stopped, and lets go of the device even if that fails. */
    void close() throws IOException {
        takeTurn(() -> false);
        try {
            work(true);
            drain.close();
        } catch (IOException | RuntimeException e) {
            fail(e);
        } finally {
            endTurn();
        }
        throwIfAny(failure);
    }

    void fail(Throwable cause) {
        synchronized (failing) {
            if (failure != null) {
                return;
            }
            IOException first = cause instanceof IOException e
                    ? e
                    : new IOException("Can't write the operation log: " + cause, cause);
            try {
                onFailure.accept(first);
            } catch (RuntimeException e) {
                first.addSuppressed(e);
            } finally {
                // In this order, so that whoever has an entry ignored also sees the failure.
                failure = first;
                backlog.stop();
            }
        }
        settleWaiters();
    }

    private void serve(BooleanSupplier isServed, boolean sync) throws IOException {
        if (takeTurn(() -> hasFailed() || isServed.getAsBoolean())) {
            try {
                work(sync);
            } finally {
                endTurn();
            }
        }
        throwIfAny(failure);
    }

    private void work(boolean sync) {
        if (hasFailed()) {
            return;
        }
        try {
            written = drain.write();
            if (sync) {
                drain.sync();
                durable = written;
            }
        } catch (IOException | RuntimeException e) {
            fail(e);
        } catch (Error e) {
            fail(e);
            throw e;
        }
    }

    /** Returns false as soon as no turn is needed. */
    private boolean takeTurn(BooleanSupplier isNeedless) {
        lock.lock();
        try {
            while (!isNeedless.getAsBoolean()) {
                if (!taken) {
                    taken = true;
                    return true;
                }
                turnEnded.awaitUninterruptibly();
            }
            return false;
        } finally {
            lock.unlock();
        }
    }

    private void endTurn() {
        lock.lock();
        try {
            taken = false;
            turnEnded.signalAll();
        } finally {
            lock.unlock();
        }
        settleWaiters();
    }

    private void settleWaiters() {
        List<Waiter> settled = new ArrayList<>();
        IOException failed;
        lock.lock();
        try {
            failed = failure;
            while (!waiters.isEmpty() && (failed != null || waiters.getFirst().position <= durable)) {
                settled.add(waiters.removeFirst());
            }
            hasWaiters = !waiters.isEmpty();
        } finally {
            lock.unlock();
        }
        for (Waiter waiter : settled) {
            if (failed == null) {
                waiter.future.complete(null);
            } else {
                waiter.future.completeExceptionally(failed);
            }
        }
    }

    /** Why no sync can cover all that was appended, if so. */
    private @Nullable IOException refusal() {
        boolean hasIgnored = backlog.hasIgnored();
        IOException failed = failure;
        return failed == null && hasIgnored ? new IOException("The operation log was closed before a write") : failed;
    }

    /** Each thread gets an exception of its own, with its own stack, to which it may add. */
    private static void throwIfAny(@Nullable IOException cause) throws IOException {
        if (cause != null) {
            throw new IOException(cause.getMessage(), cause);
        }
    }
}
