package dev.pyrope.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executors;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/** Work on a thread of its own, whose failure reaches the test. Waits here end at the suite's time limit. */
public final class Task<T> {
    public static final ThreadFactory PLATFORM = work -> {
        Thread thread = new Thread(work);
        thread.setDaemon(true);
        return thread;
    };

    private static final long POLL_NANOS = 200_000;
    private static final int POLLS_OF_A_SPINNING_THREAD = 200;

    private final CompletableFuture<T> result = new CompletableFuture<>();
    private final CompletableFuture<Void> started = new CompletableFuture<>();
    private final Thread thread;

    private Task(ThreadFactory threads, Callable<T> work) {
        thread = threads.newThread(() -> {
            started.complete(null);
            try {
                result.complete(work.call());
            } catch (Throwable e) {
                result.completeExceptionally(new CompletionException(e));
            }
        });
        thread.start();
    }

    public static <T> Task<T> call(Callable<T> work) {
        return new Task<>(PLATFORM, work);
    }

    public static Task<Object> run(Runnable work) {
        return call(Executors.callable(work));
    }

    /** Runs the work on that many threads at once, giving each its number, and waits for all. */
    public static void inParallel(int count, IntConsumer work) {
        inParallel(PLATFORM, count, work);
    }

    public static void inParallel(ThreadFactory threads, int count, IntConsumer work) {
        CompletableFuture<Void> go = new CompletableFuture<>();
        List<Task<Object>> tasks = IntStream.range(0, count)
                .mapToObj(number -> new Task<>(threads, Executors.callable(() -> {
                    go.join();
                    work.accept(number);
                })))
                .toList();
        go.complete(null);
        tasks.forEach(Task::awaitEnd);
        tasks.forEach(Task::join);
    }

    /** Virtual threads, or null on a JDK without them. */
    public static ThreadFactory virtualThreads() throws ReflectiveOperationException {
        if (Runtime.version().feature() < 21) {
            return null;
        }
        Object builder = Thread.class.getMethod("ofVirtual").invoke(null);
        return (ThreadFactory)
                Class.forName("java.lang.Thread$Builder").getMethod("factory").invoke(builder);
    }

    /** Waits for something that another thread, or the store's background work, will bring about. */
    public static void await(BooleanSupplier condition) {
        while (!condition.getAsBoolean()) {
            if (Thread.currentThread().isInterrupted()) {
                throw new AssertionError("The condition never came true");
            }
            LockSupport.parkNanos(POLL_NANOS);
        }
    }

    /** Widens a race. */
    @SuppressWarnings("ThreadPriorityCheck") // no result depends on it
    public static void letOthersRun() {
        Thread.yield();
    }

    /** Returns the work's result, or throws what it threw. */
    public T join() {
        try {
            return result.join();
        } catch (CompletionException e) {
            if (e.getCause() instanceof RuntimeException failure) {
                throw failure;
            }
            throw new AssertionError(e.getCause());
        }
    }

    public boolean isDone() {
        return result.isDone();
    }

    public void interrupt() {
        thread.interrupt();
    }

    /** Lets the work run until it parks, or has had ample chance to finish, and asserts that it has not finished. */
    public Task<T> assertWaiting() {
        started.join();
        for (int i = 0; i < POLLS_OF_A_SPINNING_THREAD && thread.getState() == Thread.State.RUNNABLE; i++) {
            LockSupport.parkNanos(POLL_NANOS);
        }
        if (isDone()) {
            join();
        }
        assertThat(isDone()).as("finished, when it should have waited").isFalse();
        return this;
    }

    private void awaitEnd() {
        result.exceptionally(failure -> null).join();
    }
}
