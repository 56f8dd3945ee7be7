package dev.pyrope.resp.modules;

import dev.pyrope.resp.dispatch.Command;
import dev.pyrope.resp.dispatch.Instance;
import dev.pyrope.resp.dispatch.PerServer;
import dev.pyrope.resp.text.Utf8;
import dev.pyrope.resp.wire.Reply;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;

/** The modules of one server. Safe from any thread. */
public final class Modules {
    private static final PerServer<Modules> OF = new PerServer<>(Modules::new);

    private final Instance instance;
    private final List<LoadedModule> loaded = new CopyOnWriteArrayList<>();

    private Modules(Instance instance) {
        this.instance = instance;
    }

    public static Modules of(Instance instance) {
        return OF.of(instance);
    }

    /** In the order of their loading. */
    public List<LoadedModule> all() {
        return List.copyOf(loaded);
    }

    /** The commands of the module with this name, if there is one. */
    public List<Command> commandsOf(String name) {
        return named(name).map(LoadedModule::commands).orElse(List.of());
    }

    /** Writes the array that MODULE LIST and HELLO show. */
    public void describe(Reply reply) {
        List<LoadedModule> modules = all();
        reply.array(modules.size());
        for (LoadedModule module : modules) {
            reply.map(4);
            reply.entry("name", module.name());
            reply.entry("ver", module.version());
            reply.entry("path", Utf8.encode(module.path()));
            reply.bulk("args");
            reply.array(module.arguments().size());
            module.arguments().forEach(argument -> reply.bulk(Utf8.encode(argument)));
        }
    }

    Optional<LoadedModule> named(String name) {
        return loaded.stream().filter(module -> module.name().equals(name)).findAny();
    }

    /** The types come after the last check of the commands, and before any of those can run. */
    synchronized void add(LoadedModule module) {
        if (named(module.name()).isPresent()) {
            throw module.duplicate();
        }
        try {
            instance.table().addAll(module.commands(), () -> instance.store().addObjectTypes(module.types()));
        } catch (IllegalArgumentException clash) {
            throw new ModuleException(module.path(), String.valueOf(clash.getMessage()), clash);
        }
        loaded.add(module);
    }
}
