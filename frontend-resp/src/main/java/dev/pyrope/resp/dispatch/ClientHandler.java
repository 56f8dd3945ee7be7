package dev.pyrope.resp.dispatch;

import dev.pyrope.StoreSession;
import dev.pyrope.net.Connection;
import dev.pyrope.net.Handler;
import dev.pyrope.net.Output;
import dev.pyrope.resp.wire.ErrorReply;
import dev.pyrope.resp.wire.Reply;
import dev.pyrope.resp.wire.RequestParser;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Serves one connection, a {@link Run} at a time: parse, prefetch, then execute in order. It never waits. While records
 * are on their way from the device, or another session has the store to itself, the connection is parked, and its run is
 * parsed again later. Scripts are left to the {@link ScriptThread}.
 */
final class ClientHandler implements Handler {
    // The loop's, which its connections take turns with.
    private final CommandLoop loop;
    private final Call call;
    private final Run run;
    private final StoreSession session;

    private final Instance instance;
    private final Commits commits;
    private final ScriptThread scriptThread;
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

    /** How many of the run's requests have been dispatched. */
    private int done;

    /** The bytes at the start of the input whose requests the script thread has run. */
    private int scripted;

    /** The connection's place in the lobby, until its next turn. */
    private Lobby.@Nullable Ticket ticket;

    ClientHandler(CommandLoop loop, Call call, Run run, Connection connection) {
        this.loop = loop;
        this.call = call;
        this.run = run;
        session = call.session();
        instance = call.instance();
        commits = instance.commits();
        scriptThread = instance.scriptThread();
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
        if (session.tryBatch(batch, () -> {})) {
            return done > 0;
        }
        Lobby.Ticket entered = scriptThread.lobby().enter(connection);
        ticket = entered;
        if (!scriptThread.isAwake() && session.tryBatch(() -> {}, entered::leave)) {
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
            done = loop.execute(refusal);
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
        int mark = call.reply().mark();
        if (admitsHere && !Dispatcher.admit(call, first, refusal)) {
            Dispatcher.finish(call, mark);
            done = 1;
            return false;
        }
        handOver(0, at, admitsHere);
        return true;
    }

    private void handOver(int first, int start, boolean isAdmitted) {
        scriptThread.submit(new ScriptJob(call, run, first, start, isAdmitted, bytes -> scripted = bytes));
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
            instance.slowPath().submit(call, call.postponed().cut(output, loop.lastReply()));
        } else if (client.isClosing()) {
            connection.closeAfterFlush();
        }
        return call.outcome() != Outcome.PARKED;
    }

    private void fetchAndExecute() {
        // A client that has yet to authenticate must not make the device read, nor learn from the time that takes.
        if (fetched == 0 && !client.isInputRestricted() && !loop.tryFetch(unpark)) {
            fetched = run.size();
        } else {
            done = loop.execute(refusal);
            fetched = Math.max(0, fetched - done);
        }
    }
}
