package dev.pyrope.server;

import static dev.pyrope.server.startup.Syntax.list;
import static dev.pyrope.server.startup.Syntax.word;

import dev.pyrope.server.startup.Syntax;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The forms of value that only one or two of Redis's options take. */
final class RedisSyntax {
    private static final List<String> SHUTDOWN_FLAGS = List.of("default", "save", "nosave", "now", "force");
    private static final Pattern TITLE_VARIABLE =
            Pattern.compile("\\{\\{|\\{(title|listen-addr|server-mode|config-file|port|tls-port|unixsocket)}");

    private RedisSyntax() {}

    static Syntax<List<String>> saveRules() {
        return list("RULES").requiring(RedisSyntax::areSaveRules, "Invalid save parameters");
    }

    static Syntax<List<String>> shutdownFlags() {
        Syntax<String> flag = Syntax.oneOf("FLAG", SHUTDOWN_FLAGS);
        return list("FLAG...")
                .then(words -> {
                    List<String> given = (words.isEmpty() ? Stream.of("") : words.stream())
                            .map(flag.parse())
                            .toList();
                    List<String> flags = SHUTDOWN_FLAGS.stream()
                            .skip(1)
                            .filter(given::contains)
                            .toList();
                    return flags.isEmpty() ? List.of("default") : flags;
                })
                .requiring(
                        flags -> !flags.containsAll(List.of("save", "nosave")),
                        "shutdown options SAVE and NOSAVE can't be used simultaneously");
    }

    static Syntax<List<String>> oomScores() {
        return list("SCORES")
                .requiring(words -> words.size() == 3, "wrong number of arguments")
                .requiring(
                        words -> words.stream().allMatch(word -> word.matches("-?(2000|1?[0-9]{1,3})")),
                        "Invalid oom-score-adj-values, elements must be between -2000 and 2000.");
    }

    static Syntax<String> sizeOrPercent() {
        return word("SIZE", text -> {
            if (text.matches("(0|[1-9][0-9]{0,17})%")) {
                long percent = Long.parseLong(text.replace("%", ""));
                if (percent > 100) {
                    throw new IllegalArgumentException("percentage argument must be less or equal to 100");
                }
                return percent == 0 ? "0" : text;
            }
            try {
                return Syntax.size(0).parse().apply(text).toString();
            } catch (IllegalArgumentException noSize) {
                throw new IllegalArgumentException("argument must be a memory or percent value", noSize);
            }
        });
    }

    static Syntax<String> processTitle() {
        return word("TEMPLATE", text -> text)
                .requiring(
                        text -> !text.isBlank()
                                && !TITLE_VARIABLE.matcher(text).replaceAll("").contains("{"),
                        "template format is invalid or contains unknown variables");
    }

    static Syntax<String> hostName() {
        return word("HOST", text -> text)
                .requiring(text -> text.length() < 256, "Hostnames must be less than 256 characters")
                .requiring(
                        text -> text.matches("[-.\\p{Alnum}]*"),
                        "Hostnames may only contain alphanumeric characters, hyphens or dots");
    }

    private static boolean areSaveRules(List<String> words) {
        return words.size() % 2 == 0
                && IntStream.range(0, words.size())
                        .allMatch(index ->
                                words.get(index).matches(index % 2 == 0 ? "0*[1-9][0-9]{0,17}" : "[0-9]{1,18}"));
    }
}
