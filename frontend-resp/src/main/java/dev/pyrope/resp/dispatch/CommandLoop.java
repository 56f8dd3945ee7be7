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
import java.util.Objects;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Serves the connections of one event loop, a {@link Run} at a time: parse, prefetch, then execute in order. It never
 * waits. While records are on their way from the device, or another session has the store to itself, the connection is
 * parked, and its run is parsed again later.
 */
public final class CommandLoop implements Protocol.Loop {
    /** With a lower threshold for slow commands than this, each is timed by itself. */
    private static final long SHARED_TIMING_NANOS = 500_000;

    private static final Runnable NOTHING = () -> {};

    private final Instance instance;
    private final ScriptThread scriptThread;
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
        scriptThread = instance.scriptThread();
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
        call.close();
        session.close();
    }

    private void execute(@Nullable String refusal) {
        if (refusal == null && run.touchesData()) {
            call.willShowData();
        }
        call.readHooks();
        boolean isUnobserved = refusal == null
                && !call.isBusy()
                && call.interceptors().length == 0
                && call.slowNanos() >= SHARED_TIMING_NANOS
                && call.client().multi() == null;
        Output output = call.reply().output();
        int index = 0;
        do {
            Command command = run.aim(call.request(), index);
            if (isUnobserved && command != null && command.isPlain()) {
                index = executePlain(command, index, output);
            } else {
                lastReply = output.position();
                Dispatcher.dispatch(call, command, refusal);
                index++;
            }
        } while (index < run.size() && !call.endsRun() && !output.isFull());
        done = index;
    }

    /** Runs consecutive plain commands between two readings of the clock, and returns the index after them. */
    private int executePlain(Command first, int from, Output output) {
        Client client = call.client();
        long start = System.nanoTime();
        Command command = first;
        int index = from;
        do {
            lastReply = output.position();
            client.runs(command);
            Dispatcher.run(call, command, false);
            if (++index == run.size() || call.aftermath().isPending() || output.isFull()) {
                break;
            }
            command = run.aim(call.request(), index);
        } while (command != null && command.isPlain());
        int to = call.outcome() == Outcome.NEEDS_WORKER ? index - 1 : index;
        if (to > from) {
            shareOut(start, from, to, output);
        }
        call.aftermath().settle(lastReply);
        return index;
    }

    private void shareOut(long start, int from, int to, Output output) {
        long end = System.nanoTime();
        long nanos = end - start;
        long each = nanos / (to - from);
        int first = from;
        for (int next = from + 1; next <= to; next++) {
            if (next == to || run.commandId(next) != run.commandId(first)) {
                call.tally().ran(run.commandId(first), next - first, end, each);
                first = next;
            }
        }
        if (nanos >= call.slowNanos()) {
            // Such commands take time by the byte, and a large reply is the last because it fills the output.
            int culprit = output.isFull() ? to - 1 : run.longest(from, to);
            run.aim(call.request(), culprit);
            call.reportIfSlow(instance.table().withId(run.commandId(culprit)), nanos);
        }
    }

    private final class ClientHandler implements Handler {
        private final Connection connection;
        private final Client client;
        private final Runnable unpark;
        private final Runnable batch = this::fetchAndExecute;
        private final IntConsumer noteScripted = bytes -> scripted = bytes;
        private final RequestParser parser = new RequestParser();

        /** {@link Commits#refusal} as the turn began. */
        private @Nullable String refusal;

        /**
         * How many of the next requests have waited for their records already. They don't do so again: a record that is
         * still not in memory is read by a worker. So the connection gets on even if nothing stays in the read cache.
         */
        private int fetched;

        /** The bytes at the start of the input whose requests the script thread has run. */
        private int scripted;

        /** The connection's place in the lobby, until its next turn. */
        private Lobby.@Nullable Ticket ticket;

        ClientHandler(Connection connection) {
            this.connection = connection;
            client = instance.connect(connection);
            unpark = connection::resume;
            try {
                instance.hooks().greet(client);
            } catch (ErrorReply unwelcome) {
                connection.pause();
                connection.execute(output -> {
                    new Reply(output, 2).error(unwelcome.line());
                    connection.closeAfterFlush();
                });
            }
        }

        @Override
        public int onInput(byte[] input, int from, int to, Output output) {
            int start = from + scripted;
            scripted = 0;
            if (start == to) {
                return to;
            }
            Lobby.Ticket waited = ticket;
            client.touch();
            call.begin(client, output);
            refusal = commits.refusal();
            try {
                int stop = serve(input, start, to, output);
                if (call.showsData() && refusal == null && output.position() > 0) {
                    commits.confirm(client);
                }
                return stop;
            } finally {
                call.end();
                run.release();
                if (waited != null) {
                    redeem(waited);
                }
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
            if (ticket != null) {
                redeem(ticket);
            }
            scriptThread.wake(); // a task that was to do so won't run now
        }

        private int serve(byte[] input, int from, int to, Output output) {
            int at = from;
            while (at < to) {
                int limit = fetched > 0 ? fetched : Run.MAX_REQUESTS;
                parser.restrict(client.isInputRestricted());
                int end = run.parse(parser, input, at, to, instance.maxStringLength(), limit);
                if (run.size() > 0) {
                    done = 0;
                    if (!tryRun(at)) {
                        parser.reset();
                        connection.pause();
                        return at;
                    }
                    if (done < run.size() || call.endsRun() || output.isFull()) {
                        parser.reset();
                        int consumed = followUp(output, at) ? done : done - 1;
                        at = consumed == 0 ? at : run.end(consumed - 1);
                        if (call.endsRun() || output.isFull()) {
                            return at;
                        }
                        continue;
                    }
                }
                ErrorReply malformed = run.malformed();
                if (malformed != null) {
                    Refusals.refuse(call, malformed.line());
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

        /** Deals with some of the run at this index, or else sees to it that the connection is resumed later. */
        private boolean tryRun(int at) {
            if (tryWhileBusy()) {
                return true;
            }
            if (run.isScripts() && client.multi() == null) {
                return !tryHandOver(at);
            }
            if (session.tryBatch(batch, NOTHING)) {
                return done > 0;
            }
            Lobby.Ticket entered = scriptThread.lobby().enter(connection);
            ticket = entered;
            if (!scriptThread.isAwake() && session.tryBatch(NOTHING, entered::leave)) {
                entered.leave();
            }
            return false;
        }

        /** While the server is busy, runs the few commands that may, outside the store, and refuses the others. */
        private boolean tryWhileBusy() {
            String busy = instance.scripts().refusal();
            if (busy == null) {
                return false;
            }
            call.busyError(busy);
            try {
                execute(refusal);
                return true;
            } finally {
                call.busyError(null);
            }
        }

        /** Gives a run of scripts to their thread, unless the first is refused or parked. Needs no way into the store. */
        private boolean tryHandOver(int at) {
            Command first = Objects.requireNonNull(run.aim(call.request(), 0));
            call.readHooks();
            // Only on the loop can an interceptor write pushes ahead of the reply, or park the request.
            boolean admitsHere = call.interceptors().length > 0;
            lastReply = call.reply().mark();
            if (admitsHere && !Dispatcher.admit(call, first, refusal)) {
                Dispatcher.finish(call, lastReply);
                done = 1;
                return false;
            }
            handOver(0, at, admitsHere);
            return true;
        }

        private void handOver(int first, int start, boolean isAdmitted) {
            scriptThread.submit(new ScriptJob(call, run, first, start, isAdmitted, noteScripted));
            if (!scriptThread.isAwake()) { // as a task, which runs once the other sockets have had their turns
                connection.execute(output -> scriptThread.wake());
            }
        }

        @SuppressWarnings("ReferenceEquality")
        private void redeem(Lobby.Ticket waited) {
            waited.redeem();
            if (ticket == waited) {
                ticket = null;
            }
        }

        /** Does what the last command of the run at this index asked for. Returns false if it stays in the input. */
        @SuppressWarnings("FutureReturnValueIgnored") // However a park ends, the request is tried again.
        private boolean followUp(Output output, int at) {
            if (call.outcome() == Outcome.NEEDS_WORKER) {
                run.aim(call.request(), done - 1);
                Multi multi = client.multi();
                if (multi != null && multi.holdsScript() && call.command().isExec()) {
                    handOver(done - 1, done == 1 ? at : run.end(done - 2), true);
                    return false;
                }
                instance.slowPath().rerun(call);
            } else if (call.outcome() == Outcome.BLOCKED) {
                connection.suspendWhileConnected();
            } else if (call.outcome() == Outcome.PARKED) {
                connection.suspendWhileConnected();
                client.parked(true);
                call.aftermath().parkedUntil().whenComplete((result, failure) -> {
                    client.parked(false);
                    connection.resume();
                });
            } else if (!call.postponed().isEmpty()) {
                instance.slowPath().submit(call, call.postponed().cut(output, lastReply));
            } else if (client.isClosing()) {
                connection.closeAfterFlush();
            }
            return call.outcome() != Outcome.PARKED;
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
