package dev.pyrope.resp.dispatch;

import dev.pyrope.Reader;
import dev.pyrope.Slice;
import dev.pyrope.StoreSession;
import dev.pyrope.WrongTypeException;
import dev.pyrope.net.Output;
import dev.pyrope.resp.wire.Arguments;
import dev.pyrope.resp.wire.Reply;
import dev.pyrope.resp.wire.Request;
import java.util.Arrays;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * All that a command works with: its request, its reply, its client and a session with the client's database selected.
 * Each thread that runs commands has one, and points it at each command in turn.
 */
public final class Call {
    private static final byte[] NO_BYTES = {};
    private static final Reader IGNORE = value -> {};

    private final Instance instance;
    private final StoreSession session;
    private final boolean onLoop;
    private final boolean retry;
    private final Output nowhere = new Output(0);
    private final Arguments nothing = new Arguments(0);
    private final Request request = new Request();
    private final Reply reply = new Reply(nowhere, 2);
    private final Reader sendValue = reply::bulk;
    private final Slice key = new Slice();
    private final Slice value = new Slice();
    private final Keys keys = new Keys();
    private final Tally tally;
    private final Aftermath aftermath;
    private final Postponed postponed = new Postponed();
    private @Nullable Object[] locals = {};
    private @Nullable Client client;
    private int selected = Command.NO_DATABASE;
    private Hooks.State hooks;
    private Interceptor[] interceptors = Interceptors.NONE;
    private boolean announces;
    private boolean showsData;
    private boolean inExec;
    private @Nullable Nesting nesting;
    private Nested.@Nullable Origin origin;
    private @Nullable String busy;

    Call(Instance instance, StoreSession session, boolean onLoop) {
        this(instance, session, onLoop, instance.counters().borrow(), null);
    }

    /** A call for the retries that another makes ready, on its thread and between its commands. */
    Call(Call owner, Wakeups wakeups) {
        this(owner.instance, owner.session, owner.onLoop, owner.tally, wakeups);
    }

    private Call(Instance instance, StoreSession session, boolean onLoop, Tally tally, @Nullable Wakeups wakeups) {
        this.instance = instance;
        this.session = session;
        this.onLoop = onLoop;
        this.tally = tally;
        aftermath = new Aftermath(this, wakeups);
        retry = wakeups != null;
        hooks = instance.hooks().state();
    }

    public Instance instance() {
        return instance;
    }

    public StoreSession session() {
        return session;
    }

    public Request request() {
        return request;
    }

    public Reply reply() {
        return reply;
    }

    public Client client() {
        return Objects.requireNonNull(client);
    }

    public Command command() {
        return Objects.requireNonNull(client().lastCommand(instance.table()));
    }

    /** An argument, valid until the next call of this method. */
    public Slice key(int index) {
        return request.slice(index, key);
    }

    /** An argument, valid until the next call of this method. */
    public Slice value(int index) {
        return request.slice(index, value);
    }

    /** Reads the key at this index on the client's behalf, which counts as a hit or a miss. */
    public boolean read(int index, Reader reader) {
        try {
            return countLookup(session.read(key(index), reader));
        } catch (WrongTypeException found) {
            tally.hits++;
            throw found;
        }
    }

    /** Counts a hit or a miss of the key that {@link #key} gave last, and returns its argument. */
    public boolean countLookup(boolean found) {
        return countLookup(key, found);
    }

    /** Counts a hit or a miss of a key in the database in use, and returns whether it was a hit. */
    public boolean countLookup(Slice key, boolean found) {
        if (found) {
            tally.hits++;
        } else {
            tally.misses++;
            if (announces && hooks.wants(Event.KEY_MISS)) {
                noteMiss(key.toByteArray(), selected);
            }
        }
        return found;
    }

    /** Sends a keyspace notification for the key at this index, in the client's database. Free while nobody wants it. */
    public void announce(Event event, String name, int index) {
        if (announces && hooks.wants(event)) {
            announce(event, name, index, client().database());
        }
    }

    public void announce(Event event, String name, int index, int database) {
        if (announces && hooks.wants(event)) {
            announce(event, name, request.bytes(index), database);
        }
    }

    /** For a key that is no argument. The array must not change afterwards. */
    public void announce(Event event, String name, byte[] key, int database) {
        if (announces && hooks.wants(event)) {
            aftermath.announceMisses();
            hooks.announcer().announce(this, event, name, database, key);
        }
    }

    /** Runs work on this thread once the request, which may be an EXEC, has replied and released its locks. */
    public void afterwards(Runnable work) {
        aftermath.add(work);
    }

    /** Sends the client a message right after the reply to its request, and never inside an EXEC's. */
    public void push(Consumer<Reply> message) {
        afterwards(() -> message.accept(reply));
    }

    /** Sends no reply to this request, whenever it would come. Pushes are still sent. */
    public void dropReply() {
        aftermath.dropReply();
    }

    /**
     * For a command that has found nothing, and replied nothing: makes the client wait. Inside an EXEC it replies as for
     * a timeout. This is the last thing that the command does, outside any callback.
     */
    public void block(Wait wait) {
        if (inExec()) {
            wait.otherwise().accept(reply);
        } else {
            aftermath.block(wait);
        }
    }

    /** For {@link Interceptor#admit}: leaves the request, and all after it, until the future completes. */
    public void park(CompletableFuture<?> until) {
        if (origin == null) {
            aftermath.park(until);
        }
    }

    /** Whether this is a blocked command's {@link Wait.Retry}, on whichever thread made its key ready. */
    public boolean isRetry() {
        return retry;
    }

    /** Whether the key at this index exists. */
    public boolean exists(int index) {
        return session.read(key(index), IGNORE);
    }

    /** Replies with the value of the key at this index, or nil. */
    public void replyWithValue(int index) {
        if (!read(index, sendValue)) {
            reply.nil();
        }
    }

    /** Points the session at a database for the rest of this command. */
    public void use(int database) {
        if (database != selected) {
            session.select(instance.databases().get(database));
            selected = database;
        }
    }

    /** Changes the protocol's version for this reply and all later ones. */
    public void version(int version) {
        client().version(version);
        reply.version(version);
    }

    public Counters counters() {
        return instance.counters();
    }

    @SuppressWarnings("unchecked") // a slot holds only what its own Local made
    public <T> T local(Local<T> local) {
        int slot = local.slot();
        if (slot >= locals.length) {
            locals = Arrays.copyOf(locals, slot + 1);
        }
        Object made = locals[slot];
        if (made == null) {
            made = local.create(this);
            locals[slot] = made;
        }
        return (T) made;
    }

    /**
     * For a command that turns out to be long, or to need a wait. If this returns true the command returns at
     * once, having changed nothing and replied nothing, and is run again on a worker. On a worker it returns false,
     * as it does in an EXEC or a retry, which can't be run again.
     */
    public boolean moveToWorker() {
        boolean moves = onLoop && !inExec() && !retry;
        if (moves) {
            aftermath.outcome(Outcome.NEEDS_WORKER);
        }
        return moves;
    }

    /**
     * Leaves the whole reply to a long computation, which runs on a worker once every lock is released. It may use only
     * what it has copied, and must not throw an error reply. This is the last thing that the command does.
     */
    public void replyLater(Consumer<Reply> computation) {
        replyWhenKnown(CompletableFuture.completedFuture(computation));
    }

    /** Like {@link #replyLater}, for a reply that depends on an event. Only the client waits for it, and no thread. */
    public void replyWhenKnown(CompletableFuture<Consumer<Reply>> computation) {
        if (origin != null) { // the caller needs the reply to go on
            computation.join().accept(reply);
        } else {
            postponed.add(reply, computation);
            aftermath.outcome(Outcome.LEFT_OVER);
        }
    }

    /** Says that the reply tells of data, as those of commands that read or write it are known to. */
    public void willShowData() {
        showsData = true;
    }

    /** Whether the command is one of an EXEC's, or is nested. Either way it can neither wait nor be run again. */
    public boolean inExec() {
        return inExec || origin != null;
    }

    /** Starts a run of nested commands, which must be closed before this command ends. */
    public Nested nest(Nested.Origin caller) {
        if (nesting == null) {
            nesting = new Nesting(this, 1);
        }
        return nesting.open(caller);
    }

    /** What has called this command, or null if the client sent it. */
    public Nested.@Nullable Origin origin() {
        return origin;
    }

    /** Whether a script that has run too long has the store. The command must then not use its session. */
    public boolean isBusy() {
        return busy != null;
    }

    /** Replies with an error and counts it, without failing the command. */
    public void replyWithError(String error) {
        reply.error(error);
        counters().countError(error);
    }

    /**
     * Replies with an error and counts the command as failed, as throwing it would.
     *
     * @param isCounted whether the error is a nested command's, and so has been counted among the errors
     */
    public void fail(String error, boolean isCounted) {
        if (isCounted) {
            reply.error(error);
        } else {
            replyWithError(error);
        }
        tally.add(command(), Tally.FAILED, 1);
    }

    /** Whether this is the thread of an event loop. */
    public boolean isOnLoop() {
        return onLoop;
    }

    /** The error for commands that can't run while the server is busy, or null if it is not. */
    public @Nullable String busyError() {
        return busy;
    }

    /** Runs no more of the client's requests, and closes the connection when this one's reply is sent. */
    public void closeAfterReply() {
        client().closeAfterReply();
        aftermath.outcome(Outcome.LEFT_OVER);
    }

    void begin(Client client, Output output) {
        this.client = client;
        reply.output(output);
        reply.version(client.version());
        instance.running(this);
    }

    /** Takes up the hooks as they are now. */
    void readHooks() {
        Hooks.State state = instance.hooks().state();
        Interceptor[] all = client().interceptors().followedBy(instance.hooks().interceptors());
        hooks = state;
        announces = !state.events().isEmpty();
        interceptors = all;
    }

    /** Says that the session's database may have been changed by other means than {@link #use}. */
    void forgetDatabase() {
        selected = Command.NO_DATABASE;
    }

    void origin(Nested.@Nullable Origin origin) {
        this.origin = origin;
    }

    void busyError(@Nullable String busy) {
        this.busy = busy;
    }

    /** Lets go of all that was lent. */
    void end() {
        try {
            aftermath.reset();
        } finally {
            instance.running(null);
            client = null;
            reply.output(nowhere);
            request.aim(nothing);
            key.wrap(NO_BYTES);
            value.wrap(NO_BYTES);
            keys.clear();
            postponed.clear();
            showsData = false;
        }
    }

    /** Ends the use of this object. */
    void close() {
        end();
        instance.counters().giveBack(tally);
    }

    /** The request's keys, valid until the next call of this method. */
    Keys keysOf(Command command) {
        return command.findKeys(request, keys);
    }

    /** Takes back the lookups of a command that will be run again, given the counts from before it. */
    void forgetLookups(long hitsBefore, long missesBefore) {
        tally.hits = hitsBefore;
        tally.misses = missesBefore;
        aftermath.forgetMisses();
    }

    boolean announces() {
        return announces;
    }

    long slowNanos() {
        return hooks.slowNanos();
    }

    /** Goes by the threshold as it is now, which the command itself may have changed. */
    void reportIfSlow(Command command, long nanos) {
        Hooks.State latest = instance.hooks().state();
        if (nanos >= latest.slowNanos()) {
            latest.slowListener().onSlow(this, command, nanos);
        }
    }

    Interceptor[] interceptors() {
        return interceptors;
    }

    /** Whether any reply since {@link #begin} tells of data. */
    boolean showsData() {
        return showsData;
    }

    void inExec(boolean inExec) {
        this.inExec = inExec;
    }

    Tally tally() {
        return tally;
    }

    Postponed postponed() {
        return postponed;
    }

    Aftermath aftermath() {
        return aftermath;
    }

    Outcome outcome() {
        return aftermath.outcome();
    }

    boolean endsRun() {
        return outcome() != Outcome.ANSWERED;
    }

    private void noteMiss(byte[] key, int database) {
        aftermath.addMiss(() -> hooks.announcer().announce(this, Event.KEY_MISS, "keymiss", database, key));
    }
}
