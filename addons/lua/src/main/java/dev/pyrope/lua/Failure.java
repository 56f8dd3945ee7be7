package dev.pyrope.lua;

import org.jspecify.annotations.Nullable;

/**
 * The error that ended a script.
 *
 * @param line starts with the error's code
 * @param isCounted whether it is a command's error, which the statistics already have
 * @param place the source and line where it arose, if they are known
 */
record Failure(String line, boolean isCounted, @Nullable String place) {
    /** Reads the top of the stack: what the sandbox's handler has made of an error, or a message if it didn't run. */
    static Failure from(Stack stack) {
        if (stack.type(-1) != LuaType.TABLE) {
            return new Failure(
                    "ERR " + (stack.type(-1) == LuaType.STRING ? stack.text(-1) : "unknown error"), false, null);
        }
        int table = stack.top();
        for (int position = 1; position <= 3; position++) {
            stack.pushElement(table, position);
        }
        return new Failure(
                Lines.untilZero(stack.text(-3)),
                stack.isTrue(-2),
                stack.isTrue(-1) ? Lines.untilZero(stack.text(-1)) : null);
    }
}
