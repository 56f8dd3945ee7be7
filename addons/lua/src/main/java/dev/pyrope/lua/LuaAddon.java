package dev.pyrope.lua;

import dev.pyrope.resp.Addon;
import dev.pyrope.resp.dispatch.Instance;
import dev.pyrope.resp.dispatch.PerServer;
import dev.pyrope.resp.dispatch.ScriptFigures;

/** Adds scripts and functions to a server. Lua's native library is loaded when the first of them is. */
public final class LuaAddon implements Addon {
    private final long memoryLimit;

    public LuaAddon() {
        this(Interpreter.DEFAULT_MEMORY_LIMIT);
    }

    /** The limit is on the bytes that EVAL's interpreter holds. */
    LuaAddon(long memoryLimit) {
        this.memoryLimit = memoryLimit;
    }

    @Override
    public void register(Instance instance) {
        ScriptCache cache = new PerServer<>(owner -> new ScriptCache(memoryLimit)).of(instance);
        new ScriptCommands(cache).register(instance.table());
        FunctionCommands.register(instance);
        ScriptFigures figures = ScriptFigures.of(instance);
        figures.supply(ScriptFigures.Figure.SCRIPTS, cache::size);
        figures.supply(ScriptFigures.Figure.SCRIPT_MEMORY, cache::usedMemory);
    }
}
