package dev.pyrope.lua;

/** A function that Lua calls and Java implements. */
interface HostFunction {
    /**
     * Finds its arguments from index 1 on, and returns how many results it has left on top of the stack.
     *
     * @throws LuaError to raise an error in the script, which happens once Java's frames are gone
     */
    int call(Stack stack);
}
