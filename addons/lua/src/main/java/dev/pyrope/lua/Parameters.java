package dev.pyrope.lua;

import dev.pyrope.lua.codec.CodecException;
import java.nio.ByteBuffer;

/** Reads a library function's arguments, and words their faults as Lua's own libraries do. */
record Parameters(Stack stack, String function) {
    /** What a library function does. */
    interface Body {
        /** Returns how many results it has left on top of the stack. */
        int call(Parameters arguments);
    }

    static HostFunction function(String name, Body body) {
        return stack -> {
            try {
                return body.call(new Parameters(stack, name));
            } catch (CodecException refused) {
                throw new LuaError(refused.fault());
            }
        };
    }

    static void define(Interpreter lua, String library, String name, Body body) {
        lua.define(library + "." + name, function(name, body));
    }

    /** Whether the argument is there, and is not nil. */
    boolean isGiven(int index) {
        LuaType type = stack.type(index);
        return type != LuaType.NONE && type != LuaType.NIL;
    }

    double number(int index) {
        double number = stack.number(index);
        if (number == 0 && !stack.isNumeric(index)) {
            throw wrongType(index, LuaType.NUMBER);
        }
        return number;
    }

    long integer(int index, long otherwise) {
        return isGiven(index) ? (long) number(index) : otherwise;
    }

    /** A number counts as its digits. */
    byte[] bytes(int index) {
        checkString(index);
        return stack.bytes(index);
    }

    /** Like {@link #bytes}, but copies nothing. See {@link Stack#view}. */
    ByteBuffer view(int index) {
        checkString(index);
        return stack.view(index);
    }

    void check(boolean sound, int index, String fault) {
        if (!sound) {
            throw bad(index, fault);
        }
    }

    LuaError bad(int index, String fault) {
        return new LuaError("bad argument #" + index + " to '" + function + "' (" + fault + ")");
    }

    private void checkString(int index) {
        LuaType type = stack.type(index);
        if (type != LuaType.STRING && type != LuaType.NUMBER) {
            throw wrongType(index, LuaType.STRING);
        }
    }

    private LuaError wrongType(int index, LuaType wanted) {
        return bad(index, wanted.label() + " expected, got " + stack.type(index).label());
    }
}
