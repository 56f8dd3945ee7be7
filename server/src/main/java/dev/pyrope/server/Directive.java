package dev.pyrope.server;

import dev.pyrope.server.startup.StartFailure;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * One flag, or one line of a configuration file.
 *
 * @param place the file and line, or empty for a flag
 */
record Directive(String name, List<String> words, String place) {
    static final String USER = "user";

    Directive {
        name = name.toLowerCase(Locale.ROOT);
        words = List.copyOf(words);
    }

    /** What these directives finally say of each option, by its own name. */
    static Map<String, Directive> lastWords(List<Directive> directives) {
        Map<String, Directive> last = new LinkedHashMap<>();
        directives.forEach(directive -> last.merge(Options.ownName(directive.name), directive, Directive::overruledBy));
        return last;
    }

    /** Each of these declares a user, so none overrules another. */
    boolean isUser() {
        return name.equals(USER);
    }

    boolean isFlag() {
        return place.isEmpty();
    }

    String value() {
        return String.join(" ", words);
    }

    String textFor(Option<?> option) throws StartFailure {
        return option.syntax().isList() ? value() : onlyWord();
    }

    String onlyWord() throws StartFailure {
        if (words.size() == 1) {
            return words.get(0);
        }
        if (words.isEmpty()) {
            throw failure("needs a value");
        }
        boolean hasComment = words.stream().anyMatch(word -> word.startsWith("#"));
        throw failure("takes one value, not " + words.size() + (hasComment ? "; a comment needs its own line" : ""));
    }

    /** An option's name as it would be written where this directive was. */
    String spell(String option) {
        return isFlag() ? "--" + option : option;
    }

    /** Names the place and the option. It leaves the value out, which may be a password. */
    StartFailure failure(String problem) {
        String shown = name.replaceFirst("(?s)([=:\\h]).+", "$1..."); // a value that was joined to it by mistake
        return new StartFailure((isFlag() ? "" : place + ": ") + spell(shown) + ": " + problem);
    }

    /** A later directive replaces an earlier one, but save rules and output limits add up, as they do in Redis. */
    private Directive overruledBy(Directive later) {
        boolean adds = name.equals(Options.CLIENT_OUTPUT_BUFFER_LIMIT.name())
                || (name.equals(Options.SAVE.name()) && !later.value().isBlank());
        return adds ? new Directive(name, List.of((value() + " " + later.value()).strip()), later.place) : later;
    }
}
