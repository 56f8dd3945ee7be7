package dev.pyrope.server;

import dev.pyrope.resp.modules.LoadedModule;
import dev.pyrope.server.startup.StartFailure;
import java.util.ArrayList;
import java.util.List;

/** The {@code loadmodule} directives. Unlike an option's, each of them counts, and CONFIG does not know them. */
final class ModuleLines {
    static final String NAME = "loadmodule";

    private final List<Directive> lines = new ArrayList<>();

    /** Moves its own directives out of the list. */
    void takeFrom(List<Directive> directives) throws StartFailure {
        for (Directive directive : directives) {
            if (directive.name().equals(NAME)) {
                if (directive.words().isEmpty()) {
                    throw directive.failure("needs the path of a jar");
                }
                lines.add(directive);
            }
        }
        directives.removeAll(lines);
    }

    /** Runs the modules' code, in order. */
    List<LoadedModule> load() {
        return lines.stream().map(line -> LoadedModule.of(line.words())).toList();
    }
}
