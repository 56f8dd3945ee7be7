package dev.pyrope.lua;

/** The type of a value on the stack, in the order of Lua's own codes, which start at -1. */
enum LuaType {
    NONE("no value"),
    NIL("nil"),
    BOOLEAN("boolean"),
    LIGHT_USERDATA("userdata"),
    NUMBER("number"),
    STRING("string"),
    TABLE("table"),
    FUNCTION("function"),
    USERDATA("userdata"),
    THREAD("thread");

    private static final LuaType[] ALL = values();

    private final String label;

    LuaType(String label) {
        this.label = label;
    }

    static LuaType of(int code) {
        return ALL[code + 1];
    }

    /** The name that Lua's messages use. */
    String label() {
        return label;
    }
}
