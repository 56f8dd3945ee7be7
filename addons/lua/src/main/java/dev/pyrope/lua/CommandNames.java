package dev.pyrope.lua;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The names by which scripts have called commands. To find a string in a Lua table costs a quarter of reading it. */
final class CommandNames {
    private static final int MAX_NAMES = 512;
    private static final int MAX_LENGTH = 32;

    private final List<byte[]> names = new ArrayList<>();

    /** A table from each name to its position in the list, counted from 1. */
    private final int positions;

    CommandNames(Stack stack) {
        stack.pushTable(0, 0);
        positions = stack.keep();
    }

    /** The bytes of the first argument, or null if it is no short string. */
    byte @Nullable [] ofFirst(Stack stack) {
        stack.pushKept(positions);
        stack.pushCopy(1);
        stack.lookUp(-2);
        int position = (int) stack.number(-1);
        stack.pop(2);
        return position > 0 ? names.get(position - 1) : learn(stack);
    }

    private byte @Nullable [] learn(Stack stack) {
        if (names.size() == MAX_NAMES || stack.type(1) != LuaType.STRING || stack.length(1) > MAX_LENGTH) {
            return null;
        }
        byte[] name = stack.bytes(1);
        names.add(name);
        stack.pushKept(positions);
        stack.pushCopy(1);
        stack.pushNumber(names.size());
        stack.set(-3);
        stack.pop(1);
        return name;
    }
}
