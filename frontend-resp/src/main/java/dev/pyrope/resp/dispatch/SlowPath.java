package dev.pyrope.resp.dispatch;

import dev.pyrope.StoreSession;
import dev.pyrope.net.Connection;
import dev.pyrope.net.Output;
import dev.pyrope.net.Workers;
import dev.pyrope.resp.wire.Arguments;
import dev.pyrope.resp.wire.Reply;
import java.lang.System.Logger.Level;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/**
 * Work that may block or run long. The client's connection is paused meanwhile, so its replies stay in order, and it has
 * at most one task here.
 */
final class SlowPath {
    private static final System.Logger LOG = System.getLogger(SlowPath.class.getName());

    private final Workers workers = new Workers();
    private final Commits commits;

    SlowPath(Commits commits) {
        this.commits = commits;
    }

    /** On the loop: runs the call's request again on a worker, in a session of its own. */
    void rerun(Call original) {
        Instance instance = original.instance();
        Client client = original.client();
        Command command = original.command();
        Arguments arguments = original.request().copy();
        submit(original, CompletableFuture.completedFuture(output -> {
            try (StoreSession session = instance.store().openSession()) {
                Call call = new Call(instance, session, false);
                call.begin(client, output);
                try {
                    call.readHooks();
                    call.request().aim(arguments);
                    Lookahead.fetchOverflow(call, command);
                    Dispatcher.perform(call, command, false);
                    Dispatcher.finish(call, 0);
                    if (!call.postponed().isEmpty()) {
                        call.postponed().cut(output, 0).join().accept(output);
                    }
                } finally {
                    call.end();
                    call.close();
                }
            }
        }));
    }

    /** On the loop: has a worker write the next reply of the call's client. No thread waits until the work is known. */
    @SuppressWarnings("FutureReturnValueIgnored") // perform handles every failure.
    void submit(Call call, CompletableFuture<Consumer<Output>> work) {
        Client client = call.client();
        boolean showsData = call.showsData();
        client.connection().pause();
        client.lend();
        work.whenCompleteAsync((known, failure) -> perform(client, work, showsData), workers);
    }

    void close() {
        workers.close();
    }

    private void perform(Client client, CompletableFuture<Consumer<Output>> work, boolean showsData) {
        Connection connection = client.connection();
        Output reply = new Output();
        try {
            work.join().accept(reply);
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
                client.replied(output);
                if (showsData) {
                    commits.confirm(client);
                }
                if (client.isClosing()) {
                    connection.closeAfterFlush();
                }
            });
        }
    }
}
