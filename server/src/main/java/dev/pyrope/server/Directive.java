package dev.pyrope.server;

import dev.pyrope.server.startup.StartFailure;
import java.util.List;
import java.util.Locale;

/**
 * One flag, or one line of a configuration file.
 *
 * @param place the file and line, or empty for a flag
 */
record Directive(String name, List<String> words, String place) {
    Directive {
        name = name.toLowerCase(Locale.ROOT);
        words = List.copyOf(words);
    }

    boolean isFlag() {
        return place.isEmpty();
    }

    String value() {
        return String.join(" ", words);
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
        return new StartFailure((isFlag() ? "" : place + ": ") + spell(name) + ": " + problem);
    }
}
