package dev.pyrope.resp.access;

import dev.pyrope.resp.dispatch.Category;
import dev.pyrope.resp.dispatch.Command;
import dev.pyrope.resp.dispatch.CommandTable;
import java.util.regex.Pattern;

/**
 * A rule such as {@code +get}, {@code -@write}, {@code +config|get} or {@code +select|0}.
 *
 * @param target a command's name, or {@code @} and a category's
 * @param firstArgument empty, or the only one with which the rule allows its command
 */
record CommandRule(boolean allows, String target, String firstArgument) {
    /** Redis's commands that this server may lack. Rules can name them, so that ACL files made for Redis load. */
    private static final Pattern OF_REDIS = Pattern.compile(
            "(debug|pfdebug|pfselftest|replicaof|slaveof|replconf|psync|sync|failover|cluster|asking|readonly|readwrite"
                    + "|migrate|restore-asking|module|script|function|(eval|evalsha|fcall)(_ro)?)(\\|[!-{]+)?");

    /** The text starts with a plus or a minus. */
    static CommandRule parse(String text, CommandTable table) {
        boolean allows = text.startsWith("+");
        String target = Rules.lowerCase(text.substring(1));
        if (table.named(target) != null
                || isAbsent(target, table)
                || (target.startsWith("@") && Categories.named(target.substring(1)) != null)) {
            return new CommandRule(allows, target, "");
        }
        int bar = target.lastIndexOf('|');
        Command command = allows && bar >= 0 ? table.named(target.substring(0, bar)) : null;
        if (command == null) {
            throw BadRule.unknownName();
        }
        if (command.name().contains("|")) {
            throw new BadRule("Allowing first-arg of a subcommand is not supported");
        }
        String argument = text.substring(bar + 2);
        if (argument.isEmpty()) {
            throw BadRule.syntax();
        }
        if (!command.subcommands().isEmpty()) {
            throw BadRule.unknownName();
        }
        return new CommandRule(true, command.name(), argument);
    }

    /** Whether the rule is about a command that only Redis has. */
    boolean isInert(CommandTable table) {
        return isAbsent(target, table);
    }

    /** What is said of a container is said of its subcommands, even through a category. */
    boolean covers(Command command, CommandTable table) {
        int bar = command.name().indexOf('|');
        Command container = bar < 0 ? null : table.named(command.name().substring(0, bar));
        return names(command) || (container != null && names(container));
    }

    /** A rule overrides all of an earlier one that has the same subject. */
    String subject() {
        return Rules.lowerCase(toString().substring(1));
    }

    @Override
    public String toString() {
        return (allows ? "+" : "-") + target + (firstArgument.isEmpty() ? "" : "|" + firstArgument);
    }

    private boolean names(Command command) {
        Category category = target.startsWith("@") ? Categories.named(target.substring(1)) : null;
        return category == null
                ? target.equals(command.name())
                : command.categories().contains(category);
    }

    private static boolean isAbsent(String target, CommandTable table) {
        return OF_REDIS.matcher(target).matches() && table.named(target.split("\\|", -1)[0]) == null;
    }
}
