package dev.pyrope.resp.dispatch;

import dev.pyrope.resp.wire.ErrorReply;
import dev.pyrope.resp.wire.ReplyReader;
import dev.pyrope.resp.wire.Request;
import java.nio.ByteBuffer;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * One run of a script or procedure, which calls commands on behalf of its client. They run inside its transaction, if
 * it has one, never block, and wake waiters only once the outer request has ended. They pass the interceptors and are
 * counted like any other. For the outer command's thread, except where a method says otherwise.
 */
public final class Nested implements AutoCloseable {
    /** The error of a script that was stopped, whether it was running its own code or a command. */
    public static final String KILLED = "ERR Script killed by user with SCRIPT KILL...";

    /** What makes the calls. */
    public enum Origin {
        SCRIPT,
        FUNCTION,
        PROCEDURE;

        /** Whether it is of {@link Scope#SCRIPT}, and so makes the server busy if it runs long. */
        public boolean isScript() {
            return this != PROCEDURE;
        }
    }

    private enum State {
        CLEAN,
        WRITTEN,
        KILLED,
        /** Stopped although it had written. */
        CUT_SHORT
    }

    /** A run's writes are one entry of the log, which is held in memory until its end. This bounds that, in bytes. */
    private static final long MAX_LOGGED = 1L << 30;

    /** About what a write takes in that entry besides its arguments. */
    private static final int LOGGED_HEADER = 32;

    private final Nesting level;
    private final Call outer;
    private final Origin origin;
    private final long startedAt = System.nanoTime();
    private final AtomicReference<State> state = new AtomicReference<>(State.CLEAN);
    private volatile long stoppedAt;

    private long logged;
    private int database;
    private int version = 2;
    private boolean readOnly;
    private boolean allowsOom;

    Nested(Nesting level, Call outer, Origin origin) {
        this.level = level;
        this.outer = outer;
        this.origin = origin;
        database = outer.client().database();
    }

    /** From any thread. */
    public Origin origin() {
        return origin;
    }

    /** From any thread: how long this has run. */
    public long millis() {
        return TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - startedAt);
    }

    /** The call of the script or procedure itself. */
    public Call outer() {
        return outer;
    }

    /** Sets the protocol's version for the commands' replies. It starts as 2. */
    public void version(int version) {
        this.version = version;
    }

    public int version() {
        return version;
    }

    /** Refuses commands that have effects. */
    public void readOnly(boolean readOnly) {
        this.readOnly = readOnly;
    }

    /** Lets a script add data past {@code maxmemory}, as it otherwise may only after its first write. */
    public void allowOom(boolean allowsOom) {
        this.allowsOom = allowsOom;
    }

    /** Starts the next request. Its first argument is the command's name. */
    public void begin() {
        level.builder().clear();
    }

    public void add(byte[] bytes, int offset, int length) {
        level.builder().add(bytes, offset, length);
    }

    public void add(byte[] bytes) {
        add(bytes, 0, bytes.length);
    }

    /** Adds text with one byte for each character. */
    public void add(String text) {
        level.builder().add(text);
    }

    /** Takes the buffer's remaining bytes. */
    public void add(ByteBuffer buffer) {
        level.builder().add(buffer);
    }

    /** What has been added since {@link #begin}. */
    public Request request() {
        return level.request();
    }

    /** The command that the request names. Its arity is not checked. */
    public @Nullable Command find() {
        Request request = request();
        return request.count() == 0 ? null : outer.instance().table().find(request);
    }

    /**
     * Runs the request, and returns its reply, which is valid until the next call. A refusal or a failure is an error
     * reply, and has been counted.
     */
    public ReplyReader call() {
        Command command = find();
        level.enter(origin, database, version);
        try {
            if (isAdmitted(command) && command != null) {
                perform(command);
            }
            database = outer.client().database();
        } finally {
            level.leave();
        }
        return level.reply();
    }

    /** From any thread: whether a command that writes has been called. */
    public boolean hasWritten() {
        State now = state.get();
        return now == State.WRITTEN || now == State.CUT_SHORT;
    }

    /** From any thread: {@linkplain #isStopped stops} this, unless it has written. */
    public boolean tryKill() {
        if (state.get() == State.CLEAN) {
            stoppedAt = System.nanoTime();
            state.compareAndSet(State.CLEAN, State.KILLED);
        }
        return state.get() == State.KILLED;
    }

    /** From any thread: whether this was killed, or the server is closing. It must then end, and its calls are refused. */
    public boolean isStopped() {
        State now = state.get();
        return now == State.KILLED || now == State.CUT_SHORT;
    }

    @Override
    public void close() {
        level.release();
        if (origin.isScript()) {
            outer.instance().scripts().end(this);
        }
    }

    /** From any thread: stops this whatever it has done. */
    void halt() {
        if (!tryKill()) {
            state.set(State.CUT_SHORT);
        }
    }

    /** From any thread: whether this was killed less than so long ago. */
    boolean wasKilledWithin(long nanos) {
        return state.get() == State.KILLED && System.nanoTime() - stoppedAt < nanos;
    }

    private boolean isAdmitted(@Nullable Command command) {
        try {
            if (command == null) {
                throw new ErrorReply("ERR Unknown Redis command called from " + noun());
            }
            outer.client().runs(command);
            checkCallable(command);
            command.checkGuard(outer);
            for (Interceptor interceptor : outer.interceptors()) {
                interceptor.admit(outer, command);
            }
            checkEffects(command.flags(outer));
            return true;
        } catch (ErrorReply refusal) {
            if (command != null) {
                outer.tally().add(command, Tally.REJECTED, 1);
            }
            outer.replyWithError(refusal.line());
            return false;
        }
    }

    private void checkCallable(Command command) {
        if (!command.accepts(outer.request().count())) {
            throw new ErrorReply("ERR Wrong number of args calling Redis command from " + noun());
        }
        if (command.flags().contains(Flag.NOSCRIPT) || command.isScript()) {
            throw new ErrorReply("ERR This Redis command is not allowed from " + noun());
        }
    }

    private void checkEffects(Set<Flag> flags) {
        boolean writes = flags.contains(Flag.WRITE);
        if (readOnly && (writes || flags.contains(Flag.MAY_REPLICATE))) {
            throw new ErrorReply("ERR Write commands are not allowed from read-only " + noun() + "s.");
        }
        if (writes) {
            weighWrite();
        }
        if (writes && state.get() == State.CLEAN) {
            if (origin.isScript()) {
                admitFirstWrite(flags);
            }
            state.compareAndSet(State.CLEAN, State.WRITTEN);
        }
        if (isStopped()) {
            throw new ErrorReply(KILLED);
        }
    }

    private void weighWrite() {
        logged += (long) outer.request().totalLength() + LOGGED_HEADER;
        if (logged > MAX_LOGGED && outer.instance().commits().areLogged()) {
            throw new ErrorReply("OOM the " + noun() + "'s writes exceed 1 GB, the most that is logged as one");
        }
    }

    /** Nothing can be taken back, so only a script's first write may be refused for {@code maxmemory}. */
    private void admitFirstWrite(Set<Flag> flags) {
        if (!allowsOom && flags.contains(Flag.DENYOOM) && Claims.isOverDataLimit(outer)) {
            throw new ErrorReply(Failures.OVER_DATA_LIMIT);
        }
        outer.session().liftDataLimit();
    }

    private void perform(Command command) {
        try {
            Dispatcher.perform(outer, command, false);
        } catch (IllegalStateException misuse) {
            if (origin.isScript()) { // it has the whole store, so this is a bug
                throw misuse;
            }
            Dispatcher.fail(outer, command, 0, new ErrorReply("ERR " + Failures.reason(misuse)));
        }
        outer.aftermath().announceMisses();
    }

    private String noun() {
        return origin.isScript() ? "script" : "procedure";
    }
}
