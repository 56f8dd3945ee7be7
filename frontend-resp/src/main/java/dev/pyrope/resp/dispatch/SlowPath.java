package dev.pyrope.resp.dispatch;

import dev.pyrope.StoreSession;
import dev.pyrope.net.Connection;
import dev.pyrope.net.Output;
import dev.pyrope.resp.wire.Arguments;
import dev.pyrope.resp.wire.Reply;
import java.lang.System.Logger.Level;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;

/**
 * Threads for work that may block or run long. The client's connection is suspended meanwhile, so its replies stay in
 * order, and it has at most one task here.
 */
final class SlowPath {
    private static final System.Logger LOG = System.getLogger(SlowPath.class.getName());
    private static final int THREADS = Math.max(4, Runtime.getRuntime().availableProcessors());
    private static final long IDLE_SECONDS = 60;

    private final AtomicInteger started = new AtomicInteger();
    private final ThreadPoolExecutor workers = new ThreadPoolExecutor(
            THREADS, THREADS, IDLE_SECONDS, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), this::newWorker);

    SlowPath() {
        workers.allowCoreThreadTimeOut(true);
    }

    /** On the loop: runs the request again on a worker, in a session of its own. */
    void rerun(Instance instance, Client client, Command command, Arguments arguments) {
        submit(client, output -> {
            try (StoreSession session = instance.store().openSession()) {
                Call call = new Call(instance, session, false);
                call.begin(client, output);
                call.request().aim(arguments);
                Dispatcher.run(call, command, false);
                if (!call.postponed().isEmpty()) {
                    call.postponed().cut(output, 0).accept(output);
                }
                call.end();
            }
        });
    }

    /** On the loop: has a worker write the client's next reply. */
    void submit(Client client, Consumer<Output> work) {
        client.connection().suspend();
        client.lend();
        workers.execute(() -> perform(client, work));
    }

    void close() {
        workers.shutdown();
        boolean interrupted = false;
        while (!workers.isTerminated()) {
            try {
                workers.awaitTermination(IDLE_SECONDS, TimeUnit.SECONDS);
            } catch (InterruptedException interruption) {
                interrupted = true;
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    private static void perform(Client client, Consumer<Output> work) {
        Connection connection = client.connection();
        Output reply = new Output();
        try {
            work.accept(reply);
        } catch (RuntimeException | Error failure) {
            client.closeAfterReply();
            reply.position(0);
            new Reply(reply, client.version())
                    .error("ERR the command failed with " + failure.getClass().getName());
            LOG.log(Level.ERROR, "A command from " + connection.remoteAddress() + " failed", failure);
        } finally {
            client.giveBack();
            connection.resume(output -> {
                output.takeFrom(reply);
                if (client.isClosing()) {
                    connection.closeAfterFlush();
                }
            });
        }
    }

    private Thread newWorker(Runnable task) {
        Thread thread = new Thread(task, "pyrope-worker-" + started.incrementAndGet());
        thread.setDaemon(true);
        return thread;
    }
}
