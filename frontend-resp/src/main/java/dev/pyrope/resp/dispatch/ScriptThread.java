package dev.pyrope.resp.dispatch;

import dev.pyrope.StoreSession;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * The one thread that runs all commands of {@link Scope#SCRIPT}, so that a runaway script holds no event loop. It
 * starts with the first, and keeps its session.
 *
 * <p>Waking a thread costs more than a short script. So loops queue the jobs of all their ready connections before they
 * {@link #wake} it, and it keeps finished jobs until it runs dry or has worked for a <em>stint</em>. Then it also lets
 * in the connections that its scripts have shut out. A timer does all that while one script runs long.
 */
final class ScriptThread {
    /** Scripts recurse in native code, where an overflow would end the process. */
    private static final long STACK_BYTES = 16 << 20;

    private static final long STINT_NANOS = TimeUnit.MILLISECONDS.toNanos(1);
    private static final int TICK_MILLIS = 5;

    /** How long a script may go on once the server closes, unless it is busy by then. */
    private static final long CLOSING_NANOS = TimeUnit.SECONDS.toNanos(5);

    /** How many ticks a halted script has to end. Inside one call of native code it notices nothing. */
    private static final int HALTING_TICKS = 200;

    private final Executor timer = CompletableFuture.delayedExecutor(TICK_MILLIS, TimeUnit.MILLISECONDS, Runnable::run);
    private final Instance instance;
    private final Lobby lobby = new Lobby();
    private final Queue<ScriptJob> queued = new ConcurrentLinkedQueue<>();
    private final Queue<ScriptJob> finished = new ConcurrentLinkedQueue<>();
    private final AtomicBoolean isTimed = new AtomicBoolean();
    private final AtomicBoolean isAwake = new AtomicBoolean();
    private volatile @Nullable Thread thread;
    private volatile boolean isClosed;

    ScriptThread(Instance instance) {
        this.instance = instance;
    }

    Lobby lobby() {
        return lobby;
    }

    /** If so, the thread will take the jobs that are queued, and call those in the lobby, before it sleeps. */
    boolean isAwake() {
        return isAwake.get();
    }

    /** Unless the thread {@link #isAwake} afterwards, {@link #wake} must follow. */
    void submit(ScriptJob job) {
        queued.add(job);
    }

    void wake() {
        if (!queued.isEmpty() && !isAwake.get() && isAwake.compareAndSet(false, true)) {
            Thread started = thread;
            LockSupport.unpark(started != null ? started : start());
        }
    }

    /** Drops the jobs that have not begun, and returns whether the thread has ended. The loops have been closed. */
    boolean tryClose() {
        isClosed = true;
        Thread started = thread;
        long since = System.nanoTime();
        boolean interrupted = false;
        for (int ticks = 0; started != null && started.isAlive() && ticks < HALTING_TICKS; ) {
            if (instance.scripts().refusal() != null || System.nanoTime() - since > CLOSING_NANOS) {
                instance.scripts().halt();
                ticks += instance.scripts().running() == null ? 0 : 1;
            }
            LockSupport.unpark(started);
            try {
                started.join(TICK_MILLIS);
            } catch (InterruptedException interruption) {
                interrupted = true;
            }
        }
        deliver(queued);
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
        return started == null || !started.isAlive();
    }

    private synchronized Thread start() {
        Thread started = thread;
        if (started == null) {
            started = new Thread(null, this::serve, "pyrope-scripts", STACK_BYTES);
            started.setDaemon(true);
            thread = started;
            started.start();
        }
        return started;
    }

    private void serve() {
        try (StoreSession session = instance.store().openSession()) {
            Call call = new Call(instance, session, false);
            while (!isClosed) {
                startTimer();
                work(call);
                sleep();
            }
            call.close();
        }
    }

    private void work(Call call) {
        long stintStart = System.nanoTime();
        for (ScriptJob job; !isClosed && (job = queued.poll()) != null; ) {
            while (!job.isOver() && !isClosed) {
                job.step(call);
                if (job.isOver()) {
                    finished.add(job);
                }
                if (System.nanoTime() - stintStart > STINT_NANOS) {
                    takeBreak();
                    stintStart = System.nanoTime();
                }
            }
        }
        deliver(finished);
    }

    private void takeBreak() {
        deliver(finished);
        try {
            lobby.serveAll();
        } catch (InterruptedException interruption) {
            lobby.callAll(); // only a script's own code can interrupt this thread, which must go on serving
        }
    }

    /** Whoever queues a job or enters the lobby looks at the flag afterwards, so one of the two sees the other. */
    private void sleep() {
        isAwake.set(false);
        if (!lobby.isEmpty()) {
            takeBreak();
        }
        wake();
        while (!isAwake.get() && !isClosed) {
            LockSupport.park(this);
        }
    }

    private void startTimer() {
        if (!isTimed.get() && isTimed.compareAndSet(false, true)) {
            timer.execute(this::tick);
        }
    }

    private void tick() {
        deliver(finished);
        if (instance.scripts().refusal() != null) { // their loops will tell them so
            deliver(queued);
            lobby.callAll();
        }
        isTimed.set(false);
        if (isAwake.get() && !isClosed) {
            startTimer();
        }
    }

    private static void deliver(Queue<ScriptJob> jobs) {
        for (ScriptJob job; (job = jobs.poll()) != null; ) {
            job.deliver();
        }
    }
}
