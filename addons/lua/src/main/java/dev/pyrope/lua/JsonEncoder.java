package dev.pyrope.lua;

import dev.pyrope.lua.JsonSettings.Choice;
import dev.pyrope.lua.codec.ByteBuilder;
import dev.pyrope.lua.codec.JsonText;
import dev.pyrope.lua.codec.ValueSink;

/** Writes one Lua value as JSON. A table is an array if it has keys, and all are integers from 1 to 2^31 - 1. */
final class JsonEncoder {
    private static final int NO_ARRAY = 0;

    private final Interpreter lua;
    private final Stack stack;
    private final JsonSettings settings;
    private final ByteBuilder out = new ByteBuilder(Interpreter.MAX_STRING);

    JsonEncoder(Interpreter lua, Stack stack, JsonSettings settings) {
        this.lua = lua;
        this.stack = stack;
        this.settings = settings;
    }

    /** Pushes the text for the value on top of the stack. */
    void encode() {
        value(0);
        stack.pushBytes(out.array(), 0, out.length());
    }

    private void value(int depth) {
        LuaType type = stack.type(-1);
        switch (type) {
            case STRING -> string(-1);
            case NUMBER -> number(stack.number(-1));
            case BOOLEAN -> out.putText(stack.isTrue(-1) ? "true" : "false");
            case NIL, LIGHT_USERDATA -> out.putText("null"); // scripts can reach no light userdata but cjson.null
            case TABLE -> table(depth + 1);
            default -> throw refusal(type, "type not supported");
        }
    }

    private void string(int index) {
        byte[] bytes = stack.bytes(index);
        JsonText.string(bytes, 0, bytes.length, out);
    }

    private void number(double value) {
        if (Double.isFinite(value) || settings.encodesInvalidNumbers == Choice.ON) {
            out.putText(JsonText.number(value, settings.precision));
        } else if (settings.encodesInvalidNumbers == Choice.NULL) {
            out.putText("null");
        } else {
            throw refusal(LuaType.NUMBER, "must not be NaN or Inf");
        }
    }

    private void table(int depth) {
        if (depth > Math.min(settings.encodeDepth, ValueSink.MAX_DEPTH) || !stack.tryReserve(2)) {
            throw new LuaError("Cannot serialise, excessive nesting (" + depth + ")");
        }
        lua.checkpoint();
        int length = arrayLength();
        if (length == NO_ARRAY) {
            object(depth);
        } else {
            array(length, depth);
        }
    }

    private int arrayLength() {
        double last = 0;
        long elements = 0;
        for (stack.pushNil(); stack.next(-2); stack.pop(1)) {
            double key = stack.type(-2) == LuaType.NUMBER ? stack.number(-2) : 0;
            if (key < 1 || key > Integer.MAX_VALUE || key != Math.rint(key)) {
                stack.pop(2);
                return NO_ARRAY;
            }
            last = Math.max(last, key);
            elements++;
        }
        if (settings.sparseRatio == 0
                || last <= settings.sparseSafe
                || last <= (double) elements * settings.sparseRatio) {
            return (int) last;
        }
        if (settings.sparseAsObject == Choice.OFF) {
            throw refusal(LuaType.TABLE, "excessively sparse array");
        }
        return NO_ARRAY;
    }

    private void array(int length, int depth) {
        for (int index = 0; index < length; index++) {
            out.put(index == 0 ? '[' : ',');
            stack.pushElement(-1, index + 1);
            value(depth);
            stack.pop(1);
        }
        out.put(']');
    }

    private void object(int depth) {
        out.put('{');
        int empty = out.length();
        for (stack.pushNil(); stack.next(-2); stack.pop(1)) {
            if (out.length() > empty) {
                out.put(',');
            }
            key();
            out.put(':');
            value(depth);
        }
        out.put('}');
    }

    private void key() {
        LuaType type = stack.type(-2);
        switch (type) {
            case STRING -> string(-2);
            case NUMBER -> {
                out.put('"');
                number(stack.number(-2));
                out.put('"');
            }
            default -> throw refusal(type, "table key must be a number or string");
        }
    }

    private static LuaError refusal(LuaType type, String reason) {
        return new LuaError("Cannot serialise " + type.label() + ": " + reason);
    }
}
