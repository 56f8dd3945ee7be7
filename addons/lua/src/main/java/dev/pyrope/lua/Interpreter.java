package dev.pyrope.lua;

import dev.pyrope.resp.dispatch.Nested;
import dev.pyrope.resp.wire.ErrorReply;
import dev.pyrope.resp.wire.Request;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import party.iroiro.luajava.Lua;
import party.iroiro.luajava.lua51.Lua51;
import party.iroiro.luajava.lua51.Lua51Consts;
import party.iroiro.luajava.lua51.Lua51Natives;

/**
 * One Lua state inside the sandbox that {@code sandbox.lua} builds, with Redis's libraries. For one thread at a time,
 * whose stack must hold 200 nested C calls of about 9 KB each, and the pattern matcher below them.
 */
final class Interpreter implements AutoCloseable {
    /** The longest string that a library may build. */
    static final int MAX_STRING = 512 << 20;

    static final long DEFAULT_MEMORY_LIMIT = 1L << 30;
    static final String TIMED_OUT = "ERR the script took too long";

    private static final System.Logger LOG = System.getLogger(Interpreter.class.getName());

    private final Lua51 main;
    private final Lua51Natives natives;
    private final Chunks chunks;
    private final Map<String, Integer> names = new HashMap<>();
    private final Stack stack;
    private final long memoryLimit;

    // References to what the sandbox returns.
    private final int probe;
    private final int describe;
    private final int evaluate;
    private final int define;
    private final int restrict;
    private final int environment;

    private @Nullable Invocation invocation;

    /** Null between scripts. */
    private @Nullable BooleanSupplier isInterrupted;

    /** Why the script that is running must end, once it must. */
    private @Nullable String stop;

    private volatile long usedMemory;

    private Interpreter(Lua51 main, long memoryLimit) {
        this.main = main;
        this.memoryLimit = memoryLimit;
        natives = (Lua51Natives) main.getLuaNatives();
        chunks = new Chunks(natives, main.getPointer());
        stack = new Stack(natives, main.getPointer(), chunks, names);
        buildSandbox();
        probe = stack.keep();
        describe = stack.keep();
        evaluate = stack.keep();
        define = stack.keep();
        restrict = stack.keep();
        environment = stack.keep();
        RedisLibrary.install(this);
        RandomLibrary.install(this);
        Libraries.install(this);
        collect();
    }

    static Interpreter open() {
        return open(DEFAULT_MEMORY_LIMIT);
    }

    /** Loads the native library if need be, or else throws an {@link ErrorReply} that says why it can't. */
    static Interpreter open(long memoryLimit) {
        try {
            return new Interpreter(new Lua51(), memoryLimit);
        } catch (LinkageError failure) {
            Throwable cause = failure;
            while (cause.getCause() != null) {
                cause = cause.getCause();
            }
            throw new ErrorReply(
                    "ERR scripting is unavailable, because Lua's native library can't be loaded: " + cause);
        }
    }

    /** The main thread's stack. */
    Stack stack() {
        return stack;
    }

    /** In bytes, as of the last collection. Safe from any thread. */
    long usedMemory() {
        return usedMemory;
    }

    /** The script that is running for a client, which a library that is being loaded is not. */
    @Nullable
    Invocation invocation() {
        return invocation;
    }

    void push(HostFunction function) {
        push(stack, function);
    }

    void push(Stack target, HostFunction function) {
        pushUnprobed(target, on -> {
            on.pushKept(probe);
            if (!on.tryCall(0, 0)) {
                throw LuaError.onStack();
            }
            return function.call(on);
        });
    }

    /** Pops a value into a global, or into a field of one as in "cjson.null". Scripts can change neither. */
    void define(String path) {
        stack.pushKept(define);
        stack.insert(-2);
        stack.pushText(path);
        callSandbox(2, 0);
    }

    void define(String path, HostFunction function) {
        push(function);
        define(path);
    }

    /** Throws an {@link ErrorReply} if what earlier scripts have left is past the limit. */
    void requireRoom() {
        if (heapSize() > memoryLimit) {
            collect();
            if (usedMemory > memoryLimit) {
                throw new ErrorReply("OOM Lua's memory is past its limit of " + memoryLimit
                        + " bytes. SCRIPT FLUSH frees that of scripts, and FUNCTION DELETE that of a library.");
            }
        }
    }

    /** Pushes the source as a function inside the sandbox, or else a message and returns false. */
    boolean compile(byte[] source, String name) {
        requireRoom();
        return compile(stack, source, name);
    }

    /**
     * Pops a library's code and runs it for no client. Its only global is a {@code redis} that can register functions
     * and log. Returns its error, if it has one, which may be {@link #TIMED_OUT}.
     */
    @Nullable
    String runAlone(long timeoutMillis, HostFunction register) {
        long start = System.nanoTime();
        int below = stack.top() - 1;
        stack.pushKept(restrict);
        push(register);
        callSandbox(1, 0);
        begin(null, () -> System.nanoTime() - start > TimeUnit.MILLISECONDS.toNanos(timeoutMillis));
        try {
            stack.pushKept(describe);
            stack.insert(-2);
            return stack.tryCall(0, 0, below + 1) ? null : failure().line();
        } finally {
            end(below);
            stack.pushKept(restrict);
            callSandbox(0, 0);
        }
    }

    /** Starts a script's turn, which {@link #end} ends. */
    void begin(@Nullable Invocation invocation, BooleanSupplier isInterrupted) {
        this.invocation = invocation;
        this.isInterrupted = isInterrupted;
    }

    /** Runs a script on the arguments that follow a request's count of keys. Leaves its result, or returns its error. */
    @Nullable
    Failure run(Script script, Request request, int keys) {
        int handler = stack.top() + 1;
        stack.pushKept(describe);
        if (!script.isFunction()) {
            stack.pushKept(evaluate);
        }
        stack.pushKept(script.reference());
        pushArguments(request, 3, keys);
        pushArguments(request, 3 + keys, request.count() - 3 - keys);
        return stack.tryCall(script.isFunction() ? 2 : 3, 1, handler) ? null : failure();
    }

    /** The error on top of the stack, unless the script was made to stop. */
    Failure failure() {
        Failure failure = Failure.from(stack);
        return stop == null ? failure : new Failure(stop, false, failure.place());
    }

    /** Drops all above a height of the stack, and what a script that was stopped has left behind. */
    void end(int top) {
        boolean wasStopped = stop != null;
        invocation = null;
        isInterrupted = null;
        stop = null;
        stack.top(top);
        chunks.shrink();
        if (wasStopped) {
            stack.pushNil();
            define("KEYS");
            stack.pushNil();
            define("ARGV");
            collect();
        }
    }

    /** For long loops in Java: raises an error if the script must stop. */
    void checkpoint() {
        if (heapSize() > 2 * memoryLimit) { // at most half of the heap is garbage
            stopForMemory();
        }
        if (mustStop()) {
            throw new LuaError("stopped");
        }
    }

    @Override
    public void close() {
        main.close();
    }

    private boolean mustStop() {
        if (stop == null && isInterrupted != null && isInterrupted.getAsBoolean()) {
            stop = invocation == null ? TIMED_OUT : Nested.KILLED;
        }
        return stop != null;
    }

    /** The sandbox's question, with the kilobytes in use now and after the last collection. It allocates nothing, so it needs no probe. */
    private int tick(Stack on) {
        usedMemory = (long) (on.number(2) * 1024);
        if (on.number(1) * 1024 > (double) memoryLimit) {
            stopForMemory();
        }
        on.pushBoolean(mustStop());
        return 1;
    }

    private void stopForMemory() {
        if (stop == null && isInterrupted != null) {
            stop = "ERR Script stopped, because Lua's memory passed its limit of " + memoryLimit + " bytes";
        }
    }

    private long heapSize() {
        return 1024L * natives.lua_gc(main.getPointer(), Lua51Consts.LUA_GCCOUNT, 0);
    }

    private void collect() {
        natives.lua_gc(main.getPointer(), Lua51Consts.LUA_GCCOLLECT, 0);
        usedMemory = heapSize();
    }

    private void pushArguments(Request request, int first, int count) {
        stack.pushTable(count, 0);
        for (int index = 0; index < count; index++) {
            stack.pushBytes(request.array(), request.offset(first + index), request.length(first + index));
            stack.setElement(-2, index + 1);
        }
    }

    private boolean compile(Stack on, byte[] source, String name) {
        if (!on.tryLoad(source, name)) {
            return false;
        }
        if (!Varargs.areSafe(on, source)) {
            on.pop(1);
            on.pushText("a function that uses '...' may have at most " + Varargs.MAX_NAMED + " named parameters");
            return false;
        }
        on.pushKept(environment);
        on.setEnvironment();
        return true;
    }

    private int loadString(Stack on) {
        if (on.type(1) != LuaType.STRING && on.type(1) != LuaType.NUMBER) {
            throw new LuaError("bad argument #1 to 'loadstring' (string expected, got "
                    + on.type(1).label() + ")");
        }
        if (compile(on, on.bytes(1), Lines.untilZero(on.text(on.type(2) == LuaType.STRING ? 2 : 1)))) {
            return 1;
        }
        on.pushNil();
        on.insert(-2);
        return 2;
    }

    private void buildSandbox() {
        for (String library : List.of("", "string", "table", "math", "debug")) {
            natives.luaJ_openlib(main.getPointer(), library);
        }
        stack.top(0);
        try (InputStream source = Objects.requireNonNull(Interpreter.class.getResourceAsStream("sandbox.lua"))) {
            if (!stack.tryLoad(source.readAllBytes(), "=sandbox")) {
                throw new IllegalStateException(stack.text(-1));
            }
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
        pushUnprobed(stack, this::tick);
        push(this::loadString);
        stack.pushNumber(memoryLimit / 1024.0);
        callSandbox(3, 6);
    }

    private void callSandbox(int arguments, int results) {
        if (!stack.tryCall(arguments, results)) {
            throw new IllegalStateException(Failure.from(stack).line());
        }
    }

    private void pushUnprobed(Stack target, HostFunction function) {
        target.pushFunction(thread -> enter(function, thread));
    }

    /** Returns -1 to have the binding raise the top of the stack, which it does after this frame is gone. */
    private int enter(HostFunction function, Lua thread) {
        Stack on = thread == main ? stack : new Stack(natives, thread.getPointer(), chunks, names);
        try {
            return function.call(on);
        } catch (LuaError error) {
            if (!error.isOnStack()) {
                on.top(0);
                on.pushLocated(error.text());
            }
            return -1;
        } catch (RuntimeException | VirtualMachineError failure) {
            LOG.log(System.Logger.Level.ERROR, "A script's call into the server failed", failure);
            stop = "ERR Script stopped by " + failure.getClass().getName();
            on.top(0);
            on.pushBoolean(false);
            return -1;
        } finally {
            if (thread != main) {
                thread.close(); // or the binding would keep the coroutine for good
            }
        }
    }
}
