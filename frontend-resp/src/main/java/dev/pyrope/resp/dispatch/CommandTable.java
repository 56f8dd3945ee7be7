package dev.pyrope.resp.dispatch;

import dev.pyrope.resp.wire.Request;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Every command. One thread fills it before the first client connects; after that any thread may read it. */
public final class CommandTable {
    private final NameIndex index = new NameIndex();
    private final Map<String, Command> byName = new LinkedHashMap<>();
    private Command[] byId = {};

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
        command.id(byId.length);
        byId = Arrays.copyOf(byId, byId.length + 1);
        byId[command.id()] = command;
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
}
