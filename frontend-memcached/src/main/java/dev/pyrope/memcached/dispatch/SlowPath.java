package dev.pyrope.memcached.dispatch;

import dev.pyrope.StorageException;
import dev.pyrope.StoreFullException;
import dev.pyrope.memcached.wire.Client;
import dev.pyrope.memcached.wire.Codec;
import dev.pyrope.memcached.wire.Reply;
import dev.pyrope.net.Output;
import dev.pyrope.net.Workers;
import java.lang.System.Logger.Level;
import java.util.Deque;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Executes a run on a thread that may wait. It works on a copy of the input, and has the client skip as much of the
 * original as it got through. The connection is paused meanwhile, so it has at most one run here.
 */
final class SlowPath {
    /**
     * What a worker made of a run.
     *
     * @param failure what the connection is to be told after the reply, before it is closed
     * @param flushFailure why a flush that is due did not take place, so that nothing was executed
     */
    record Result(
            Output reply,
            @Nullable String failure,
            @Nullable RuntimeException flushFailure) {}

    private static final System.Logger LOG = System.getLogger(SlowPath.class.getName());

    /** A worker stops once it has written this much, so that a long reply waits for its client. */
    private static final int OUTPUT_LIMIT = 256 << 10;

    private final Workers workers;
    private final Supplier<Desk> desks;
    private final Deque<Desk> idleDesks = new ConcurrentLinkedDeque<>();

    SlowPath(Workers workers, Supplier<Desk> desks) {
        this.workers = workers;
        this.desks = desks;
    }

    /** The result is delivered on the worker's thread. */
    void submit(Client client, byte[] requests, Consumer<Result> delivery) {
        workers.execute(() -> {
            Output reply = new Output();
            reply.reset(OUTPUT_LIMIT);
            delivery.accept(attempt(client, requests, reply));
        });
    }

    void close() {
        workers.close();
        idleDesks.forEach(desk -> desk.session.close());
    }

    private Result attempt(Client client, byte[] requests, Output reply) {
        try {
            return perform(client, requests, reply);
        } catch (StorageException | StoreFullException refusal) {
            return new Result(reply, Reply.reason(refusal), null);
        } catch (RuntimeException | Error failure) {
            LOG.log(Level.ERROR, "A memcached command failed", failure);
            reply.position(0);
            return new Result(reply, "internal error", null);
        }
    }

    private Result perform(Client client, byte[] requests, Output reply) {
        Desk idle = idleDesks.poll();
        Desk desk = idle == null ? desks.get() : idle;
        try {
            try {
                desk.items.beginRun();
            } catch (StorageException | StoreFullException flushFailure) {
                return new Result(reply, null, flushFailure);
            }
            desk.keys.clear();
            Codec codec = desk.codecFor(client);
            if (codec.frame(client, requests, 0, requests.length, desk.keys) > 0) {
                codec.execute(client, reply);
                client.skipBytes(codec.position());
            }
            return new Result(reply, null, null);
        } finally {
            desk.release();
            idleDesks.push(desk);
        }
    }
}
