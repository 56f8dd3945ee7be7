package dev.pyrope.resp.dispatch;

import dev.pyrope.net.Output;
import dev.pyrope.resp.blocking.Waiter;
import dev.pyrope.resp.wire.Arguments;
import dev.pyrope.resp.wire.Reply;
import dev.pyrope.resp.wire.Request;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A request that waits. Its client's connection is suspended until one thread, whichever that is, resumes it with the reply. */
final class Blocked extends Waiter {
    private final Instance instance;
    private final Client client;
    private final Command command;
    private final Arguments arguments;
    private final Wait wait;
    private boolean silent;

    /** For the request that the call points at. */
    Blocked(Call call, Wait wait) {
        super(wait.type(), wait.seesLoss());
        instance = call.instance();
        client = call.client();
        command = call.command();
        arguments = call.request().copy();
        this.wait = wait;
    }

    Client client() {
        return client;
    }

    Command command() {
        return command;
    }

    Arguments arguments() {
        return arguments;
    }

    boolean hasTimeout() {
        return wait.timeoutMillis() > 0;
    }

    /** Takes its places, while the command still holds its locks. */
    void join(Request request) {
        if (wait.keyCount() > 0) {
            List<byte[]> keys = IntStream.range(0, wait.keyCount())
                    .mapToObj(key -> request.bytes(wait.firstKey() + key))
                    .toList();
            instance.waitingRoom().join(this, Instance.keyspaceName(client.database()), keys);
        }
        if (hasTimeout()) {
            instance.waitingRoom().limit(this, wait.timeoutMillis(), this::timeOut);
        }
    }

    /**
     * Lets other threads serve it, now that its own has done with the client.
     *
     * @param silent whether the reply is to be dropped
     */
    void begin(boolean silent) {
        this.silent = silent;
        whenOver(() -> client.blocked(null));
        client.blocked(this);
        if (client.isForgotten()) { // whoever forgot it may not have seen this wait
            cancel();
        }
        release();
    }

    /** Tries again for one of its keys, counted from 0. */
    boolean retry(Call call, int key) {
        return wait.retry().serve(call, wait.firstKey() + key);
    }

    /** Ends the wait of a client that is gone. */
    @SuppressWarnings("FutureReturnValueIgnored") // Nobody is left to be told.
    void cancel() {
        end(() -> {});
    }

    /** See {@link Client#unblock}. */
    CompletableFuture<Boolean> unblock(@Nullable String error) {
        return end(error == null ? this::timeOut : () -> fail(error));
    }

    /** Whether the reply is to be dropped. */
    boolean isSilent() {
        return silent;
    }

    /** Hands over what a retry wrote, for which the client was lent. */
    void deliver(Output reply) {
        client.connection().resume(output -> {
            output.takeFrom(reply);
            client.replied(output);
            instance.commits().confirm(client);
            if (client.isClosing()) {
                client.connection().closeAfterFlush();
            }
        });
    }

    private void timeOut() {
        answer(wait.otherwise());
    }

    private void fail(String error) {
        Counters counters = instance.counters();
        Tally tally = counters.borrow();
        tally.add(command, Tally.FAILED, 1);
        counters.giveBack(tally);
        counters.countError(error);
        answer(reply -> reply.error(error));
    }

    private void answer(Consumer<Reply> reply) {
        client.connection().resume(output -> {
            if (!silent) {
                reply.accept(new Reply(output, client.version()));
                // It tells that the keys have nothing, perhaps because of a write that is not synced.
                if (wait.keyCount() > 0) {
                    instance.commits().confirm(client);
                }
            }
        });
    }
}
