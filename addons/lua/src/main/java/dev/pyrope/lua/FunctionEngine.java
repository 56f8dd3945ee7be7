package dev.pyrope.lua;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.wire.ErrorReply;
import java.util.IdentityHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The Lua state that libraries share, apart from EVAL's. It is made when first needed, and a library that was stored
 * before the start is compiled at its first call. For the script thread alone.
 */
final class FunctionEngine {
    private static final long LOAD_MILLIS = 500;

    /** A library that loaded once must load again, even on a slower or busier machine. */
    private static final long RELOAD_MILLIS = 20 * LOAD_MILLIS;

    private static final List<String> ONLY_FOR_EVAL =
            List.of("redis.replicate_commands", "redis.breakpoint", "redis.debug");

    /** By identity, since a library and its replacement are both here for a moment, and may be equal. */
    private final IdentityHashMap<FunctionLibrary, Registration> compiled = new IdentityHashMap<>();

    private volatile @Nullable Interpreter interpreter;

    /** Runs a library's source, and keeps its functions until it is {@linkplain #release released}. */
    FunctionLibrary load(String name, String source) {
        Registration registration = register(source, LOAD_MILLIS);
        FunctionLibrary library = new FunctionLibrary(name, source, registration.signatures());
        compiled.put(library, registration);
        return library;
    }

    void call(Call call, FunctionCatalog.Entry entry, boolean readOnly) {
        Registration registration =
                compiled.computeIfAbsent(entry.library(), library -> register(library.source(), RELOAD_MILLIS));
        Script script = registration.script(entry.function().key());
        if (script == null) {
            throw new ErrorReply("ERR Library '" + entry.library().name() + "' no longer registers this function");
        }
        Invocation.run(call, interpreter(), script, readOnly);
    }

    /** The state goes with the last library, which gives all its memory back. */
    void release(List<FunctionLibrary> libraries) {
        for (FunctionLibrary library : libraries) {
            Registration registration = compiled.remove(library);
            if (registration != null) {
                registration.release(interpreter().stack());
            }
        }
        if (compiled.isEmpty()) {
            close();
        }
    }

    void close() {
        compiled.clear();
        Interpreter lua = interpreter;
        interpreter = null;
        if (lua != null) {
            lua.close();
        }
    }

    /** In bytes. Safe from any thread. */
    long usedMemory() {
        Interpreter lua = interpreter;
        return lua == null ? 0 : lua.usedMemory();
    }

    private Registration register(String source, long timeoutMillis) {
        Interpreter lua = interpreter();
        if (!lua.compile(LibraryHeader.code(source).getBytes(ISO_8859_1), "@user_function")) {
            String message = lua.stack().text(-1);
            lua.stack().pop(1);
            throw new ErrorReply("ERR Error compiling function: " + message);
        }
        Registration registration = new Registration();
        String failure = lua.runAlone(timeoutMillis, registration);
        registration.end();
        if (failure != null) {
            registration.release(lua.stack());
            throw new ErrorReply("ERR Error registering functions: "
                    + (failure.equals(Interpreter.TIMED_OUT) ? "ERR FUNCTION LOAD timeout" : failure));
        }
        if (registration.signatures().isEmpty()) {
            throw new ErrorReply("ERR No functions registered");
        }
        return registration;
    }

    private Interpreter interpreter() {
        Interpreter lua = interpreter;
        if (lua == null) {
            lua = Interpreter.open();
            for (String name : ONLY_FOR_EVAL) {
                lua.stack().pushNil();
                lua.define(name);
            }
            interpreter = lua;
        }
        return lua;
    }
}
