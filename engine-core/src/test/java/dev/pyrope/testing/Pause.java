package dev.pyrope.testing;

import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** Holds another thread at a chosen point, such as inside a callback, until it is closed. */
public final class Pause implements AutoCloseable {
    private final CompletableFuture<Void> reached = new CompletableFuture<>();
    private final CompletableFuture<Void> released = new CompletableFuture<>();
    private final Task<?> task;

    private Pause(Consumer<Runnable> work) {
        task = Task.run(() -> work.accept(() -> {
            reached.complete(null);
            released.join();
        }));
    }

    /** Starts the work, and returns once it has called the runnable that it is given. */
    public static Pause during(Consumer<Runnable> work) {
        Pause pause = new Pause(work);
        Task.await(() -> pause.reached.isDone() || pause.task.isDone());
        if (!pause.reached.isDone()) {
            pause.task.join();
            throw new AssertionError("The work ended without pausing");
        }
        return pause;
    }

    /** Lets the work go on, and waits for its end. */
    @Override
    public void close() {
        released.complete(null);
        task.join();
    }
}
