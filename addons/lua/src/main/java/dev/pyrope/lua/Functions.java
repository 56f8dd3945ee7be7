package dev.pyrope.lua;

import dev.pyrope.StoreFullException;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.Instance;
import dev.pyrope.resp.dispatch.PerServer;
import dev.pyrope.resp.dispatch.ScriptFigures;
import dev.pyrope.resp.settings.Setting;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;

/** A server's function libraries. Any thread may look at the catalog. Only the script thread calls or changes them. */
final class Functions implements PerServer.Resource {
    static final PerServer<Functions> OF_SERVER = new PerServer<>(Functions::new);

    private final LibraryShelf shelf;
    private final FunctionEngine engine = new FunctionEngine();
    private volatile FunctionCatalog catalog;

    private Functions(Instance instance) {
        shelf = new LibraryShelf(instance.store());
        FunctionCatalog stored = new FunctionCatalog();
        shelf.open().forEach(stored::add);
        catalog = stored;
        ScriptFigures figures = ScriptFigures.of(instance);
        figures.supply(ScriptFigures.Figure.LIBRARIES, () -> catalog.libraries().size());
        figures.supply(ScriptFigures.Figure.FUNCTIONS, () -> catalog.functionCount());
        figures.supply(ScriptFigures.Figure.FUNCTION_MEMORY, engine::usedMemory);
    }

    static Functions of(Call call) {
        return OF_SERVER.of(call.instance());
    }

    FunctionCatalog catalog() {
        return catalog;
    }

    FunctionEngine engine() {
        return engine;
    }

    /**
     * Changes the store and the catalog together. If anything throws, neither changes.
     *
     * @param edit is given a copy of the catalog to edit, and the way to load a library for it
     */
    void change(Call call, BiConsumer<FunctionCatalog, Loader> edit) {
        FunctionCatalog next = catalog.copy();
        List<FunctionLibrary> loaded = new ArrayList<>();
        List<FunctionLibrary> unused = loaded;
        try {
            edit.accept(next, (name, source) -> {
                FunctionLibrary library = engine.load(name, source);
                loaded.add(library);
                return library;
            });
            if (!loaded.isEmpty()) {
                checkDataLimit(call, next);
            }
            List<FunctionLibrary> removed = catalog.without(next);
            shelf.change(call, removed, next.without(catalog));
            catalog = next;
            unused = removed;
        } finally {
            engine.release(unused);
        }
    }

    @Override
    public void close() {
        engine.close();
    }

    /** No library is ever evicted, so together they must fit the limit, or no key could be written again. */
    private static void checkDataLimit(Call call, FunctionCatalog wanted) {
        long limit = call.instance().settings().get(Setting.MAXMEMORY);
        if (limit != 0
                && wanted.libraries().stream()
                                .mapToLong(library -> library.source().length())
                                .sum()
                        > limit) {
            throw new StoreFullException("The function libraries alone would pass the data limit", true);
        }
    }

    interface Loader {
        FunctionLibrary load(String name, String source);
    }
}
