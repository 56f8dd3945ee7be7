package dev.pyrope.net;

import java.util.concurrent.Executor;
import java.util.concurrent.LinkedTransferQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * A pool for tasks that mostly wait. A task goes to an idle thread, or else to a new one, and queues only when there are
 * {@value #MOST_THREADS}. So it is not stuck behind a slow one, and a quiet server has few threads.
 */
public final class Workers implements Executor {
    private static final int MOST_THREADS = 64;
    private static final long IDLE_SECONDS = 60;

    /** Refuses a task that no thread is waiting for, which makes the pool start another. */
    private static final class Handover extends LinkedTransferQueue<Runnable> {
        private static final long serialVersionUID = 1;

        @Override
        public boolean offer(Runnable task) {
            return tryTransfer(task);
        }
    }

    private final AtomicInteger started = new AtomicInteger();
    private final Handover queue = new Handover();

    /** One thread always stays, so that a task which is queued as the others time out is not stranded. */
    private final ThreadPoolExecutor pool = new ThreadPoolExecutor(
            1, MOST_THREADS, IDLE_SECONDS, TimeUnit.SECONDS, queue, this::newThread, (task, full) -> queue.put(task));

    @Override
    public void execute(Runnable task) {
        pool.execute(task);
    }

    /** Waits for the tasks given so far. Later ones may never run. */
    public void close() {
        pool.shutdown();
        boolean interrupted = false;
        while (!pool.isTerminated()) {
            try {
                pool.awaitTermination(IDLE_SECONDS, TimeUnit.SECONDS);
            } catch (InterruptedException interruption) {
                interrupted = true;
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    private Thread newThread(Runnable task) {
        Thread thread = new Thread(task, "pyrope-worker-" + started.incrementAndGet());
        thread.setDaemon(true);
        return thread;
    }
}
