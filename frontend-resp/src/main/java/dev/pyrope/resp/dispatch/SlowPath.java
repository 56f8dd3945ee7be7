package dev.pyrope.resp.dispatch;

import dev.pyrope.StoreSession;
import dev.pyrope.net.Connection;
import dev.pyrope.net.Output;
import dev.pyrope.net.Workers;
import dev.pyrope.resp.blocking.Line;
import dev.pyrope.resp.wire.Arguments;
import dev.pyrope.resp.wire.Reply;
import java.lang.System.Logger.Level;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/**
 * Work that may block or run long. The client's connection is paused meanwhile, so its replies stay in order, and it has
 * at most one task here.
 */
final class SlowPath {
    private static final System.Logger LOG = System.getLogger(SlowPath.class.getName());

    /** Writes a client's next reply. */
    private interface Errand {
        /** Returns false if the request has blocked instead, so that the end of its wait resumes the connection. */
        boolean run(Output reply);
    }

    private final Workers workers = new Workers();
    private final Instance instance;

    SlowPath(Instance instance) {
        this.instance = instance;
    }

    /** Replaces the reply, from the mark on, of a command that has met a bug. Logs it, and gives up on the connection. */
    static void replaceWithFailure(Output reply, int mark, Client client, Throwable failure) {
        client.closeAfterReply();
        reply.position(mark);
        new Reply(reply, client.version())
                .error("ERR the command failed with " + failure.getClass().getName());
        LOG.log(Level.ERROR, "A command from " + client.connection().remoteAddress() + " failed", failure);
    }

    /** On the loop: runs the call's request again on a worker, in a session of its own. */
    void rerun(Call original) {
        Client client = original.client();
        Command command = original.command();
        Arguments arguments = original.request().copy();
        start(
                original,
                CompletableFuture.completedFuture(null),
                output -> withCall(call -> {
                            call.begin(client, output);
                            call.readHooks();
                            call.request().aim(arguments);
                            Lookahead.fetchOverflow(call, command);
                            Dispatcher.perform(call, command, false);
                            Dispatcher.finish(call, 0);
                            if (!call.postponed().isEmpty()) {
                                call.postponed().cut(output, 0).join().accept(output);
                            }
                        })
                        != Outcome.BLOCKED);
    }

    /** On the loop: has a worker write the next reply of the call's client. No thread waits until the work is known. */
    void submit(Call call, CompletableFuture<Consumer<Output>> work) {
        start(call, work, output -> {
            work.join().accept(output);
            return true;
        });
    }

    /** From any thread, for a client that is lent: has a worker add one more reply to these, and give it back. */
    @SuppressWarnings("FutureReturnValueIgnored") // perform handles every failure.
    void complete(Client client, Output replies, CompletableFuture<Consumer<Output>> last) {
        Errand errand = output -> {
            output.takeFrom(replies);
            last.join().accept(output);
            return true;
        };
        last.whenCompleteAsync((known, failure) -> perform(client, errand, true), workers);
    }

    /** On the loop: sends what another thread has replied. */
    void deliver(Client client, Output reply, Output output, boolean showsData) {
        output.takeFrom(reply);
        client.replied(output);
        if (showsData) {
            instance.commits().confirm(client);
        }
        if (client.isClosing()) {
            client.connection().closeAfterFlush();
        }
    }

    /** From any thread: has a worker serve a line that no client's next command has to wait for. */
    void serveSoon(Line<Blocked> line) {
        line.schedule(workers, () -> serve(List.of(line)));
    }

    /** On a worker: serves the lines. */
    void serve(List<Line<Blocked>> lines) {
        withCall(call -> {
            lines.forEach(call.aftermath()::wake);
            call.aftermath().settle(0);
        });
    }

    void close() {
        workers.close();
    }

    private Outcome withCall(Consumer<Call> work) {
        try (StoreSession session = instance.store().openSession()) {
            Call call = new Call(instance, session, false);
            try {
                work.accept(call);
                return call.outcome();
            } finally {
                call.close();
            }
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // perform handles every failure.
    private void start(Call call, CompletableFuture<?> when, Errand errand) {
        Client client = call.client();
        boolean showsData = call.showsData();
        client.connection().pause();
        client.lend();
        when.whenCompleteAsync((known, failure) -> perform(client, errand, showsData), workers);
    }

    private void perform(Client client, Errand errand, boolean showsData) {
        Connection connection = client.connection();
        Output reply = new Output();
        boolean isAnswered = true;
        try {
            isAnswered = errand.run(reply);
        } catch (RuntimeException | Error failure) {
            replaceWithFailure(reply, 0, client, failure);
        } finally {
            if (isAnswered) {
                client.giveBack();
                connection.resume(output -> deliver(client, reply, output, showsData));
            } else {
                client.giveBackUnanswered(reply);
            }
        }
    }
}
