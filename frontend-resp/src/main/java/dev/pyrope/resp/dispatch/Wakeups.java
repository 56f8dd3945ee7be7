package dev.pyrope.resp.dispatch;

import dev.pyrope.ObjectType;
import dev.pyrope.StorageException;
import dev.pyrope.StoreFullException;
import dev.pyrope.WouldBlockException;
import dev.pyrope.net.Output;
import dev.pyrope.resp.blocking.Line;
import dev.pyrope.resp.blocking.Line.Place;
import dev.pyrope.resp.blocking.Waiter.Claim;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The lines whose keys one thread's commands have made ready. That thread serves them before its client's next command,
 * so no client can take back what it pushed to another.
 *
 * <p>Several threads may serve one line at once. Each goes from the front and waits its turn for each waiter, so the
 * order holds, and none goes on to its next command while a waiter that it made ready is unserved.
 */
final class Wakeups {
    /** How often a pass starts over for fairness. A writer that never stops must not keep it from the line's end. */
    private static final int MAX_RESTARTS = 3;

    private enum Result {
        SERVED,
        /** The waiter waits on. */
        PASSED_OVER,
        /** Somebody else has ended its wait. */
        GONE,
        /** Not tried: the key has changed since those ahead of it were passed over. */
        OVERTAKING,
        NEEDS_WORKER
    }

    /** Runs the retries, in the session of the commands that made the keys ready. */
    private final Call call;

    private final Call owner;

    private final Set<Line<Blocked>> ready = new LinkedHashSet<>();

    // The pass that is under way.
    private @Nullable Line<Blocked> serving;
    private long changesSeen;
    private boolean isParked;
    private @Nullable String held;
    private Result result = Result.GONE;

    Wakeups(Call owner) {
        this.owner = owner;
        call = new Call(owner, this);
    }

    @SuppressWarnings("ReferenceEquality")
    void add(Line<Blocked> line) {
        if (line != serving) { // a pass looks at its own key again after each waiter
            ready.add(line);
        }
    }

    /** Serves the lines, and those that this makes ready. Returns what is left because an event loop can't wait. */
    List<Line<Blocked>> serve() {
        Call running = call.instance().running();
        while (!ready.isEmpty()) {
            Line<Blocked> line = ready.iterator().next();
            serving = line;
            try {
                if (!serve(line)) {
                    break;
                }
            } finally {
                serving = null;
                owner.forgetDatabase();
                call.instance().running(running);
            }
            ready.remove(line);
        }
        return takeAll();
    }

    List<Line<Blocked>> takeAll() {
        List<Line<Blocked>> left = List.copyOf(ready);
        ready.clear();
        return left;
    }

    private boolean serve(Line<Blocked> line) {
        isParked = false;
        try {
            Result last = Result.OVERTAKING;
            for (int restarts = 0; last == Result.OVERTAKING; restarts++) {
                last = pass(line, restarts < MAX_RESTARTS);
            }
            return last != Result.NEEDS_WORKER;
        } catch (WouldBlockException wait) {
            return false;
        }
    }

    private Result pass(Line<Blocked> line, boolean mayRestart) {
        changesSeen = line.changes();
        boolean isReadable = look(line);
        boolean passedOver = false;
        for (Place<Blocked> place : line.places()) {
            if (isReadable && held == null && !line.seesLoss()) {
                break;
            }
            if (isReadable && !place.waiter().wants(held)) {
                passedOver = true;
                continue;
            }
            Result tried = claimAndTry(line, place, passedOver && mayRestart);
            if (tried == Result.OVERTAKING || tried == Result.NEEDS_WORKER) {
                return tried;
            }
            passedOver |= tried == Result.PASSED_OVER;
            isReadable = look(line);
        }
        return Result.SERVED;
    }

    /** Notes the key's type. Returns false if the device fails, which each waiter is then to find out for itself. */
    private boolean look(Line<Blocked> line) {
        call.forgetDatabase();
        call.session().select(line.keyspace());
        try {
            readType(line);
            return true;
        } catch (StorageException | StoreFullException failure) {
            return false;
        }
    }

    private void readType(Line<Blocked> line) {
        held = null;
        call.session().read(line.key(), value -> {
            ObjectType<?> type = value.type();
            held = type == null ? null : type.name();
        });
    }

    private Result claimAndTry(Line<Blocked> line, Place<Blocked> place, boolean yieldsToEarlier) {
        Blocked blocked = place.waiter();
        Client client = blocked.client();
        Claim claim = call.isOnLoop() ? blocked.tryClaim() : blocked.claim();
        if (claim != Claim.GRANTED) {
            return claim == Claim.BUSY ? Result.NEEDS_WORKER : Result.GONE;
        }
        if (!client.tryLend()) {
            blocked.finish();
            return Result.GONE;
        }
        Output reply = new Output();
        try {
            runRetry(line, place, yieldsToEarlier, reply);
        } catch (RuntimeException | Error failure) {
            result = Result.SERVED;
            SlowPath.replaceWithFailure(reply, 0, client, failure);
        } finally {
            if (result == Result.SERVED) {
                blocked.finish();
                client.giveBack();
                blocked.deliver(reply);
            } else {
                client.giveBackUnanswered(reply);
                blocked.release();
            }
        }
        return result;
    }

    @SuppressWarnings("FutureReturnValueIgnored") // However a park ends, the line is served again.
    private void runRetry(Line<Blocked> line, Place<Blocked> place, boolean yieldsToEarlier, Output reply) {
        Blocked blocked = place.waiter();
        Instance instance = call.instance();
        result = Result.PASSED_OVER;
        call.begin(blocked.client(), reply);
        try {
            call.readHooks();
            call.request().aim(blocked.arguments());
            if (Dispatcher.admit(call, blocked.command(), instance.commits().refusal())) {
                perform(line, place, yieldsToEarlier);
            } else if (call.outcome() != Outcome.PARKED) {
                result = Result.SERVED;
            } else if (!isParked) {
                isParked = true;
                call.aftermath()
                        .parkedUntil()
                        .whenComplete((ended, failure) -> instance.slowPath().serveSoon(line));
            }
            if (blocked.isSilent() || result != Result.SERVED) {
                call.dropReply();
            }
            call.aftermath().settle(0);
        } finally {
            call.end();
        }
    }

    private void perform(Line<Blocked> line, Place<Blocked> place, boolean yieldsToEarlier) {
        Command command = place.waiter().command();
        for (Interceptor interceptor : call.interceptors()) {
            interceptor.before(call, command);
        }
        long hits = call.tally().hits;
        long misses = call.tally().misses;
        long start = System.nanoTime();
        try {
            call.use(call.client().database());
            Claims.transaction(call, command).run(() -> result = tryLocked(line, place, yieldsToEarlier));
        } catch (WouldBlockException wait) {
            result = Result.NEEDS_WORKER;
        } catch (RuntimeException | OutOfMemoryError failure) {
            Dispatcher.fail(call, command, 0, failure);
            result = Result.SERVED;
        }
        call.forgetLookups(hits, misses); // the first try has counted them
        if (result == Result.SERVED) {
            long nanos = System.nanoTime() - start;
            call.tally().add(command, Tally.NANOS, nanos);
            call.reportIfSlow(command, nanos);
            for (Interceptor interceptor : call.interceptors()) {
                interceptor.after(call, command);
            }
        }
    }

    private Result tryLocked(Line<Blocked> line, Place<Blocked> place, boolean yieldsToEarlier) {
        if (yieldsToEarlier && line.changes() != changesSeen) {
            return Result.OVERTAKING;
        }
        readType(line);
        boolean served = place.waiter().wants(held) && place.waiter().retry(call, place.key());
        changesSeen = line.changes();
        return served ? Result.SERVED : Result.PASSED_OVER;
    }
}
