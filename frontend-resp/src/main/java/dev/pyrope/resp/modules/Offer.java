package dev.pyrope.resp.modules;

import dev.pyrope.ObjectType;
import dev.pyrope.extension.Registry;
import dev.pyrope.resp.dispatch.Command;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/** Collects and checks what one module registers. */
final class Offer implements Registry {
    private static final Pattern NAME = Pattern.compile("[a-z0-9._-]{1,64}");

    private final String module;
    private final Map<String, ObjectType<?>> types = new LinkedHashMap<>();
    private final List<Draft> drafts = new ArrayList<>();
    private boolean isFinished;

    Offer(String module) {
        this.module = checkName(module, "a module");
    }

    @Override
    public void objectType(ObjectType<?> type) {
        checkOpen();
        String name = type.name();
        if (!name.startsWith(module + ":")) {
            throw new IllegalArgumentException("the name of the type " + name + " must start with " + module + ":");
        }
        if (types.putIfAbsent(name, type) != null) {
            throw new IllegalArgumentException("the type " + name + " is defined twice");
        }
        checkName(name.substring(module.length() + 1), "a type");
    }

    @Override
    public Definition command(String name, int arity) {
        checkOpen();
        Draft draft = new Draft(checkName(name.toLowerCase(Locale.ROOT), "a command"), arity);
        drafts.add(draft);
        return draft;
    }

    /** Takes no more, and returns the commands' rows. */
    List<Command> finish() {
        isFinished = true;
        return drafts.stream().map(Draft::row).toList();
    }

    List<ObjectType<?>> types() {
        return List.copyOf(types.values());
    }

    private void checkOpen() {
        if (isFinished) {
            throw new IllegalStateException("A module can use its registry only while it loads");
        }
    }

    private static String checkName(String name, String owner) {
        if (!NAME.matcher(name).matches()) {
            throw new IllegalArgumentException("the name of " + owner
                    + " is up to 64 small letters, digits, dots, dashes and underscores, unlike \"" + name + "\"");
        }
        return name;
    }
}
