package dev.pyrope.resp.commands.admin;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * An argument as COMMAND DOCS describes it, read from a row's syntax. A value's type follows from its name.
 *
 * @param token the word that comes before the value, or empty
 */
record Argument(String name, String type, String token, List<String> flags, List<Argument> parts) {
    private static final Pattern SYMBOL = Pattern.compile("[\\w-]+|\\.{3}|\\S");
    private static final Set<String> ENDS = Set.of("|", "]", ">");
    private static final Set<String> OPENINGS = Set.of("[", "<");

    /** Types by the pattern of the names that have them. No name matches two. */
    private static final Map<String, String> TYPES = Map.of(
            "key", "(.+-)?key\\d?|source|destination",
            "unix-time", "unix-.+",
            "pattern", "(.+-)?pattern",
            "double", "score|longitude|latitude|radius|width|height|weight",
            "integer",
                    "num.+|count|(milli)?seconds|offset|index\\d?|cursor|db|database|rank|length|limit|etag|client-id|version");

    static List<Argument> parse(String syntax) {
        return sequence(new ArrayDeque<>(
                SYMBOL.matcher(syntax).results().map(MatchResult::group).toList()));
    }

    private static List<Argument> sequence(Deque<String> symbols) {
        List<Argument> arguments = new ArrayList<>();
        while (!isAtEnd(symbols)) {
            arguments.add(next(symbols));
        }
        return arguments;
    }

    private static boolean isAtEnd(Deque<String> symbols) {
        return symbols.isEmpty() || ENDS.contains(symbols.peek());
    }

    private static Argument next(Deque<String> symbols) {
        String symbol = symbols.remove();
        Argument argument = OPENINGS.contains(symbol) ? choice(symbols) : word(symbol, symbols);
        if (symbol.equals("[")) {
            argument = argument.with("optional");
        }
        if (!"...".equals(symbols.peek())) {
            return argument;
        }
        symbols.remove();
        return argument.token.isEmpty()
                ? argument.with("multiple")
                : argument.with("multiple").with("multiple_token");
    }

    /** Alternatives, up to and with the closing bracket. */
    private static Argument choice(Deque<String> symbols) {
        List<Argument> alternatives = new ArrayList<>();
        do {
            alternatives.add(group("block", sequence(symbols)));
        } while (symbols.remove().equals("|"));
        return group("oneof", alternatives);
    }

    /** A word without small letters is a token. It introduces the next argument, if that is required and has none. */
    private static Argument word(String word, Deque<String> symbols) {
        String name = word.toLowerCase(Locale.ROOT);
        if (isValue(word)) {
            return new Argument(name, typeOf(name), "", List.of(), List.of());
        }
        if (isAtEnd(symbols)
                || !(isValue(symbols.element()) || symbols.element().equals("<"))) {
            return new Argument(name, "pure-token", word, List.of(), List.of());
        }
        Argument next = next(symbols);
        return next.token.isEmpty()
                ? new Argument(next.name, next.type, word, next.flags, next.parts)
                : new Argument(name, "block", word, List.of(), List.of(next));
    }

    private static boolean isValue(String word) {
        return word.chars().anyMatch(Character::isLowerCase);
    }

    private static String typeOf(String name) {
        return TYPES.entrySet().stream()
                .filter(type -> name.matches(type.getValue()))
                .map(Map.Entry::getKey)
                .findAny()
                .orElse("string");
    }

    private static Argument group(String type, List<Argument> parts) {
        String name = parts.stream().map(Argument::name).collect(Collectors.joining("_"));
        return parts.size() == 1 ? parts.get(0) : new Argument(name, type, "", List.of(), parts);
    }

    private Argument with(String flag) {
        Stream<String> all = flag.equals("optional")
                ? Stream.concat(Stream.of(flag), flags.stream())
                : Stream.concat(flags.stream(), Stream.of(flag));
        return new Argument(name, type, token, all.distinct().toList(), parts);
    }
}
