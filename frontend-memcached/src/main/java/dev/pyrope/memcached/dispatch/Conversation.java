package dev.pyrope.memcached.dispatch;

import dev.pyrope.WouldBlockException;
import dev.pyrope.memcached.Settings.Dialects;
import dev.pyrope.memcached.binary.BinaryCodec;
import dev.pyrope.memcached.wire.Client;
import dev.pyrope.memcached.wire.Codec;
import dev.pyrope.memcached.wire.Reply;
import dev.pyrope.net.Connection;
import dev.pyrope.net.Handler;
import dev.pyrope.net.Output;
import java.util.Arrays;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Serves one connection, a run at a time: frame, prefetch, then execute in order. It never waits. While records are on
 * their way from the device, or another session has the store to itself, the connection is parked and its run is framed
 * again later. From a request that has to wait for anything else, the rest of the run goes to a worker.
 */
final class Conversation implements Handler {
    private enum Ending {
        EXECUTED,
        PARKED,
        NEEDS_WORKER
    }

    private final Instance instance;
    private final Desk loopDesk;
    private final Connection connection;
    private final Client client = new Client();
    private final Runnable batch = this::fetchAndExecute;
    private final Runnable unpark;
    private @Nullable Output lentOutput;
    private Ending ending = Ending.EXECUTED;

    /** The loop's, but for the input that follows a flush which failed. The input after that tries the flush again. */
    private Desk desk;

    private boolean isRefusing;

    /**
     * Whether the next run has waited for its records already. It doesn't do so again: a record that is still not in
     * memory is read by a worker. So the connection gets on even if nothing stays in the read cache.
     */
    private boolean hasFetched;

    /** Whether items were used since a reply last waited for a sync. A later reply also vouches for quiet writes. */
    private boolean hasUsedItems;

    Conversation(Instance instance, Desk desk, Connection connection) {
        this.instance = instance;
        this.desk = desk;
        loopDesk = desk;
        this.connection = connection;
        unpark = connection::resume;
        client.dialect = instance.settings.dialects();
        client.isAuthenticated = instance.settings.credentials().isEmpty();
    }

    @Override
    public int onInput(byte[] input, int from, int to, Output output) {
        if (client.dialect == Dialects.AUTO) {
            client.dialect = BinaryCodec.startsWith(input[from]) ? Dialects.BINARY : Dialects.TEXT;
        }
        lentOutput = output;
        try {
            int stop = serve(input, from, to, output);
            confirm(output);
            return stop;
        } finally {
            desk.release();
            if (isRefusing) {
                isRefusing = false;
                desk = loopDesk;
            }
        }
    }

    @Override
    public void onAbort(String reason, Output output) {
        if (client.dialect == Dialects.BINARY) {
            BinaryCodec.writeFailure(output, reason);
        } else {
            Reply.line(output, "SERVER_ERROR " + reason);
        }
    }

    @Override
    public void onClose() {}

    private int serve(byte[] input, int from, int to, Output output) {
        int at = client.skip(input, from, to);
        while (at < to && !output.isFull()) {
            Codec codec = desk.codecFor(client);
            desk.keys.clear();
            int end = codec.frame(client, input, at, to, desk.keys);
            if (end == at) {
                break;
            }
            if (!desk.session.tryBatch(batch, unpark) || ending == Ending.PARKED) {
                connection.pause();
                break;
            }
            int stop = codec.position();
            if (ending == Ending.NEEDS_WORKER) {
                handOver(Arrays.copyOfRange(input, stop, end));
                return stop;
            }
            if (client.isClosing()) {
                connection.closeAfterFlush();
                return to;
            }
            if (codec.needed() > 0) {
                connection.expect(codec.needed());
                return stop;
            }
            if (stop == at) {
                break;
            }
            at = client.skip(input, stop, to);
        }
        return at;
    }

    private void fetchAndExecute() {
        boolean hasKeys = desk.keys.size() > 0;
        hasFetched = hasKeys && !hasFetched && !desk.session.tryPrefetch(desk.keys, unpark);
        if (hasFetched) {
            ending = Ending.PARKED;
            return;
        }
        hasUsedItems |= hasKeys;
        ending = Ending.EXECUTED;
        try {
            desk.items.beginRun();
            desk.codecFor(client).execute(client, Objects.requireNonNull(lentOutput));
        } catch (WouldBlockException wait) {
            ending = Ending.NEEDS_WORKER;
        }
    }

    private void handOver(byte[] requests) {
        connection.pause();
        instance.slowPath.submit(client, requests, result -> connection.resume(output -> takeOver(result, output)));
    }

    private void takeOver(SlowPath.Result result, Output output) {
        RuntimeException flushFailure = result.flushFailure();
        if (flushFailure != null) {
            isRefusing = true;
            desk = loopDesk.refusing(flushFailure);
            return;
        }
        output.takeFrom(result.reply());
        String failure = result.failure();
        if (failure != null) {
            onAbort(failure, output);
        }
        hasUsedItems = true;
        confirm(output);
        if (failure != null || client.isClosing()) {
            connection.closeAfterFlush();
        }
    }

    private void confirm(Output output) {
        if (hasUsedItems && output.position() > 0) {
            hasUsedItems = false;
            CompletableFuture<?> sync = instance.backend.pendingSync();
            if (sync != null && (!sync.isDone() || sync.isCompletedExceptionally())) {
                connection.holdOutput(sync, (failure, instead) -> onAbort(Reply.reason(failure), instead));
            }
        }
    }
}
