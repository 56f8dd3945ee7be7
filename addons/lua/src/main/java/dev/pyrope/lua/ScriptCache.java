package dev.pyrope.lua;

import dev.pyrope.resp.dispatch.PerServer;
import dev.pyrope.resp.wire.ErrorReply;
import dev.pyrope.resp.wire.Request;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * EVAL's scripts, by digest, and the interpreter that holds them, which is opened for the first. Any thread may look a
 * script up. All else is for the thread that runs scripts.
 */
final class ScriptCache implements PerServer.Resource {
    private final Map<String, Script> scripts = new ConcurrentHashMap<>();
    private final long memoryLimit;
    private volatile @Nullable Interpreter interpreter;

    ScriptCache(long memoryLimit) {
        this.memoryLimit = memoryLimit;
    }

    Interpreter interpreter() {
        Interpreter open = interpreter;
        if (open == null) {
            open = Interpreter.open(memoryLimit);
            interpreter = open;
        }
        return open;
    }

    /** The script whose digest is an argument. */
    @Nullable
    Script find(Request request, int index) {
        return request.length(index) == Sha1.DIGITS ? scripts.get(request.lowerCase(index)) : null;
    }

    /** The script whose source is an argument, compiled if it is new. */
    Script load(Request request, int index) {
        String digest = Sha1.hex(ByteBuffer.wrap(request.array(), request.offset(index), request.length(index)));
        Script script = scripts.get(digest);
        if (script == null) {
            script = compile(digest, request, index);
            scripts.put(digest, script);
        }
        return script;
    }

    int size() {
        return scripts.size();
    }

    long usedMemory() {
        Interpreter open = interpreter;
        return open == null ? 0 : open.usedMemory();
    }

    /** Forgets every script. The cache can still be used. */
    @Override
    public void close() {
        Interpreter open = interpreter;
        scripts.clear();
        interpreter = null;
        if (open != null) {
            open.close();
        }
    }

    private Script compile(String digest, Request request, int index) {
        Shebang shebang = Shebang.parse(request, index);
        int start = request.offset(index);
        byte[] source = Arrays.copyOfRange(request.array(), start + shebang.length(), start + request.length(index));
        Interpreter lua = interpreter();
        if (!lua.compile(source, "@user_script")) {
            String message = Lines.untilZero(lua.stack().text(-1));
            lua.stack().pop(1);
            throw new ErrorReply("ERR Error compiling script (new function): " + message);
        }
        return new Script(digest, lua.stack().keep(), shebang.flags(), false);
    }
}
