package dev.pyrope.resp.dispatch;

import dev.pyrope.KeyBatch;
import dev.pyrope.net.Connection;
import dev.pyrope.net.Output;
import dev.pyrope.resp.wire.Arguments;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Copies of one client's consecutive scripts, or of an EXEC that holds one, for the {@link ScriptThread}. The requests
 * stay in the paused connection's input until they have run, so the job can end at any of them and leave the rest to
 * the loop.
 */
final class ScriptJob {
    /** With this many bytes of replies the job ends, so that a client that doesn't read them is slowed. */
    private static final int ENOUGH_OUTPUT = 256 << 10;

    private static final Local<KeyBatch> KEYS =
            new Local<>(call -> call.session().newKeyBatch());

    private final Instance instance;
    private final Client client;
    private final Command[] commands;
    private final Arguments[] requests;

    /** For each request, the bytes of input from the start of the first to its own end. */
    private final int[] ends;

    private final boolean isFirstAdmitted;
    private final IntConsumer consume;
    private final Output output = new Output(64);
    private @Nullable CompletableFuture<Consumer<Output>> lastReply;
    private int done;
    private boolean isOver;

    /**
     * On the loop: takes the run's requests from one on, which starts at this index of the input.
     *
     * @param consume told, on the loop, how many bytes of input have been dealt with
     */
    ScriptJob(Call call, Run run, int first, int start, boolean isFirstAdmitted, IntConsumer consume) {
        instance = call.instance();
        client = call.client();
        this.isFirstAdmitted = isFirstAdmitted;
        this.consume = consume;
        int count = run.size() - first;
        commands = new Command[count];
        requests = new Arguments[count];
        ends = new int[count];
        for (int index = 0; index < count; index++) {
            commands[index] = Objects.requireNonNull(run.aim(call.request(), first + index));
            requests[index] = call.request().copy();
            ends[index] = run.end(first + index) - start;
        }
        client.connection().pause();
        client.lend();
    }

    boolean isOver() {
        return isOver;
    }

    /** Runs the next request. */
    void step(Call call) {
        int mark = output.position();
        call.begin(client, output);
        try {
            try {
                if (done == 0 && requests.length > 1) {
                    call.session().tryBatch(() -> prefetch(call), () -> {});
                }
                dispatch(call, commands[done], mark);
            } finally {
                call.end();
            }
        } catch (RuntimeException | Error failure) {
            isOver = true;
            SlowPath.replaceWithFailure(output, mark, client, failure);
        }
    }

    /** From any thread: gives the client back to its loop, with the replies so far. */
    @SuppressWarnings("FutureReturnValueIgnored") // The errand handles every failure.
    void deliver() {
        Connection connection = client.connection();
        int consumed = done == 0 ? 0 : ends[done - 1];
        if (lastReply != null) {
            connection.execute(unused -> consume.accept(consumed));
            instance.slowPath().complete(client, output, lastReply);
            return;
        }
        client.giveBack();
        connection.resume(target -> {
            consume.accept(consumed);
            instance.slowPath().deliver(client, output, target, consumed > 0);
        });
    }

    /** Overlaps the cache misses, and the reads from the device, for the keys that the scripts declare. */
    private void prefetch(Call call) {
        KeyBatch keys = call.local(KEYS);
        keys.clear();
        call.use(client.database());
        for (int index = 0; index < requests.length; index++) {
            call.request().aim(requests[index]);
            Lookahead.addKeys(call, commands[index], keys, Run.MAX_KEYS);
        }
        call.session().tryPrefetch(keys, () -> {});
    }

    private void dispatch(Call call, Command command, int mark) {
        call.readHooks();
        call.request().aim(requests[done]);
        if ((done == 0 && isFirstAdmitted)
                || Dispatcher.admit(call, command, instance.commits().refusal())) {
            perform(call, command);
        }
        Dispatcher.finish(call, mark);
        if (call.outcome() != Outcome.PARKED) {
            done++;
        }
        if (!call.postponed().isEmpty()) {
            lastReply = call.postponed().cut(output, mark);
        }
        isOver = done == requests.length || call.endsRun() || output.position() >= ENOUGH_OUTPUT;
    }

    /** A batch leaves the wait for a sync to the reply, so that many scripts share one. But it can't wait for room. */
    private static void perform(Call call, Command command) {
        Dispatcher.introduce(call, command);
        if (!call.session().tryBatch(() -> Dispatcher.measure(call, command, false), () -> {})
                || call.outcome() == Outcome.NEEDS_WORKER) {
            call.aftermath().outcome(Outcome.ANSWERED);
            Dispatcher.measure(call, command, false);
        }
    }
}
