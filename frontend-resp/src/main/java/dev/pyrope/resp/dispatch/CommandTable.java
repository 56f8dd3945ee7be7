package dev.pyrope.resp.dispatch;

import dev.pyrope.resp.wire.Request;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Every command. One thread fills it before the first client connects; after that any thread may read it, and it grows
 * only by {@link #addAll}, which replaces its parts with larger copies.
 */
public final class CommandTable {
    private volatile NameIndex index = new NameIndex();
    private volatile Map<String, Command> byName = new LinkedHashMap<>();
    private volatile Command[] byId = {};

    /** Adds a command, or a subcommand of one that is already there. */
    public void add(Command command) {
        int bar = command.name().indexOf('|');
        Command container = bar < 0 ? null : named(command.name().substring(0, bar));
        if (bar >= 0 && container == null) {
            throw new IllegalArgumentException("the container of " + command.name() + " is not defined");
        }
        if (byName.putIfAbsent(command.name(), command) != null) {
            throw new IllegalArgumentException("the command " + command.name() + " is defined twice");
        }
        if (container == null) {
            index.add(command);
        } else {
            container.addSubcommand(command);
        }
        number(command);
    }

    /**
     * Adds commands that have no subcommands, all at one moment or none, while other threads use the table.
     *
     * @param first runs once the names are known to be free; if it throws, nothing is added
     * @throws IllegalArgumentException if a name is taken
     */
    public synchronized void addAll(List<Command> commands, Runnable first) {
        Map<String, Command> names = new LinkedHashMap<>(byName);
        for (Command command : commands) {
            if (names.putIfAbsent(command.name(), command) != null) {
                throw new IllegalArgumentException("there is a command named " + command.name() + " already");
            }
        }
        first.run();
        NameIndex grown = new NameIndex();
        index.all().forEach(grown::add);
        commands.forEach(grown::add);
        // Whoever finds a command by its name can then find it by its id.
        commands.forEach(this::number);
        byName = names;
        index = grown;
    }

    /** The commands, without their subcommands. */
    public List<Command> commands() {
        return index.all();
    }

    public List<Command> commandsAndSubcommands() {
        return List.of(byId);
    }

    /** The command with this {@linkplain Command#name() name}. */
    public @Nullable Command named(String name) {
        return byName.get(name);
    }

    /** The command or subcommand that the request asks for. Its arity is not checked. */
    public @Nullable Command find(Request request) {
        Command command = index.find(request, 0);
        return command == null ? null : command.resolve(request);
    }

    int size() {
        return byId.length;
    }

    Command withId(int id) {
        return byId[id];
    }

    private void number(Command command) {
        Command[] grown = Arrays.copyOf(byId, byId.length + 1);
        command.id(grown.length - 1);
        grown[command.id()] = command;
        byId = grown;
    }
}
