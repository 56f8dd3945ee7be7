package dev.pyrope.device;

import java.io.IOException;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;

/** Starts I/O on another thread, and waits for it as a device must: whatever interrupts arrive. */
final class Background {
    private Background() {}

    /** Runs the task on a thread of its own, which costs little beside the I/O that is worth it. */
    static <T> Future<T> start(String name, Callable<T> task) {
        FutureTask<T> result = new FutureTask<>(task);
        Thread thread = new Thread(result, name);
        thread.setDaemon(true);
        thread.start();
        return result;
    }

    /** The result, or the failure thrown again. Leaves an interrupt pending. */
    static <T> T await(Future<T> result) throws IOException {
        boolean interrupted = false;
        try {
            while (true) {
                try {
                    return result.get();
                } catch (InterruptedException e) {
                    interrupted = true;
                }
            }
        } catch (ExecutionException e) {
            throw e.getCause() instanceof IOException failure ? failure : new IOException(e.getCause());
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }
}
