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

/**
 * Serves the connections of one event loop, a {@link Run} at a time: parse, prefetch, then execute in order. It never
 * waits. While another session has the store to itself the connection is parked, and its run is parsed again later.
 */
public final class CommandLoop implements Protocol.Loop {
    private final Instance instance;
    private final StoreSession session;
    private final KeyBatch keys;
    private final Call call;
    private final Run run;
    private final Runnable execute = this::execute;

    /** How many of the run's requests have been dispatched. */
    private int done;

    /** Where the reply to the last of them starts. */
    private int lastReply;

    public CommandLoop(Instance instance) {
        this.instance = instance;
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

    private void execute() {
        call.use(call.client().database());
        run.prefetch(session, keys);
        Output output = call.reply().output();
        int index = 0;
        do {
            lastReply = output.position();
            Command command = run.aim(call.request(), index++);
            if (command == null) {
                Dispatcher.reject(call);
            } else {
                Dispatcher.dispatch(call, command);
            }
        } while (index < run.size() && !call.endsRun() && !output.isFull());
        done = index;
    }

    /** Does what the last command asked for when it ended the run. */
    private void followUp(Client client, Output output) {
        if (call.needsWorker()) {
            instance.slowPath()
                    .rerun(instance, client, call.command(), call.request().copy());
        } else if (!call.postponed().isEmpty()) {
            instance.slowPath().submit(client, call.postponed().cut(output, lastReply));
        } else if (client.isClosing()) {
            client.connection().closeAfterFlush();
        }
    }

    private final class ClientHandler implements Handler {
        private final Connection connection;
        private final Client client;
        private final Runnable unpark;
        private final RequestParser parser = new RequestParser();

        ClientHandler(Connection connection) {
            this.connection = connection;
            client = instance.connect(connection);
            unpark = connection::resume;
        }

        @Override
        public int onInput(byte[] input, int from, int to, Output output) {
            client.touch();
            call.begin(client, output);
            try {
                return serve(input, from, to, output);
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
                int end = run.parse(parser, input, at, to, instance.maxStringLength());
                if (run.size() > 0) {
                    if (!session.tryBatch(execute, unpark)) {
                        parser.reset();
                        connection.suspend();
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
    }
}
