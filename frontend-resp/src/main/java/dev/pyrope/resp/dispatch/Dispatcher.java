package dev.pyrope.resp.dispatch;

import dev.pyrope.StorageException;
import dev.pyrope.StoreFullException;
import dev.pyrope.Transaction;
import dev.pyrope.WouldBlockException;
import dev.pyrope.WrongTypeException;
import dev.pyrope.resp.wire.ErrorReply;
import org.jspecify.annotations.Nullable;

/** Takes the request that a {@link Call} points at to its reply: refuses it, queues it, or runs it atomically. */
final class Dispatcher {
    /** A request that adds more bytes than this to a collection reserves its room. */
    private static final int LARGE_ADDITION = 64 << 10;

    private Dispatcher() {}

    /**
     * Handles a client's request.
     *
     * @param command null if the request names none, or has the wrong number of arguments
     * @param refusal the error for commands on data, while it may be neither read nor written
     */
    static void dispatch(Call call, @Nullable Command command, @Nullable String refusal) {
        int mark = call.reply().mark();
        if (command == null) {
            Refusals.reject(call);
        } else if (admit(call, command, refusal)) {
            Multi multi = call.client().multi();
            if (multi != null && command.scope() != Scope.CONTROL) {
                multi.enqueue(call, command);
            } else {
                perform(call, command, false);
            }
        }
        finish(call, mark);
    }

    /** Ends the request whose reply starts at the mark, unless it is to be run again. */
    static void finish(Call call, int mark) {
        if (call.outcome() != Outcome.NEEDS_WORKER && call.outcome() != Outcome.PARKED) {
            for (Interceptor interceptor : call.interceptors()) {
                interceptor.finish(call);
            }
        }
        call.aftermath().settle(mark);
    }

    /**
     * Like {@link #run}, and also times the command and shows it to the interceptors.
     */
    static void perform(Call call, Command command, boolean locked) {
        introduce(call, command);
        measure(call, command, locked);
    }

    /** The first part of {@link #perform}. */
    static void introduce(Call call, Command command) {
        for (Interceptor interceptor : call.interceptors()) {
            interceptor.before(call, command);
        }
    }

    /** The rest of {@link #perform}. */
    static void measure(Call call, Command command, boolean locked) {
        Interceptor[] interceptors = call.interceptors();
        Tally tally = call.tally();
        long hits = tally.hits;
        long misses = tally.misses;
        long start = System.nanoTime();
        run(call, command, locked);
        if (call.outcome() == Outcome.NEEDS_WORKER) {
            call.forgetLookups(hits, misses);
            return;
        }
        long nanos = System.nanoTime() - start;
        tally.ran(command.id(), 1, start + nanos, nanos);
        if (call.outcome() != Outcome.BLOCKED) {
            call.reportIfSlow(command, nanos);
        }
        for (Interceptor interceptor : interceptors) {
            interceptor.after(call, command);
        }
    }

    /**
     * Runs a command, and turns its failure into its reply.
     *
     * @param locked whether a transaction that covers the command is running
     */
    static void run(Call call, Command command, boolean locked) {
        int mark = call.reply().mark();
        try {
            call.use(call.client().database());
            if ((command.isAtomicByItself() && !call.announces()) || locked) {
                command.action().run(call);
            } else {
                runAtomically(call, command);
            }
        } catch (WouldBlockException wait) {
            if (locked || call.origin() != null) { // the commands before it can't be run again
                throw new IllegalStateException("A transaction was told to wait after it had begun", wait);
            }
            call.reply().rewind(mark);
            call.aftermath().outcome(Outcome.NEEDS_WORKER);
        } catch (RuntimeException | OutOfMemoryError failure) {
            fail(call, command, mark, failure);
        }
    }

    /** Replaces the reply that starts at the mark with the error for a failure. One that is a bug is thrown on. */
    static void fail(Call call, Command command, int mark, Throwable failure) {
        String error = describe(call, command, failure);
        call.aftermath().abandonWait();
        if (call.origin() == null) { // a nested reply lies elsewhere, and has no gaps
            call.postponed().dropAfter(mark);
        }
        call.reply().rewind(mark);
        call.replyWithError(error);
        call.tally().add(command, Tally.FAILED, 1);
    }

    /** Whether the request may go on. If not, it has been refused or parked. */
    static boolean admit(Call call, Command command, @Nullable String refusal) {
        call.client().runs(command);
        String error = null;
        try {
            command.checkGuard(call);
            for (Interceptor interceptor : call.interceptors()) {
                interceptor.admit(call, command);
                if (call.outcome() == Outcome.PARKED) {
                    return false;
                }
            }
            if (refusal != null && command.touchesData()) {
                error = refusal;
            } else if (call.isBusy() && !command.flags().contains(Flag.ALLOW_BUSY)) {
                error = call.busyError();
            }
        } catch (ErrorReply refused) {
            error = refused.line();
        }
        if (error != null) {
            Refusals.refuse(call, command, error);
        }
        return error == null;
    }

    /** Whether an EXEC may run a command of its queue. If not, the command has its reply. */
    static boolean readmit(Call call, Command command) {
        try {
            for (Interceptor interceptor : call.interceptors()) {
                interceptor.readmit(call, command);
            }
            return true;
        } catch (ErrorReply refused) {
            call.replyWithError(refused.line());
            return false;
        }
    }

    private static String describe(Call call, Command command, Throwable failure) {
        if (failure instanceof ErrorReply reply) {
            return reply.line();
        }
        if (failure instanceof WrongTypeException) {
            return ErrorReply.WRONG_TYPE;
        }
        if (failure instanceof StoreFullException full) {
            return Failures.full(full);
        }
        if (failure instanceof OutOfMemoryError) {
            return "OOM the Java heap has no room for this command or its reply";
        }
        if (!(failure instanceof StorageException)) {
            throw (RuntimeException) failure;
        }
        // A read that meets damage fails alone. Once a write to the device has failed, every write does.
        boolean isRefusedWrite = !command.flags().contains(Flag.READONLY)
                && call.instance().store().stats().failure().isPresent();
        return isRefusedWrite ? Failures.unwritable(failure) : "ERR " + Failures.reason(failure);
    }

    private static void runAtomically(Call call, Command command) {
        Scope scope = command.scope(call.request());
        if (scope == Scope.SCRIPT) {
            call.session().transaction().exclusive().run(() -> runScript(call, command));
        } else if (scope == Scope.EXCLUSIVE) {
            if (!call.moveToWorker()) {
                call.session()
                        .transaction()
                        .exclusive()
                        .run(() -> command.action().run(call));
            }
        } else if (scope == Scope.STEPS || (scope == Scope.KEYS && needsClaims(call, command))) {
            Claims.transaction(call, command).run(() -> command.action().run(call));
        } else if (scope == Scope.KEYS
                && call.announces()
                && command.hasKeys()
                && command.flags().contains(Flag.WRITE)) {
            // It announces with its key still locked, so that the key's events are in the order of its changes.
            Transaction transaction = call.session().transaction();
            Claims.lock(call, command, call.keysOf(command), call.client().database(), transaction);
            transaction.run(() -> command.action().run(call));
        } else {
            command.action().run(call);
        }
    }

    private static void runScript(Call call, Command command) {
        if (Claims.isOverDataLimit(call) && command.flags(call).contains(Flag.DENYOOM)) {
            throw new ErrorReply(Failures.OVER_DATA_LIMIT);
        }
        command.action().run(call);
    }

    private static boolean needsClaims(Call call, Command command) {
        return (command.soleKey() == 0 && call.keysOf(command).size() > 1)
                || (command.growsCollection() && call.request().totalLength() > LARGE_ADDITION);
    }
}
