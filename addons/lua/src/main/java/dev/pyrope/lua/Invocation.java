package dev.pyrope.lua;

import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.Instance;
import dev.pyrope.resp.dispatch.Nested;
import dev.pyrope.resp.dispatch.PerServer;
import dev.pyrope.resp.wire.ErrorReply;
import dev.pyrope.resp.wire.Request;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One run of a script or a function for a client, from the checks before it to its reply. */
final class Invocation {
    private static final PerServer<AtomicReference<@Nullable Invocation>> RUNNING =
            new PerServer<>(instance -> new AtomicReference<>());

    private final Call call;
    private final Script script;
    private final Request request;
    private final Nested nested;

    /** The version of RESP that the script has chosen. */
    private int version = 2;

    private Invocation(Call call, Script script, Nested nested) {
        this.call = call;
        this.script = script;
        this.nested = nested;
        request = call.request().from(0);
    }

    /** How many of the arguments after a script are keys. */
    static int keyCount(Request request) {
        long keys = request.integer(2);
        if (keys > request.count() - 3) {
            throw new ErrorReply("ERR Number of keys can't be greater than number of args");
        }
        if (keys < 0) {
            throw new ErrorReply("ERR Number of keys can't be negative");
        }
        return (int) keys;
    }

    static void run(Call call, Interpreter lua, Script script, boolean readOnly) {
        int keys = keyCount(call.request());
        Set<ScriptFlag> flags = script.flags();
        boolean neverWrites = flags != null && flags.contains(ScriptFlag.NO_WRITES);
        if (readOnly && flags != null && !neverWrites) {
            throw new ErrorReply("ERR Can not execute a script with write flag using *_ro command.");
        }
        lua.requireRoom();
        AtomicReference<@Nullable Invocation> running = RUNNING.of(call.instance());
        try (Nested nested = call.nest(script.isFunction() ? Nested.Origin.FUNCTION : Nested.Origin.SCRIPT)) {
            nested.readOnly(readOnly || neverWrites);
            nested.allowOom(flags != null); // with flags, the question was settled before it began
            Invocation invocation = new Invocation(call, script, nested);
            running.setRelease(invocation);
            invocation.run(lua, keys);
        } finally {
            running.setRelease(null);
        }
    }

    /** Safe from any thread. */
    static @Nullable Invocation running(Instance instance) {
        return RUNNING.of(instance).get();
    }

    /** Answers SCRIPT KILL or FUNCTION KILL. */
    static void kill(Call call, boolean function) {
        Nested nested = call.instance().scripts().running();
        if (nested == null) {
            throw new ErrorReply("NOTBUSY No scripts in execution right now.");
        }
        if (function != (nested.origin() == Nested.Origin.FUNCTION) && !nested.hasWritten()) {
            throw new ErrorReply("BUSY Redis is busy running a script. You can only call "
                    + (function ? "SCRIPT" : "FUNCTION") + " KILL or SHUTDOWN NOSAVE.");
        }
        if (!nested.tryKill()) {
            throw new ErrorReply("UNKILLABLE Sorry the script already executed write commands against the dataset. "
                    + "You can either wait the script termination or kill the server in a hard way using the "
                    + "SHUTDOWN NOSAVE command.");
        }
        call.reply().ok();
    }

    Script script() {
        return script;
    }

    /** The request that started it. */
    List<byte[]> command() {
        return IntStream.range(0, request.count()).mapToObj(request::bytes).toList();
    }

    long elapsedMillis() {
        return nested.millis();
    }

    Call call() {
        return call;
    }

    Nested nested() {
        return nested;
    }

    void version(int version) {
        this.version = version;
        nested.version(version);
    }

    private void run(Interpreter lua, int keys) {
        int top = lua.stack().top();
        int mark = call.reply().mark();
        Failure failure;
        lua.begin(this, nested::isStopped);
        try {
            failure = lua.run(script, request, keys);
            if (failure == null) {
                new ResultWriter(call, lua, version).write();
            }
        } catch (LuaError error) {
            call.reply().rewind(mark);
            if (!error.isOnStack()) {
                lua.stack().top(top);
                lua.stack().pushText(error.text());
            }
            failure = lua.failure();
        } finally {
            lua.end(top);
        }
        if (failure != null) {
            String where = failure.place() == null ? "" : " script: " + script.name() + ", on " + failure.place() + ".";
            call.fail(failure.line() + where, failure.isCounted());
        }
    }
}
