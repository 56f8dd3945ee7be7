package dev.pyrope.lua;

import dev.pyrope.lua.codec.ByteBuilder;
import dev.pyrope.lua.codec.StructFormat;
import dev.pyrope.lua.codec.StructFormat.Kind;
import java.nio.ByteBuffer;

/** The struct table, which turns values into C's structures and back. */
final class StructLibrary {
    private static final String TOO_SHORT = "data string too short";

    private StructLibrary() {}

    static void install(Interpreter lua) {
        Parameters.define(lua, "struct", "pack", StructLibrary::pack);
        Parameters.define(lua, "struct", "unpack", StructLibrary::unpack);
        Parameters.define(lua, "struct", "size", StructLibrary::size);
    }

    private static int pack(Parameters arguments) {
        StructFormat field = new StructFormat(arguments.bytes(1));
        arguments.stack().pushNil(); // Redis reports a missing value as nil
        ByteBuilder out = new ByteBuilder(Interpreter.MAX_STRING);
        int index = 2;
        while (next(field, arguments)) {
            out.putInteger(0, field.gap(out.length()), false);
            switch (field.kind()) {
                case SIGNED, UNSIGNED, FLOAT, DOUBLE ->
                    out.putInteger(bits(field.kind(), arguments.number(index++)), field.size(), field.isBigEndian());
                case CHARACTERS, TERMINATED -> {
                    byte[] string = arguments.bytes(index++);
                    arguments.check(string.length >= field.size(), index, "string too short");
                    out.put(string, 0, field.size() == 0 ? string.length : field.size());
                    if (field.kind() == Kind.TERMINATED) {
                        out.put(0);
                    }
                }
                case PADDING -> out.put(0);
                default -> {}
            }
        }
        arguments.stack().pushBytes(out.array(), 0, out.length());
        return 1;
    }

    private static long bits(Kind kind, double value) {
        if (kind == Kind.FLOAT) {
            return Float.floatToRawIntBits((float) value);
        }
        if (kind == Kind.DOUBLE) {
            return Double.doubleToRawLongBits(value);
        }
        if (value >= 0x1p64) {
            return 0;
        }
        return value >= 0x1p63 ? (long) (value - 0x1p64) : (long) value;
    }

    /** Returns the values, and then the position after them. */
    private static int unpack(Parameters arguments) {
        StructFormat field = new StructFormat(arguments.bytes(1));
        ByteBuffer data = arguments.view(2);
        long start = arguments.integer(3, 1);
        arguments.check(start != 0, 3, "offset must be 1 or greater");
        Stack stack = arguments.stack();
        int below = stack.top();
        long at = start - 1;
        while (next(field, arguments)) {
            arguments.check(at >= 0 && at <= data.capacity(), 2, TOO_SHORT);
            at += field.gap(at);
            long size = field.size();
            if (field.kind() == Kind.TERMINATED) {
                size = terminatedSize(data, (int) at);
            } else if (field.kind() == Kind.CHARACTERS && size == 0) {
                size = popSize(stack, below);
            }
            arguments.check(size >= 0 && size <= data.capacity() - at, 2, TOO_SHORT);
            if (!stack.tryReserve(2)) {
                throw new LuaError("stack overflow (too many results)");
            }
            push(field, data.slice((int) at, (int) size), stack);
            at += size;
        }
        stack.pushNumber((double) at + 1);
        return stack.top() - below;
    }

    private static int terminatedSize(ByteBuffer data, int from) {
        for (int at = from; at < data.capacity(); at++) {
            if (data.get(at) == 0) {
                return at + 1 - from;
            }
        }
        throw new LuaError("unfinished string in data");
    }

    private static long popSize(Stack stack, int below) {
        if (stack.top() == below || !stack.isNumeric(-1)) {
            throw new LuaError("format 'c0' needs a previous size");
        }
        long size = (long) stack.number(-1);
        stack.pop(1);
        return size;
    }

    private static void push(StructFormat field, ByteBuffer bytes, Stack stack) {
        switch (field.kind()) {
            case SIGNED -> {
                int unused = Math.max(0, Long.SIZE - Byte.SIZE * field.size());
                stack.pushNumber((double) (bits(field, bytes) << unused >> unused));
            }
            case UNSIGNED -> {
                long bits = bits(field, bytes);
                stack.pushNumber(bits >= 0 ? (double) bits : 2.0 * (double) (bits >>> 1 | (bits & 1)));
            }
            case FLOAT -> stack.pushNumber(Float.intBitsToFloat((int) bits(field, bytes)));
            case DOUBLE -> stack.pushNumber(Double.longBitsToDouble(bits(field, bytes)));
            case CHARACTERS, TERMINATED -> {
                byte[] string = new byte[bytes.capacity() - (field.kind() == Kind.TERMINATED ? 1 : 0)];
                bytes.get(string);
                stack.pushBytes(string);
            }
            default -> {}
        }
    }

    /** The field's low 64 bits. */
    private static long bits(StructFormat field, ByteBuffer bytes) {
        long bits = 0;
        for (int place = 0; place < field.size(); place++) {
            bits = bits << Byte.SIZE | (bytes.get(field.isBigEndian() ? place : field.size() - 1 - place) & 0xff);
        }
        return bits;
    }

    private static int size(Parameters arguments) {
        StructFormat field = new StructFormat(arguments.bytes(1));
        long size = 0;
        while (field.next()) {
            arguments.check(field.kind() != Kind.TERMINATED, 1, "option 's' has no fixed size");
            arguments.check(field.kind() != Kind.CHARACTERS || field.size() > 0, 1, "option 'c0' has no fixed size");
            if (field.kind() == Kind.UNKNOWN && !isAlphanumeric(field.option())) {
                throw unknown(field, arguments);
            }
            size += field.gap(size) + (long) field.size();
        }
        arguments.stack().pushNumber((double) size);
        return 1;
    }

    private static boolean isAlphanumeric(char option) {
        return Character.digit(option, Character.MAX_RADIX) >= 0;
    }

    private static boolean next(StructFormat field, Parameters arguments) {
        boolean found = field.next();
        if (found && field.kind() == Kind.UNKNOWN) {
            throw unknown(field, arguments);
        }
        return found;
    }

    private static LuaError unknown(StructFormat field, Parameters arguments) {
        return arguments.bad(1, "invalid format option '" + field.option() + "'");
    }
}
