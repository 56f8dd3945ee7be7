package dev.pyrope.resp;

import static dev.pyrope.resp.Seeds.pick;
import static dev.pyrope.resp.Seeds.text;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;

/** The requests of {@code requests.grammar}, some of them spoiled in the ways that any command may get wrong. */
final class RandomCommands {
    /** None is an integer, so none asks for a large string or reply, or sets a deadline that is near. */
    private static final String[] JUNK = {"", "?", "1.5", "01", "+1", " 1", "1 ", "-0", "nan", "18446744073709551616"};

    private final Random random;
    private final Grammar grammar;

    /** Stream IDs have three of these to a millisecond. */
    private int ticks = 20;

    RandomCommands(Random random) {
        this.random = random;
        grammar = new Grammar("requests.grammar", random);
        grammar.define("text", () -> text(random, "abc 1\0\r\n\u00e9", random.nextInt(10) == 0 ? 400 : 12));
        grammar.define("any-long", () -> Long.toString(random.nextLong() >> random.nextInt(64)));
        grammar.define("next-id", () -> id(++ticks));
        grammar.define("recent-id", () -> id(recentTick()));
        grammar.define("recent-time", () -> Integer.toString(recentTick() / 3));
    }

    /** One or a few commands that belong together. */
    List<String[]> next(String rule) {
        List<String[]> commands = new ArrayList<>();
        List<String> words = new ArrayList<>();
        for (String word : grammar.expand(rule)) {
            if (word.equals(";")) {
                commands.add(finish(words));
                words.clear();
            } else {
                words.add(word);
            }
        }
        if (!words.isEmpty()) {
            commands.add(finish(words));
        }
        return commands;
    }

    /** What the rule gives, unspoiled. */
    String[] words(String rule) {
        return grammar.expand(rule).toArray(String[]::new);
    }

    String word(String rule) {
        return words(rule)[0];
    }

    /** Redis's long double differs between processors, and Pyrope follows x86's. */
    static boolean isX86() {
        return System.getProperty("os.arch").matches("amd64|x86_64");
    }

    private String[] finish(List<String> words) {
        if (words.get(0).startsWith("!")) {
            words.set(0, words.get(0).substring(1));
        } else if (!words.get(0).equals("MULTI") && random.nextInt(10) == 0) {
            spoil(words);
        }
        if (words.get(0).endsWith("INCRBYFLOAT") && !isX86()) {
            return new String[] {"PING"};
        }
        if (random.nextInt(10) == 0) {
            words.replaceAll(word -> word.matches("[A-Z_]{2,}") ? mixCase(word) : word);
        }
        return words.toArray(String[]::new);
    }

    private void spoil(List<String> words) {
        int index = words.size() == 1 ? 0 : 1 + random.nextInt(words.size() - 1);
        switch (index == 0 ? 0 : random.nextInt(7)) {
            case 0 -> words.add("?");
            case 1 -> words.subList(index, words.size()).clear();
            case 2 -> words.remove(words.size() - 1);
            case 3 -> words.addAll(List.copyOf(words.subList(index, words.size())));
            default -> words.set(index, pick(random, JUNK));
        }
    }

    private String mixCase(String word) {
        int capitals = random.nextInt(word.length());
        return word.substring(0, capitals) + word.substring(capitals).toLowerCase(Locale.ROOT);
    }

    private int recentTick() {
        return Math.max(0, ticks + 1 - random.nextInt(1 << random.nextInt(2, 10)));
    }

    private static String id(int tick) {
        return tick / 3 + "-" + tick % 3 * 5;
    }
}
