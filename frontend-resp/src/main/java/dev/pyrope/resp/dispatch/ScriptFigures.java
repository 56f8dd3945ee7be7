package dev.pyrope.resp.dispatch;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongSupplier;

/** What INFO says of scripts, which only an addon knows. Safe from any thread. */
public final class ScriptFigures {
    /** Counts, and memory in bytes. */
    public enum Figure {
        SCRIPTS,
        SCRIPT_MEMORY,
        FUNCTIONS,
        LIBRARIES,
        FUNCTION_MEMORY
    }

    private static final PerServer<ScriptFigures> OF_SERVER = new PerServer<>(instance -> new ScriptFigures());

    private final Map<Figure, LongSupplier> sources = new ConcurrentHashMap<>();

    private ScriptFigures() {}

    public static ScriptFigures of(Instance instance) {
        return OF_SERVER.of(instance);
    }

    public void supply(Figure figure, LongSupplier source) {
        sources.put(figure, source);
    }

    /** Zero if nothing supplies it. */
    public long get(Figure figure) {
        return sources.getOrDefault(figure, () -> 0).getAsLong();
    }
}
