package dev.pyrope.lua;

import dev.pyrope.lua.codec.ByteBuilder;
import dev.pyrope.lua.codec.MessagePack;
import dev.pyrope.lua.codec.MessagePackParser;
import java.nio.ByteBuffer;

/** The cmsgpack table. */
final class MessagePackLibrary {
    /** A table at this depth is packed as nil, which is also what ends a cycle. */
    private static final int MAX_PACKED_DEPTH = 16;

    /** The offset that says that no value is left. */
    private static final int AT_END = -1;

    private final Interpreter lua;

    private MessagePackLibrary(Interpreter lua) {
        this.lua = lua;
    }

    static void install(Interpreter lua) {
        MessagePackLibrary library = new MessagePackLibrary(lua);
        Parameters.define(lua, "cmsgpack", "pack", library::pack);
        Parameters.define(lua, "cmsgpack", "unpack", arguments -> library.unpack(arguments, 0, 0));
        Parameters.define(
                lua, "cmsgpack", "unpack_one", arguments -> library.unpack(arguments, 1, arguments.integer(2, 0)));
        Parameters.define(
                lua,
                "cmsgpack",
                "unpack_limit",
                arguments -> library.unpack(arguments, (long) arguments.number(2), arguments.integer(3, 0)));
        lua.stack().pushText("cmsgpack");
        lua.define("cmsgpack._NAME");
        lua.stack().pushText("lua-cmsgpack 0.4.0");
        lua.define("cmsgpack._VERSION");
    }

    private int pack(Parameters arguments) {
        Stack stack = arguments.stack();
        int count = stack.top();
        arguments.check(count > 0, 0, "MessagePack pack needs input.");
        ByteBuilder out = new ByteBuilder(Interpreter.MAX_STRING);
        for (int index = 1; index <= count; index++) {
            value(stack, index, 0, out);
        }
        stack.pushBytes(out.array(), 0, out.length());
        return 1;
    }

    /** The index counts from the bottom of the stack. */
    private void value(Stack stack, int index, int depth, ByteBuilder out) {
        switch (stack.type(index)) {
            case STRING -> {
                byte[] bytes = stack.bytes(index);
                MessagePack.string(bytes, 0, bytes.length, out);
            }
            case NUMBER -> MessagePack.number(stack.number(index), out);
            case BOOLEAN -> MessagePack.bool(stack.isTrue(index), out);
            case TABLE -> table(stack, index, depth, out);
            default -> MessagePack.nil(out);
        }
    }

    /** A table is an array if its keys are the integers from 1 to their number. */
    private void table(Stack stack, int table, int depth, ByteBuilder out) {
        if (depth == MAX_PACKED_DEPTH) {
            MessagePack.nil(out);
            return;
        }
        lua.checkpoint();
        stack.reserve(2);
        int count = 0;
        double last = 0;
        for (stack.pushNil(); stack.next(table); stack.pop(1)) {
            double key = stack.type(-2) == LuaType.NUMBER ? stack.number(-2) : 0;
            last = Math.max(last, key >= 1 && key == Math.rint(key) ? key : Double.POSITIVE_INFINITY);
            count++;
        }
        int above = stack.top() + 1;
        if (last == count) {
            MessagePack.array(count, out);
            for (int position = 1; position <= count; position++) {
                stack.pushElement(table, position);
                value(stack, above, depth + 1, out);
                stack.pop(1);
            }
        } else {
            MessagePack.map(count, out);
            for (stack.pushNil(); stack.next(table); stack.pop(1)) {
                value(stack, above, depth + 1, out);
                value(stack, above + 1, depth + 1, out);
            }
        }
    }

    /** With neither a limit nor an offset it returns all the values. Otherwise the next offset comes before them. */
    private int unpack(Parameters arguments, long limit, long offset) {
        ByteBuffer input = arguments.view(1);
        if (offset < 0 || limit < 0) {
            throw new LuaError(
                    "Invalid request to unpack with offset of " + offset + " and limit of " + input.capacity() + ".");
        }
        if (offset > input.capacity()) {
            throw new LuaError("Start offset " + offset + " greater than input length " + input.capacity() + ".");
        }
        boolean all = limit == 0 && offset == 0;
        Stack stack = arguments.stack();
        MessagePackParser parser = new MessagePackParser(input, (int) offset, new StackSink(lua, stack, false));
        int count = 0;
        for (; parser.hasNext() && (all || count < limit); count++) {
            if (!stack.tryReserve(2)) {
                throw new LuaError(
                        "stack overflow (too many return values at once; use unpack_one or unpack_limit instead.)");
            }
            parser.next();
        }
        if (all) {
            return count;
        }
        stack.pushNumber(parser.hasNext() ? parser.position() : AT_END);
        stack.insert(-count - 1);
        return count + 1;
    }
}
