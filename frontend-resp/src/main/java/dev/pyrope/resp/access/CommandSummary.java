package dev.pyrope.resp.access;

import dev.pyrope.resp.dispatch.Category;
import dev.pyrope.resp.dispatch.Command;
import dev.pyrope.resp.dispatch.CommandTable;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Words the rights to commands as Redis 7.0 does, by what they come to and not by how they were given: {@code +@all} or
 * {@code -@all}, then the categories that best cover the exceptions, then each command that is still wrong.
 */
final class CommandSummary {
    /** How many of a category's commands are among the exceptions, and how many are not. */
    private record Fit(Category category, long hits, long misses) {}

    private static final Comparator<Fit> BEST_FIRST = Comparator.comparingLong(Fit::misses)
            .thenComparingLong(fit -> -fit.hits())
            .thenComparing(Fit::category);

    private final CommandRights rights;
    private final CommandTable table;
    private final List<Command> commands;
    private final StringJoiner words = new StringJoiner(" ");

    /** The commands that the words so far set apart from the default. */
    private final Set<Command> setApart = new HashSet<>();

    private CommandSummary(CommandRights rights, CommandTable table) {
        this.rights = rights;
        this.table = table;
        commands = table.commandsAndSubcommands();
    }

    static String of(CommandRights rights, CommandTable table) {
        CommandSummary summary = new CommandSummary(rights, table);
        summary.words.add(rights.byDefault() ? "+@all" : "-@all");
        summary.addCategories();
        summary.commands.forEach(summary::addCommand);
        rights.rules().stream().filter(rule -> rule.isInert(table)).forEach(rule -> summary.words.add(rule.toString()));
        return summary.words.toString();
    }

    private void addCategories() {
        Set<Command> exceptions =
                commands.stream().filter(this::isException).collect(Collectors.toCollection(HashSet::new));
        for (Optional<Fit> fit = bestFit(exceptions); fit.isPresent(); fit = bestFit(exceptions)) {
            add(!rights.byDefault(), "@" + Categories.nameOf(fit.get().category()));
            exceptions.removeAll(setApart);
        }
    }

    private Optional<Fit> bestFit(Set<Command> exceptions) {
        return Stream.of(Category.values())
                .map(category -> {
                    List<Command> members = commands.stream()
                            .filter(command -> command.categories().contains(category))
                            .toList();
                    long hits = members.stream().filter(exceptions::contains).count();
                    return new Fit(category, hits, members.size() - hits);
                })
                .filter(fit -> fit.hits() > fit.misses())
                .min(BEST_FIRST);
    }

    /** A container comes before its subcommands, which its rule would override. */
    private void addCommand(Command command) {
        CommandRights.Verdict verdict = rights.verdict(command);
        if (isException(command) != setApart.contains(command)) {
            add(verdict.allows(), command.name());
        }
        verdict.firstArguments().forEach(argument -> words.add("+" + command.name() + "|" + argument));
    }

    private void add(boolean allows, String target) {
        CommandRule rule = new CommandRule(allows, target, "");
        words.add(rule.toString());
        commands.stream()
                .filter(command -> rule.covers(command, table))
                .forEach(allows == rights.byDefault() ? setApart::remove : setApart::add);
    }

    private boolean isException(Command command) {
        return rights.verdict(command).allows() != rights.byDefault();
    }
}
