package dev.pyrope.resp.dispatch;

import dev.pyrope.KeyBatch;
import dev.pyrope.StoreFullException;
import dev.pyrope.Transaction;
import dev.pyrope.Watch;
import dev.pyrope.WouldBlockException;
import dev.pyrope.resp.wire.Arguments;
import dev.pyrope.resp.wire.ErrorReply;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The commands that a client has queued since MULTI, and their run as one transaction. */
public final class Multi {
    /** One client's queue must leave the heap to the others. */
    private static final long MAX_FOOTPRINT = Runtime.getRuntime().maxMemory() / 4;

    /** A command, and the database that will be selected when it runs. */
    private record Queued(Command command, Arguments arguments, int database) {}

    private record Target(int database, String key) {}

    private List<Queued> queue = new ArrayList<>();
    private int database;
    private long footprint;
    private boolean exclusive;
    private boolean scripted;
    private boolean hasEffects;
    private boolean doomed;

    Multi(int database) {
        this.database = database;
    }

    public int size() {
        return queue.size();
    }

    /** About how many bytes the queue takes. */
    public long footprint() {
        return footprint;
    }

    /** Whether any of the queued commands passes the test. */
    public boolean holds(Predicate<Command> test) {
        return queue.stream().map(Queued::command).anyMatch(test);
    }

    /** Whether any of the queued requests writes, or may otherwise have effects. */
    public boolean hasEffects() {
        return hasEffects;
    }

    /** Runs the queue and replies as EXEC. The client leaves MULTI and stops watching, unless a worker takes over. */
    public void exec(Call call) {
        if (exclusive && !doomed && call.moveToWorker()) {
            return;
        }
        Client client = call.client();
        Command exec = call.command();
        Arguments own = call.request().copy();
        boolean isOver = true;
        call.inExec(true);
        try {
            if (doomed) {
                throw new ErrorReply("EXECABORT Transaction discarded because of previous errors.");
            }
            if (client.isWatchSpoilt() || !plan(call, client.currentWatch()).run(() -> runAll(call))) {
                call.reply().nilArray();
            }
        } catch (WouldBlockException wait) {
            isOver = false;
            throw wait;
        } catch (StoreFullException full) {
            throw new ErrorReply(abortedBy(Failures.full(full)));
        } finally {
            if (isOver) {
                client.discard();
            }
            call.request().aim(own);
            client.runs(exec);
            call.inExec(false);
        }
    }

    static String abortedBy(String error) {
        return "EXECABORT Transaction discarded because of: " + error;
    }

    void enqueue(Call call, Command command) {
        if (command.flags().contains(Flag.NO_MULTI)) {
            Refusals.refuse(call, command, "ERR Command not allowed inside a transaction");
        } else if (footprint + call.request().totalLength() > MAX_FOOTPRINT) {
            Refusals.refuse(call, command, "OOM the commands queued since MULTI exceed a quarter of the Java heap");
        } else if (!call.isBusy() && Claims.isOverDataLimit(call)) {
            Refusals.refuse(call, command, Failures.OVER_DATA_LIMIT);
        } else {
            if (!doomed) {
                add(call, command);
            }
            call.reply().status("QUEUED");
        }
    }

    /** Adds the queue's keys until the batch has this many, and leaves the session in the next command's database. */
    void addKeys(Call call, KeyBatch keys, int limit) {
        for (int index = 0; index < queue.size() && keys.size() < limit; index++) {
            Queued queued = queue.get(index);
            call.request().aim(queued.arguments());
            call.use(queued.database());
            Lookahead.addKeys(call, queued.command(), keys, limit);
        }
        call.use(database);
    }

    /** Whether EXEC belongs on the script thread. */
    boolean holdsScript() {
        return scripted;
    }

    /** Makes EXEC fail. */
    void doom() {
        doomed = true;
        queue = new ArrayList<>();
        footprint = 0;
        hasEffects = false;
    }

    private void add(Call call, Command command) {
        Arguments arguments = call.request().copy();
        queue.add(new Queued(command, arguments, database));
        footprint += arguments.footprint();
        Scope scope = command.scope(call.request());
        scripted |= scope == Scope.SCRIPT;
        exclusive |= scripted || scope == Scope.DATABASE || scope == Scope.EXCLUSIVE;
        hasEffects |= Flag.haveEffects(command.flags(call));
        int named = command.database(call.request(), call.instance().databases().size());
        if (named != Command.NO_DATABASE && !command.hasKeys()) {
            database = named;
        }
    }

    private Transaction plan(Call call, @Nullable Watch watch) {
        Map<Target, Long> rewrites = rewrites(call);
        Transaction transaction = call.session().transaction();
        rewrites.forEach((target, bytes) -> transaction.reserve(1, target.key().length() + bytes));
        for (Queued queued : queue) {
            call.request().aim(queued.arguments());
            Keys keys = call.keysOf(queued.command());
            Claims.reserveArguments(call, queued.command(), keys, transaction);
            if (!exclusive) {
                Claims.lock(call, queued.command(), keys, queued.database(), transaction);
            }
        }
        if (exclusive) {
            transaction.exclusive();
        }
        return watch == null ? transaction : transaction.unlessChanged(watch);
    }

    /** The room for values that will be copied. A key counts once, because its later copies can reuse the space. */
    private Map<Target, Long> rewrites(Call call) {
        Map<Target, Long> rewrites = new HashMap<>();
        for (Queued queued : queue) {
            call.request().aim(queued.arguments());
            call.use(queued.database());
            long bytes = queued.command().rewrittenBytes(call);
            Keys keys = call.keysOf(queued.command());
            for (int key = keys.size() - 1; bytes > 0 && key >= 0; key--) {
                if (queued.command().writes(keys.spec(key))) {
                    rewrites.merge(
                            new Target(queued.database(), call.request().text(keys.index(key))), bytes, Math::max);
                    break;
                }
            }
        }
        return rewrites;
    }

    private void runAll(Call call) {
        call.client().discard();
        call.reply().array(queue.size());
        for (Queued queued : queue) {
            call.request().aim(queued.arguments());
            call.client().runs(queued.command());
            call.readHooks();
            if (Dispatcher.readmit(call, queued.command())) {
                Dispatcher.perform(call, queued.command(), true);
            }
            call.aftermath().announceMisses();
        }
    }
}
