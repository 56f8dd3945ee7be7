package dev.pyrope.resp.access;

import dev.pyrope.resp.dispatch.CommandTable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A {@link Selector} while rules are applied to it. */
final class SelectorDraft {
    private static final Pattern KEY_RULE = Pattern.compile("(?is)(?:~|%(R|W|RW|WR)(?:~|\\z))(.*)");

    private final CommandTable table;
    private final Map<String, CommandRule> commands = new LinkedHashMap<>();
    private final Map<String, Integer> keys = new LinkedHashMap<>();
    private final Map<String, Integer> channels = new LinkedHashMap<>();
    private boolean allCommands;
    private boolean allKeys;
    private boolean allChannels;

    SelectorDraft(CommandTable table, boolean allChannels) {
        this.table = table;
        this.allChannels = allChannels;
    }

    SelectorDraft(CommandTable table, Selector from) {
        this(table, from.channels() == null);
        allCommands = from.commands().byDefault();
        allKeys = from.keys() == null;
        from.commands().rules().forEach(this::add);
        copy(from.keys(), keys);
        copy(from.channels(), channels);
    }

    /** Throws a {@link BadRule} if it can't. */
    void apply(String rule) {
        String word = Rules.lowerCase(rule);
        switch (word) {
            case "allkeys", "~*", "resetkeys" -> {
                allKeys = !word.equals("resetkeys");
                keys.clear();
            }
            case "allchannels", "&*", "resetchannels" -> {
                allChannels = !word.equals("resetchannels");
                channels.clear();
            }
            case "allcommands", "+@all", "nocommands", "-@all" -> {
                allCommands = word.equals("allcommands") || word.equals("+@all");
                commands.clear();
            }
            default -> {
                switch (rule.charAt(0)) {
                    case '~', '%' -> addKeys(rule);
                    case '&' -> addChannels(rule.substring(1));
                    case '+', '-' -> add(CommandRule.parse(rule, table));
                    default -> throw BadRule.syntax();
                }
            }
        }
    }

    Selector build() {
        return new Selector(
                new CommandRights(table, allCommands, List.copyOf(commands.values())),
                allKeys ? null : grants(keys),
                allChannels ? null : grants(channels));
    }

    private void add(CommandRule rule) {
        commands.remove(rule.subject()); // so that the new one comes last
        commands.put(rule.subject(), rule);
    }

    private void addKeys(String rule) {
        if (allKeys) {
            throw BadRule.afterStar("keys", "patterns");
        }
        Matcher parts = KEY_RULE.matcher(rule);
        if (!parts.matches() || !Rules.isWord(rule)) {
            throw BadRule.syntax();
        }
        String letters = Rules.lowerCase(Objects.requireNonNullElse(parts.group(1), "rw"));
        int rights = (letters.contains("r") ? Grant.READ : 0) | (letters.contains("w") ? Grant.WRITE : 0);
        keys.merge(parts.group(2), rights, (old, added) -> old | added);
    }

    private void addChannels(String pattern) {
        if (allChannels) {
            throw BadRule.afterStar("channels", "channels");
        }
        if (!Rules.isWord(pattern)) {
            throw BadRule.syntax();
        }
        channels.put(pattern, Grant.BOTH);
    }

    private static void copy(@Nullable List<Grant> grants, Map<String, Integer> rights) {
        if (grants != null) {
            grants.forEach(grant -> rights.put(grant.pattern(), grant.rights()));
        }
    }

    private static List<Grant> grants(Map<String, Integer> rights) {
        return rights.entrySet().stream()
                .map(entry -> new Grant(entry.getKey(), entry.getValue()))
                .toList();
    }
}
