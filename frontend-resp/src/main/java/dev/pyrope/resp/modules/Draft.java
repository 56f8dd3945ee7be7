package dev.pyrope.resp.modules;

import dev.pyrope.extension.Invocation;
import dev.pyrope.extension.Registry;
import dev.pyrope.resp.dispatch.Command;
import dev.pyrope.resp.dispatch.Flag;
import dev.pyrope.resp.dispatch.KeyFlag;
import dev.pyrope.resp.dispatch.Scope;
import dev.pyrope.resp.text.Utf8;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A module's definition of a command, on its way to being a row. */
final class Draft implements Registry.Definition {
    /** What the command does with a key, or with all from there on. */
    private record Use(boolean writes, boolean toEnd) {}

    private final String name;
    private final int arity;
    private final TreeMap<Integer, Use> keys = new TreeMap<>();
    private String syntax = "";
    private String summary = "";
    private boolean locks = true;
    private @Nullable Command row;

    Draft(String name, int arity) {
        this.name = name;
        this.arity = arity;
        check(arity != 0 && arity != Integer.MIN_VALUE, "can't have the arity " + arity);
    }

    @Override
    public Draft reads(int index) {
        return key(index, new Use(false, false));
    }

    @Override
    public Draft writes(int index) {
        return key(index, new Use(true, false));
    }

    @Override
    public Draft readsFrom(int index) {
        return key(index, new Use(false, true));
    }

    @Override
    public Draft writesFrom(int index) {
        return key(index, new Use(true, true));
    }

    @Override
    public Draft withoutLocks() {
        checkUnfinished();
        locks = false;
        return this;
    }

    @Override
    public Draft describe(String syntax, String summary) {
        checkUnfinished();
        check(isBalanced(syntax), "has a syntax whose brackets don't match");
        this.syntax = Utf8.encode(syntax);
        this.summary = Utf8.encode(summary);
        return this;
    }

    @Override
    public void runs(Consumer<Invocation> action) {
        checkUnfinished();
        Command.Builder builder = Command.command(name, arity, syntax, summary);
        keys.forEach((index, use) -> {
            check(!use.toEnd() || index.equals(keys.lastKey()), "names an argument as a key twice");
            int last = use.toEnd() ? -1 : index;
            if (use.writes()) {
                builder.keys(index, last, KeyFlag.RW, KeyFlag.ACCESS, KeyFlag.UPDATE);
            } else {
                builder.keys(index, last, KeyFlag.RO, KeyFlag.ACCESS);
            }
        });
        if (keys.values().stream().anyMatch(Use::writes)) {
            builder.flags(Flag.WRITE, Flag.DENYOOM);
        } else if (!keys.isEmpty()) {
            builder.flags(Flag.READONLY);
        }
        // Even one key gets a transaction, which does all its waiting before it starts. So no action is run twice.
        builder.scope(!locks ? Scope.DATABASE : keys.isEmpty() ? Scope.KEYS : Scope.STEPS);
        row = new ModuleCommand(builder, locks, Objects.requireNonNull(action, "action")).row();
    }

    Command row() {
        check(row != null, "is not given anything to run");
        return Objects.requireNonNull(row);
    }

    private Draft key(int index, Use use) {
        checkUnfinished();
        check(index > 0 && index < Math.abs(arity), "can't have a key at " + index + " with the arity " + arity);
        check(keys.putIfAbsent(index, use) == null, "names an argument as a key twice");
        return this;
    }

    private void checkUnfinished() {
        check(row == null, "is defined already");
    }

    private void check(boolean holds, String otherwise) {
        if (!holds) {
            throw new IllegalArgumentException("the command " + name + " " + otherwise);
        }
    }

    private static boolean isBalanced(String syntax) {
        String brackets = syntax.replaceAll("[^\\[\\]<>]", "");
        while (brackets.contains("[]") || brackets.contains("<>")) {
            brackets = brackets.replace("[]", "").replace("<>", "");
        }
        return brackets.isEmpty();
    }
}
