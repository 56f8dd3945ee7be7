package dev.pyrope.lua;

/** An error on its way from Java to the script. Has no stack trace, so it is cheap. */
final class LuaError extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final boolean isOnStack;

    /** The script sees the message after its own position, as in "user_script:1: message". */
    LuaError(String message) {
        this(message, false);
    }

    private LuaError(String message, boolean isOnStack) {
        super(message, null, false, false);
        this.isOnStack = isOnStack;
    }

    /** Raises the value that is on top of the stack, as it is. */
    static LuaError onStack() {
        return new LuaError("the error is on Lua's stack", true);
    }

    boolean isOnStack() {
        return isOnStack;
    }

    String text() {
        return String.valueOf(getMessage());
    }
}
