package dev.pyrope.resp.dispatch;

import dev.pyrope.Reader;
import dev.pyrope.Slice;
import dev.pyrope.StoreSession;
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
    private final Output nowhere = new Output(0);
    private final Arguments nothing = new Arguments(0);
    private final Request request = new Request();
    private final Reply reply = new Reply(nowhere, 2);
    private final Reader sendValue = reply::bulk;
    private final Slice key = new Slice();
    private final Slice value = new Slice();
    private final Counters.Tally tally = new Counters.Tally();
    private final Postponed postponed = new Postponed();
    private @Nullable Object[] locals = {};
    private @Nullable Client client;
    private int selected = Command.NO_DATABASE;
    private boolean needsWorker;
    private boolean endsRun;
    private boolean showsData;
    private boolean inExec;

    Call(Instance instance, StoreSession session, boolean onLoop) {
        this.instance = instance;
        this.session = session;
        this.onLoop = onLoop;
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
        return countLookup(session.read(key(index), reader));
    }

    /** Counts a hit or a miss, and returns its argument. */
    public boolean countLookup(boolean found) {
        if (found) {
            tally.hits++;
        } else {
            tally.misses++;
        }
        return found;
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

    /** The server's counts, with all that this thread has run. */
    public Counters counters() {
        instance.counters().drain(tally);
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
     * once, having changed nothing and replied nothing, and is run again on a worker. On a worker it returns false.
     */
    public boolean moveToWorker() {
        needsWorker |= onLoop;
        endsRun |= onLoop;
        return onLoop;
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
        postponed.add(reply, computation);
        endsRun = true;
    }

    /** Says that the reply tells of data, as those of commands that read or write it are known to. */
    public void willShowData() {
        showsData = true;
    }

    /** Whether the command is one of an EXEC's. */
    public boolean inExec() {
        return inExec;
    }

    /** Runs no more of the client's requests, and closes the connection when this one's reply is sent. */
    public void closeAfterReply() {
        client().closeAfterReply();
        endsRun = true;
    }

    void begin(Client client, Output output) {
        this.client = client;
        reply.output(output);
        reply.version(client.version());
    }

    /** Publishes the counts, and lets go of all that was lent. */
    void end() {
        instance.counters().drain(tally);
        client = null;
        reply.output(nowhere);
        request.aim(nothing);
        key.wrap(NO_BYTES);
        value.wrap(NO_BYTES);
        postponed.clear();
        needsWorker = false;
        endsRun = false;
        showsData = false;
    }

    /** Whether any reply since {@link #begin} tells of data. */
    boolean showsData() {
        return showsData;
    }

    void inExec(boolean inExec) {
        this.inExec = inExec;
    }

    Counters.Tally tally() {
        return tally;
    }

    Postponed postponed() {
        return postponed;
    }

    boolean needsWorker() {
        return needsWorker;
    }

    /** Whether the last command asked for a worker, or for the connection's end. */
    boolean endsRun() {
        return endsRun;
    }
}
