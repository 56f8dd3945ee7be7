package dev.pyrope.resp.modules;

import dev.pyrope.ObjectType;
import dev.pyrope.extension.Extension;
import dev.pyrope.resp.Addon;
import dev.pyrope.resp.dispatch.Command;
import dev.pyrope.resp.dispatch.Instance;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** What a module has offered. Its types can be given to a store as that opens, and then it is added to one server. */
public final class LoadedModule implements Addon {
    private final String path;
    private final List<String> arguments;
    private final String name;
    private final int version;
    private final List<ObjectType<?>> types;
    private final List<Command> commands;

    /** Runs the extension's own code. */
    LoadedModule(Extension extension, String path, List<String> arguments) {
        this.path = path;
        this.arguments = List.copyOf(arguments);
        name = extension.name();
        version = extension.version();
        Offer offer = new Offer(name);
        extension.load(offer, this.arguments);
        commands = offer.finish();
        types = offer.types();
    }

    /**
     * Loads the jar that the first word names, with the others as its arguments.
     *
     * @throws ModuleException if it is no module, or its code fails
     */
    public static LoadedModule of(List<String> words) {
        return of(words, module -> {});
    }

    /** Lets go of the jar if the last step fails too. */
    static LoadedModule of(List<String> words, Consumer<LoadedModule> lastStep) {
        String path = words.get(0);
        try {
            ModuleJar jar = ModuleJar.open(Path.of(path));
            try {
                LoadedModule module = new LoadedModule(jar.extension(), path, words.subList(1, words.size()));
                lastStep.accept(module);
                return module;
            } catch (Throwable failure) {
                jar.close();
                throw failure;
            }
        } catch (ModuleException refused) {
            throw refused;
        } catch (Exception | Error failure) {
            throw new ModuleException(path, describe(failure), failure);
        }
    }

    /**
     * The types of all these modules.
     *
     * @throws ModuleException if two have the same name
     */
    public static List<ObjectType<?>> typesOf(List<LoadedModule> modules) {
        Set<String> names = new HashSet<>();
        List<ObjectType<?>> types = new ArrayList<>();
        for (LoadedModule module : modules) {
            if (!names.add(module.name)) {
                throw module.duplicate();
            }
            types.addAll(module.types);
        }
        return types;
    }

    /**
     * Adds the module's types and commands, all or none.
     *
     * @throws ModuleException if a name is taken
     */
    @Override
    public void register(Instance instance) {
        Modules.of(instance).add(this);
    }

    public String name() {
        return name;
    }

    public int version() {
        return version;
    }

    String path() {
        return path;
    }

    List<String> arguments() {
        return arguments;
    }

    List<ObjectType<?>> types() {
        return types;
    }

    List<Command> commands() {
        return commands;
    }

    ModuleException duplicate() {
        return new ModuleException(path, "a module named " + name + " is loaded already", null);
    }

    private static String describe(Throwable failure) {
        boolean explainsItself = failure instanceof IOException || failure instanceof IllegalArgumentException;
        if (explainsItself && failure.getMessage() != null) {
            return failure.getMessage();
        }
        return failure.getCause() == null ? failure.toString() : failure + ", because of " + failure.getCause();
    }
}
