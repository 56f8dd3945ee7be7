package dev.pyrope.device;

import java.io.IOException;
import java.lang.System.Logger.Level;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * The syncs that the tiers beyond the commit tier have yet to repeat, and the thread that repeats them.
 *
 * <p>They are repeated in order, so those tiers on their own hold what a crash at some earlier time would have left. A
 * step holds no bytes, and syncs of one segment in a row are one step, so a backlog is small however far it lags. A step
 * that fails is tried again each second, and at once when someone waits for it.
 */
final class Backlog {
    static final int MOST_STEPS = 10_000;

    private static final System.Logger LOG = System.getLogger(Backlog.class.getName());

    enum Kind {
        SYNCED,
        CLOSED,
        /** The appender failed, so the copies stay marked until the tiers are next opened. */
        ABANDONED
    }

    record Step(TieredSegment segment, long length, Kind kind) {}

    private final Segments.Action<Step> performer;
    private final ReentrantLock lock = new ReentrantLock();
    private final Condition work = lock.newCondition();
    private final Condition progress = lock.newCondition();

    /** The first may be under way, and leaves when it is done. */
    private final Deque<Step> steps = new ArrayDeque<>();

    private long done;
    private long attemptsBegun;
    private long lastFailedAttempt;
    private @Nullable Throwable failure;
    private @Nullable Future<?> thread;
    private boolean stopped;

    Backlog(Segments.Action<Step> performer) {
        this.performer = performer;
    }

    /** Waits while the backlog is full. */
    void add(Step step) throws IOException {
        lock.lock();
        try {
            if (steps.size() > 1 && steps.getLast().segment() == step.segment() && step.kind() != Kind.ABANDONED) {
                steps.removeLast();
            }
            steps.addLast(step);
            if (thread == null && !stopped) {
                thread = Background.start("pyrope-tiers", this::run);
            } else if (steps.size() == 1) {
                work.signal();
            }
            awaitDone(done + steps.size() - MOST_STEPS);
        } finally {
            lock.unlock();
        }
    }

    /** Waits for the next step, and tells whether there was one. */
    boolean awaitOne() throws IOException {
        return await(1);
    }

    /** Waits for the steps added so far. */
    void awaitAll() throws IOException {
        await(Integer.MAX_VALUE);
    }

    /** Returns once no step is under way and none will be. */
    void stop() throws IOException {
        Future<?> running;
        lock.lock();
        try {
            stopped = true;
            running = thread;
            work.signal();
            progress.signalAll();
        } finally {
            lock.unlock();
        }
        if (running != null) {
            Background.await(running);
        }
    }

    private boolean await(int most) throws IOException {
        lock.lock();
        try {
            int count = Math.min(most, steps.size());
            awaitDone(done + count);
            return count > 0;
        } finally {
            lock.unlock();
        }
    }

    /** Fails only for an attempt that began after this call, since the tier may have come back. */
    private void awaitDone(long target) throws IOException {
        long earlierAttempts = attemptsBegun;
        while (done < target) {
            if (stopped) {
                throw Segments.closed("The tiered device");
            }
            if (failure != null && lastFailedAttempt > earlierAttempts) {
                throw new IOException("A far tier can't catch up: " + failure.getMessage(), failure);
            }
            work.signal();
            progress.awaitUninterruptibly();
        }
    }

    private @Nullable Void run() {
        for (Step step = next(); step != null; step = next()) {
            try {
                performer.apply(step);
                finish(null);
            } catch (IOException | RuntimeException | Error e) {
                finish(e);
            }
        }
        return null;
    }

    private @Nullable Step next() {
        lock.lock();
        try {
            while (steps.isEmpty() && !stopped) {
                work.awaitUninterruptibly();
            }
            attemptsBegun++;
            return stopped ? null : steps.getFirst();
        } finally {
            lock.unlock();
        }
    }

    @SuppressWarnings("WaitNotInLoop") // Waking early only hastens the next attempt.
    private void finish(@Nullable Throwable outcome) {
        lock.lock();
        try {
            if (outcome != null && failure == null) {
                LOG.log(Level.WARNING, "A far tier can''t catch up, and will be tried again: {0}", outcome.toString());
            }
            failure = outcome;
            progress.signalAll();
            if (outcome == null) {
                steps.removeFirst();
                done++;
            } else {
                lastFailedAttempt = attemptsBegun;
                if (!stopped) {
                    work.await(1, TimeUnit.SECONDS);
                }
            }
        } catch (InterruptedException e) {
            // Only stop() ends this thread.
        } finally {
            lock.unlock();
        }
    }
}
