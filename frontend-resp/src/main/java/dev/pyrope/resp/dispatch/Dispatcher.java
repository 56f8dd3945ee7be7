package dev.pyrope.resp.dispatch;

import dev.pyrope.StorageException;
import dev.pyrope.StoreFullException;
import dev.pyrope.Transaction;
import dev.pyrope.WouldBlockException;
import dev.pyrope.resp.wire.ErrorReply;
import dev.pyrope.resp.wire.Request;
import java.util.Locale;

/** Takes the request that a {@link Call} points at to its reply: refuses it, queues it, or runs it atomically. */
final class Dispatcher {
    /** The most of a client's text that the error for an unknown command repeats. */
    private static final int EXCERPT = 128;

    private Dispatcher() {}

    /** Handles a client's request, whose arity is right. */
    static void dispatch(Call call, Command command) {
        Client client = call.client();
        client.runs(command);
        Multi multi = client.multi();
        if (multi != null && command.scope() != Scope.CONTROL) {
            multi.enqueue(call, command);
        } else {
            run(call, command, false);
            call.tally().commands++;
        }
    }

    /** Like {@link #dispatch}, while data may be neither read nor written. */
    static void dispatchWithoutData(Call call, Command command, String refusal) {
        if (!command.touchesData()) {
            dispatch(call, command);
        } else if (command.isExec()) {
            call.client().discard();
            refuse(call, Multi.abortedBy(refusal));
        } else {
            refuse(call, refusal);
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
            if (command.isAtomicByItself() || locked) {
                command.action().run(call);
            } else {
                runAtomically(call, command);
            }
        } catch (ErrorReply error) {
            fail(call, mark, error.line());
        } catch (WouldBlockException wait) {
            if (locked) { // the commands before it can't be run again
                throw new IllegalStateException("A transaction was told to wait after it had begun", wait);
            }
            call.reply().rewind(mark);
            call.moveToWorker();
        } catch (StoreFullException full) {
            fail(call, mark, Failures.full(full));
        } catch (StorageException failure) {
            fail(call, mark, describe(call, command, failure));
        } catch (OutOfMemoryError exhausted) {
            fail(call, mark, "OOM the Java heap has no room for this command or its reply");
        }
    }

    /** Answers a request that names no command, or has the wrong number of arguments. */
    static void reject(Call call) {
        Request request = call.request();
        Client client = call.client();
        if (WebGuard.isHttp(request)) {
            call.instance().webGuard().hangUp(client.connection());
            call.closeAfterReply();
            return;
        }
        Command command = call.instance().table().find(request);
        String error = command == null
                ? unknown(call)
                : ErrorReply.arity(command.name()).line();
        if (command != null && command.isExec()) {
            client.discard();
            error = Multi.abortedBy(error.substring("ERR ".length()));
        }
        refuse(call, error);
    }

    /** Answers a request that won't run, which dooms the MULTI that it is part of. */
    static void refuse(Call call, String error) {
        Multi multi = call.client().multi();
        if (multi != null) {
            multi.doom();
        }
        fail(call, call.reply().mark(), error);
    }

    /** A read that meets damage fails alone. Once a write to the device has failed, every write does. */
    private static String describe(Call call, Command command, StorageException failure) {
        boolean isRefusedWrite = !command.flags().contains(Flag.READONLY)
                && call.instance().store().stats().failure().isPresent();
        return isRefusedWrite ? Failures.unwritable(failure) : "ERR " + Failures.reason(failure);
    }

    private static void runAtomically(Call call, Command command) {
        if (command.scope() == Scope.KEYS && command.keyCount(call.request()) == 1) {
            command.action().run(call);
        } else if (command.scope() != Scope.EXCLUSIVE) {
            long rewritten = command.rewrittenBytes(call);
            Transaction transaction = call.session().transaction().reserve(rewritten > 0 ? 1 : 0, rewritten);
            Claims.lock(call, command, call.client().database(), transaction);
            Claims.reserveArguments(call, command, transaction);
            transaction.run(() -> command.action().run(call));
        } else if (!call.moveToWorker()) {
            call.session().transaction().exclusive().run(() -> command.action().run(call));
        }
    }

    private static void fail(Call call, int mark, String error) {
        call.postponed().dropAfter(mark);
        call.reply().rewind(mark);
        call.reply().error(error);
        call.tally().errors++;
    }

    private static String unknown(Call call) {
        Request request = call.request();
        String name = request.excerpt(0, EXCERPT);
        Command container = call.instance().table().named(name.toLowerCase(Locale.ROOT));
        if (container != null && request.is(0, container.lastName())) {
            return "ERR unknown subcommand '" + request.excerpt(1, EXCERPT) + "'. Try "
                    + container.name().toUpperCase(Locale.ROOT) + " HELP.";
        }
        StringBuilder arguments = new StringBuilder();
        for (int index = 1; index < request.count() && arguments.length() < EXCERPT; index++) {
            String excerpt = request.excerpt(index, EXCERPT - arguments.length());
            arguments.append('\'').append(excerpt).append("' ");
        }
        return "ERR unknown command '" + name + "', with args beginning with: " + arguments;
    }
}
