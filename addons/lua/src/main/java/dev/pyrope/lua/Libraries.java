package dev.pyrope.lua;

/** The libraries that Redis adds to Lua's own. */
final class Libraries {
    private Libraries() {}

    static void install(Interpreter lua) {
        JsonLibrary.install(lua);
        MessagePackLibrary.install(lua);
        StructLibrary.install(lua);
        BitLibrary.install(lua);
    }
}
