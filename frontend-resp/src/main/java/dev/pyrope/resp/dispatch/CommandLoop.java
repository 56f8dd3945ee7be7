package dev.pyrope.resp.dispatch;

import dev.pyrope.KeyBatch;
import dev.pyrope.StoreSession;
import dev.pyrope.net.Connection;
import dev.pyrope.net.Handler;
import dev.pyrope.net.Output;
import dev.pyrope.net.Protocol;
import dev.pyrope.resp.wire.ErrorReply;
import dev.pyrope.resp.wire.Reply;
import dev.pyrope.resp.wire.RequestParser;
import org.jspecify.annotations.Nullable;

/**
 * Serves the connections of one event loop, a {@link Run} at a time: parse, prefetch, then execute in order. It never
 * waits. While records are on their way from the device, or another session has the store to itself, the connection is
 * parked, and its run is parsed again later.
 */
public final class CommandLoop implements Protocol.Loop {
    private final Instance instance;
    private final Commits commits;
    private final StoreSession session;
    private final KeyBatch keys;
    private final Call call;
    private final Run run;

    /** How many of the run's requests have been dispatched. */
    private int done;

    /** Where the reply to the last of them starts. */
    private int lastReply;

    public CommandLoop(Instance instance) {
        this.instance = instance;
        commits = instance.commits();
        session = instance.store().openSession();
        keys = session.newKeyBatch();
        call = new Call(instance, session, true);
        run = new Run(instance.table());
    }

    @Override
    public Handler accept(Connection connection) {
        return new ClientHandler(connection);
    }

    @Override
    public void close() {
        session.close();
    }

    private void execute(@Nullable String refusal) {
        if (refusal == null && run.touchesData()) {
            call.willShowData();
        }
        Output output = call.reply().output();
        int index = 0;
        do {
            lastReply = output.position();
            Command command = run.aim(call.request(), index++);
            if (command == null) {
                Dispatcher.reject(call);
            } else if (refusal == null) {
                Dispatcher.dispatch(call, command);
            } else {
                Dispatcher.dispatchWithoutData(call, command, refusal);
            }
        } while (index < run.size() && !call.endsRun() && !output.isFull());
        done = index;
    }

    /** Does what the last command asked for when it ended the run. */
    private void followUp(Client client, Output output) {
        if (call.needsWorker()) {
            instance.slowPath().rerun(call);
        } else if (!call.postponed().isEmpty()) {
            instance.slowPath().submit(call, call.postponed().cut(output, lastReply));
        } else if (client.isClosing()) {
            client.connection().closeAfterFlush();
        }
    }

    private final class ClientHandler implements Handler {
        private final Connection connection;
        private final Client client;
        private final Runnable unpark;
        private final Runnable batch = this::fetchAndExecute;
        private final RequestParser parser = new RequestParser();

        /** {@link Commits#refusal} as the turn began. */
        private @Nullable String refusal;

        /**
         * How many of the next requests have waited for their records already. They don't do so again: a record that is
         * still not in memory is read by a worker. So the connection gets on even if nothing stays in the read cache.
         */
        private int fetched;

        ClientHandler(Connection connection) {
            this.connection = connection;
            client = instance.connect(connection);
            unpark = connection::resume;
        }

        @Override
        public int onInput(byte[] input, int from, int to, Output output) {
            client.touch();
            call.begin(client, output);
            refusal = commits.refusal();
            try {
                int stop = serve(input, from, to, output);
                if (call.showsData() && refusal == null && output.position() > 0) {
                    commits.confirm(client);
                }
                return stop;
            } finally {
                call.end();
                run.release();
            }
        }

        @Override
        public void onAbort(String reason, Output output) {
            new Reply(output, client.version()).error("ERR " + reason);
        }

        @Override
        public void onClose() {
            instance.forget(client);
            client.disconnect();
        }

        private int serve(byte[] input, int from, int to, Output output) {
            int at = from;
            while (at < to) {
                int limit = fetched > 0 ? fetched : Run.MAX_REQUESTS;
                int end = run.parse(parser, input, at, to, instance.maxStringLength(), limit);
                if (run.size() > 0) {
                    done = 0;
                    if (!session.tryBatch(batch, unpark) || done == 0) {
                        parser.reset();
                        connection.pause();
                        return at;
                    }
                    if (call.endsRun() || output.isFull()) {
                        parser.reset();
                        followUp(client, output);
                        return run.end(done - 1);
                    }
                }
                ErrorReply malformed = run.malformed();
                if (malformed != null) {
                    Dispatcher.refuse(call, malformed.line());
                    connection.closeAfterFlush();
                    return to;
                }
                if (run.isIncomplete()) {
                    connection.expect(parser.needed());
                    return end;
                }
                at = end;
            }
            return at;
        }

        private void fetchAndExecute() {
            if (fetched == 0 && !Lookahead.tryFetch(call, run, keys, unpark)) {
                fetched = run.size();
            } else {
                execute(refusal);
                fetched = Math.max(0, fetched - done);
            }
        }
    }
}
