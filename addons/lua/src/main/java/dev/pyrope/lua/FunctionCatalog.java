package dev.pyrope.lua;

import dev.pyrope.resp.wire.ErrorReply;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Libraries and their functions, by name. One thread builds a catalog, and it does not change once others can see it. */
final class FunctionCatalog {
    record Entry(FunctionLibrary library, Signature function) {}

    private final Map<String, FunctionLibrary> libraries = new TreeMap<>();
    private final Map<String, Entry> functions = new HashMap<>();

    FunctionCatalog copy() {
        FunctionCatalog copy = new FunctionCatalog();
        copy.libraries.putAll(libraries);
        copy.functions.putAll(functions);
        return copy;
    }

    /** In the order of their names. */
    Collection<FunctionLibrary> libraries() {
        return libraries.values();
    }

    int functionCount() {
        return functions.size();
    }

    @Nullable
    FunctionLibrary library(String name) {
        return libraries.get(name);
    }

    /** The name is in lower case. */
    @Nullable
    Entry function(String name) {
        return functions.get(name);
    }

    /** Throws if a function's name is taken, and the catalog is then of no more use. */
    void add(FunctionLibrary library) {
        libraries.put(library.name(), library);
        for (Signature function : library.functions()) {
            if (functions.put(function.key(), new Entry(library, function)) != null) {
                throw new ErrorReply("ERR Function " + function.name() + " already exists");
            }
        }
    }

    void clear() {
        libraries.clear();
        functions.clear();
    }

    /** Returns whether there was such a library. */
    boolean remove(String name) {
        FunctionLibrary library = libraries.remove(name);
        if (library != null) {
            library.functions().forEach(function -> functions.remove(function.key()));
        }
        return library != null;
    }

    /** The libraries that the other catalog lacks, or holds another loading of. */
    @SuppressWarnings("ReferenceEquality")
    List<FunctionLibrary> without(FunctionCatalog other) {
        return libraries.values().stream()
                .filter(library -> other.library(library.name()) != library)
                .toList();
    }
}
