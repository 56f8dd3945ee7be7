package dev.pyrope.server.memcached;

import dev.pyrope.server.startup.Spelling;
import dev.pyrope.server.startup.StartFailure;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Splits arguments by the rules of getopt_long: letters may share a dash, a value may be joined to its flag or follow it,
 * and a long name may be cut short while it stays unique. {@code -o} takes names and {@code name=value}, with commas between.
 */
final class Getopt {
    /** One use of a flag. The value is empty if it has none. */
    record Use(Flag<?> flag, String value) {}

    private final Queue<String> words;
    private final List<Use> uses = new ArrayList<>();

    private Getopt(List<String> arguments) {
        words = new ArrayDeque<>(arguments);
    }

    static List<Use> split(List<String> arguments) throws StartFailure {
        Getopt getopt = new Getopt(arguments);
        while (!getopt.words.isEmpty()) {
            getopt.read(getopt.words.remove());
        }
        return getopt.uses;
    }

    private void read(String word) throws StartFailure {
        if (word.equals("--")) {
            if (!words.isEmpty()) {
                throw unexpected(words.remove());
            }
        } else if (word.startsWith("--")) {
            readLong(word);
        } else if (word.startsWith("-") && word.length() > 1) {
            readLetters(word);
        } else {
            throw unexpected(word);
        }
    }

    private void readLong(String word) throws StartFailure {
        String[] parts = word.split("=", 2);
        Flag<?> flag = longFlag(parts[0]);
        if (flag.takesValue()) {
            add(flag, parts.length == 2 ? parts[1] : nextWord(flag.longName()));
        } else if (parts.length == 2) {
            throw new StartFailure(flag.longName() + " takes no value");
        } else {
            add(flag, "");
        }
    }

    private void readLetters(String word) throws StartFailure {
        for (int at = 1; at < word.length(); at++) {
            String name = "-" + word.charAt(at);
            Flag<?> flag = letterFlag(name).orElseThrow(() -> unknownLetter(name, word));
            if (flag.takesValue()) {
                add(flag, at + 1 < word.length() ? word.substring(at + 1) : nextWord(name));
                return;
            }
            add(flag, "");
        }
    }

    private void add(Flag<?> flag, String value) throws StartFailure {
        if (!flag.equals(FlagTable.EXTENDED)) {
            uses.add(new Use(flag, value));
            return;
        }
        for (String option : value.split(",", -1)) {
            if (!option.isBlank()) {
                String[] parts = option.strip().split("=", 2);
                Flag<?> extended = extendedFlag(parts[0]);
                if (extended.takesValue() && parts.length == 1) {
                    throw new StartFailure(extended.name() + " needs a value, as in " + extended.synopsis());
                }
                uses.add(new Use(extended, parts.length == 2 ? parts[1] : ""));
            }
        }
    }

    private String nextWord(String flag) throws StartFailure {
        if (words.isEmpty()) {
            throw new StartFailure(flag + " needs a value");
        }
        return words.remove();
    }

    private static Optional<Flag<?>> letterFlag(String name) {
        return dashed().filter(flag -> flag.shortName().equals(name)).findFirst();
    }

    private static Flag<?> longFlag(String typed) throws StartFailure {
        List<Flag<?>> candidates =
                dashed().filter(flag -> flag.longName().startsWith(typed)).toList();
        for (Flag<?> flag : candidates) {
            if (candidates.size() == 1 || flag.longName().equals(typed)) {
                return flag;
            }
        }
        if (candidates.isEmpty()) {
            throw new StartFailure("unknown flag " + typed + "; the nearest is " + nearestLong(typed));
        }
        throw new StartFailure(
                typed + " could be " + candidates.stream().map(Flag::longName).collect(Collectors.joining(" or ")));
    }

    private static Flag<?> extendedFlag(String typed) throws StartFailure {
        List<Flag<?>> all = FlagTable.all().filter(Flag::isExtended).toList();
        return all.stream()
                .filter(flag -> flag.longName().equals(typed))
                .findFirst()
                .orElseThrow(() -> new StartFailure("unknown option -o " + typed + "; the nearest is -o "
                        + Spelling.nearest(typed, all.stream().map(Flag::longName))));
    }

    /** A letter is most likely in the wrong case, or part of a long name with one dash. */
    private static StartFailure unknownLetter(String name, String word) {
        char letter = name.charAt(1);
        char otherCase = Character.isUpperCase(letter) ? Character.toLowerCase(letter) : Character.toUpperCase(letter);
        String nearest = letterFlag("-" + otherCase)
                .filter(flag -> word.length() == 2 || Character.isDigit(word.charAt(2)))
                .map(Flag::shortName)
                .orElseGet(() -> nearestLong("-" + word.split("=", 2)[0]));
        return new StartFailure(
                "unknown flag " + name + (word.equals(name) ? "" : " in " + word) + "; the nearest is " + nearest);
    }

    private static String nearestLong(String typed) {
        return Spelling.nearest(typed, dashed().map(Flag::longName).filter(name -> !name.isEmpty()));
    }

    private static StartFailure unexpected(String word) {
        return new StartFailure(
                "unexpected argument '" + word + "'; memcached takes only flags, as in -m 512 -p 11211");
    }

    private static Stream<Flag<?>> dashed() {
        return Stream.concat(FlagTable.all().filter(flag -> !flag.isExtended()), Stream.of(FlagTable.EXTENDED));
    }
}
