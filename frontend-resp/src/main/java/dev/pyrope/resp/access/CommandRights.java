package dev.pyrope.resp.access;

import dev.pyrope.resp.dispatch.Command;
import dev.pyrope.resp.dispatch.CommandTable;
import dev.pyrope.resp.dispatch.Flag;
import dev.pyrope.resp.wire.Request;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The commands that a selector allows. It keeps the rules and not their result, so that they also judge the commands
 * that a module adds later. Safe from any thread.
 */
final class CommandRights {
    /** What the rules come to for one command. */
    record Verdict(boolean allows, List<String> firstArguments) {}

    private final CommandTable table;
    private final boolean byDefault;
    private final List<CommandRule> rules;
    private final Map<Command, Verdict> verdicts = new ConcurrentHashMap<>();

    /** The rules follow {@code +@all} or {@code -@all}, and the last that covers a command decides. */
    CommandRights(CommandTable table, boolean byDefault, List<CommandRule> rules) {
        this.table = table;
        this.byDefault = byDefault;
        this.rules = rules;
    }

    boolean byDefault() {
        return byDefault;
    }

    List<CommandRule> rules() {
        return rules;
    }

    boolean allowsAll() {
        return byDefault && rules.isEmpty();
    }

    boolean allows(Command command, Request request) {
        if (allowsAll()) {
            return true;
        }
        Verdict verdict = verdict(command);
        return verdict.allows()
                || command.flags().contains(Flag.NO_AUTH)
                || startsWithAny(request, verdict.firstArguments());
    }

    Verdict verdict(Command command) {
        Verdict known = verdicts.get(command);
        return known != null ? known : verdicts.computeIfAbsent(command, this::judge);
    }

    /** Rules that give these rights. */
    @Override
    public String toString() {
        return CommandSummary.of(this, table);
    }

    private Verdict judge(Command command) {
        boolean allows = byDefault;
        List<String> firstArguments = new ArrayList<>();
        for (CommandRule rule : rules) {
            if (!rule.covers(command, table)) {
                continue;
            }
            if (rule.firstArgument().isEmpty()) {
                allows = rule.allows();
                firstArguments.clear();
            } else if (!allows) {
                firstArguments.add(rule.firstArgument());
            }
        }
        return new Verdict(allows, firstArguments);
    }

    private static boolean startsWithAny(Request request, List<String> arguments) {
        return request.count() > 1
                && arguments.stream()
                        .filter(argument -> argument.length() == request.length(1))
                        .anyMatch(argument -> Rules.lowerCase(argument).equals(Rules.lowerCase(request.text(1))));
    }
}
