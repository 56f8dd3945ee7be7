package dev.pyrope.resp.dispatch;

import dev.pyrope.KeyBatch;
import dev.pyrope.StoreSession;
import dev.pyrope.net.Connection;
import dev.pyrope.net.Handler;
import dev.pyrope.net.Output;
import dev.pyrope.net.Protocol;
import org.jspecify.annotations.Nullable;

/** What the connections of one event loop share: a session, and the means to prefetch a {@link Run} and execute it. */
public final class CommandLoop implements Protocol.Loop {
    /** With a lower threshold for slow commands than this, each is timed by itself. */
    private static final long SHARED_TIMING_NANOS = 500_000;

    private final Instance instance;
    private final StoreSession session;
    private final KeyBatch keys;
    private final Call call;
    private final Run run;

    /** Where the reply to the last request that was dispatched starts. */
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
        return new ClientHandler(this, call, run, connection);
    }

    @Override
    public void close() {
        call.close();
        session.close();
    }

    /** See {@link Lookahead#tryFetch}. */
    boolean tryFetch(Runnable whenArrived) {
        return Lookahead.tryFetch(call, run, keys, whenArrived);
    }

    int lastReply() {
        return lastReply;
    }

    /** Dispatches the run's requests until one ends it, and returns how many it got to. */
    int execute(@Nullable String refusal) {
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
        return index;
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
}
