package dev.pyrope.lua;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The {@code redis.register_function} of one library's loading, and what it has been given. */
final class Registration implements HostFunction {
    private static final String SELF = "redis.register_function";

    private final List<Signature> signatures = new ArrayList<>();
    private final Map<String, Script> scripts = new HashMap<>();
    private boolean ended;

    List<Signature> signatures() {
        return List.copyOf(signatures);
    }

    /** The function with this {@linkplain Signature#key key}. */
    @Nullable
    Script script(String key) {
        return scripts.get(key);
    }

    /** A library may keep this function, but can register no more with it. */
    void end() {
        ended = true;
    }

    /** Lets Lua collect the functions. */
    void release(Stack stack) {
        scripts.values().forEach(script -> stack.release(script.reference()));
        scripts.clear();
    }

    @Override
    public int call(Stack stack) {
        check(stack, !ended, SELF + " can only be called on FUNCTION LOAD command");
        check(stack, stack.top() == 1 || stack.top() == 2, "wrong number of arguments to " + SELF);
        Signature signature = stack.top() == 1 ? named(stack) : positional(stack);
        if (!FunctionLibrary.isName(signature.name())) {
            throw raise(stack, FunctionLibrary.BAD_NAME);
        }
        check(stack, !scripts.containsKey(signature.key()), "Function already exists in the library");
        scripts.put(signature.key(), new Script(signature.name(), stack.keep(), signature.flags(), true));
        signatures.add(signature);
        return 0;
    }

    /** Leaves the callback on top of the stack. */
    private static Signature positional(Stack stack) {
        String name = text(stack, 1, "first argument to " + SELF + " must be a string");
        check(stack, stack.type(2) == LuaType.FUNCTION, "second argument to " + SELF + " must be a function");
        return new Signature(name, null, Set.of());
    }

    /** Leaves the callback on top of the stack. */
    private static Signature named(Stack stack) {
        check(
                stack,
                stack.type(1) == LuaType.TABLE,
                "calling " + SELF
                        + " with a single argument is only applicable to Lua table (representing named arguments).");
        String name = null;
        String description = null;
        Set<ScriptFlag> flags = EnumSet.noneOf(ScriptFlag.class);
        for (stack.pushNil(); stack.next(1); stack.pop(1)) {
            String key = text(stack, -2, "named argument key given to " + SELF + " is not a string");
            switch (key.toLowerCase(Locale.ROOT)) {
                case "function_name" ->
                    name = text(stack, -1, "function_name argument given to " + SELF + " must be a string");
                case "description" ->
                    description = text(stack, -1, "description argument given to " + SELF + " must be a string");
                case "flags" -> addFlags(stack, flags);
                case "callback" -> {
                    check(
                            stack,
                            stack.type(-1) == LuaType.FUNCTION,
                            "callback argument given to " + SELF + " must be a function");
                    stack.reserve(Stack.SPARE); // the name may come in each mix of cases
                    stack.pushCopy(-1);
                    stack.insert(-3);
                }
                default -> throw raise(stack, "ERR unknown argument given to " + SELF);
            }
        }
        if (name == null) {
            throw raise(stack, "ERR " + SELF + " must get a function name argument");
        }
        check(stack, stack.top() > 1, SELF + " must get a callback argument");
        return new Signature(name, description, flags);
    }

    private static void addFlags(Stack stack, Set<ScriptFlag> flags) {
        check(
                stack,
                stack.type(-1) == LuaType.TABLE,
                "flags argument to " + SELF + " must be a table representing function flags");
        int table = stack.top();
        stack.pushElement(table, 1);
        for (int next = 2; stack.type(-1) != LuaType.NIL; next++) {
            ScriptFlag flag =
                    ScriptFlag.named(text(stack, -1, "unknown flag given").toLowerCase(Locale.ROOT));
            if (flag == null) {
                throw raise(stack, "ERR unknown flag given");
            }
            flags.add(flag);
            stack.pop(1);
            stack.pushElement(table, next);
        }
        stack.pop(1);
    }

    /** Reads a copy, because reading a number turns it into a string. */
    private static String text(Stack stack, int index, String fault) {
        LuaType type = stack.type(index);
        check(stack, type == LuaType.STRING || type == LuaType.NUMBER, fault);
        stack.pushCopy(index);
        String text = stack.text(-1);
        stack.pop(1);
        return text;
    }

    private static void check(Stack stack, boolean sound, String fault) {
        if (!sound) {
            throw raise(stack, "ERR " + fault);
        }
    }

    private static LuaError raise(Stack stack, String line) {
        stack.pushTable(0, 1);
        stack.pushText(line);
        stack.setField(-2, "err");
        return LuaError.onStack();
    }
}
