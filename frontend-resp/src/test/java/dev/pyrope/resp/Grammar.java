package dev.pyrope.resp;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Makes random rows of words from the rules in a resource.
 *
 * <pre>{@code
 * rule = one choice | 3: a choice that is thrice as likely
 *     a choice on a line of its own
 *
 * <rule>    one of its choices, also inside a word      <rule>?   perhaps
 * <=rule>   what that rule last gave                    <rule>+   one to four
 * <-3..9>   a number                                    <rule>*   up to many hundreds
 * w{70}     a character, 70 times                       "" \s \0  the empty word, and Java's escapes
 * }</pre>
 */
final class Grammar {
    private static final Pattern WHOLE_WORD = Pattern.compile("<([^<>]+)>([?+*]?)");
    private static final Pattern INSIDE_WORD = Pattern.compile("<([^<>]+)>");
    private static final Pattern REPEATED = Pattern.compile("(?s)(.)\\{(\\d+)}");
    private static final int[] MANY = {10, 40, 100, 140, 300, 800};

    /** Adds its words to a row. */
    private interface Part {
        void addTo(List<String> words);
    }

    private final Random random;
    private final Map<String, List<Part>> rules = new HashMap<>();
    private final Map<String, List<String>> latest = new HashMap<>();

    Grammar(String resource, Random random) {
        this.random = random;
        String name = "";
        for (String line : lines(resource)) {
            int equals = line.startsWith(" ") ? -1 : line.indexOf('=');
            name = equals < 0 ? name : line.substring(0, equals).strip();
            for (String choice : line.substring(equals + 1).strip().split(" \\| ", -1)) {
                if (!choice.isEmpty()) {
                    addChoice(name, choice);
                }
            }
        }
    }

    /** Adds a rule that gives one word. */
    void define(String rule, Supplier<String> word) {
        rules.put(rule, List.of(words -> words.add(word.get())));
    }

    List<String> expand(String rule) {
        List<Part> choices = Objects.requireNonNull(rules.get(rule), rule);
        List<String> words = new ArrayList<>();
        choices.get(random.nextInt(choices.size())).addTo(words);
        latest.put(rule, words);
        return words;
    }

    private void addChoice(String rule, String choice) {
        List<String> words = List.of(choice.split(" ", -1));
        boolean weighted = words.get(0).matches("\\d+:");
        int weight = weighted ? Integer.parseInt(words.get(0).replace(":", "")) : 1;
        List<Part> parts = words.stream().skip(weighted ? 1 : 0).map(this::word).toList();
        Part all = row -> parts.forEach(part -> part.addTo(row));
        rules.computeIfAbsent(rule, name -> new ArrayList<>()).addAll(Collections.nCopies(weight, all));
    }

    private Part word(String word) {
        Matcher whole = WHOLE_WORD.matcher(word);
        if (whole.matches()) {
            Supplier<List<String>> reference = reference(whole.group(1));
            String suffix = whole.group(2);
            return words -> {
                for (int left = times(suffix); left > 0; left--) {
                    words.addAll(reference.get());
                }
            };
        }
        List<Supplier<String>> pieces = new ArrayList<>();
        int end = 0;
        for (Matcher inside = INSIDE_WORD.matcher(word); inside.find(); end = inside.end()) {
            String before = literal(word.substring(end, inside.start()));
            Supplier<List<String>> reference = reference(inside.group(1));
            pieces.add(() -> before + reference.get().get(0));
        }
        String rest = literal(word.substring(end));
        return words -> {
            StringBuilder text = new StringBuilder();
            pieces.forEach(piece -> text.append(piece.get()));
            words.add(text.append(rest).toString());
        };
    }

    private Supplier<List<String>> reference(String name) {
        String[] bounds = name.split("\\.\\.", -1);
        if (bounds.length == 2) {
            int least = Integer.parseInt(bounds[0]);
            int most = Integer.parseInt(bounds[1]);
            return () -> List.of(Integer.toString(least + random.nextInt(most - least + 1)));
        }
        return name.startsWith("=") ? () -> latest.get(name.substring(1)) : () -> expand(name);
    }

    private int times(String suffix) {
        return switch (suffix) {
            case "?" -> random.nextInt(2);
            case "+" -> 1 + random.nextInt(1 + random.nextInt(4));
            case "*" -> MANY[random.nextInt(MANY.length)];
            default -> 1;
        };
    }

    private static String literal(String text) {
        return REPEATED.matcher(text.replace("\"\"", "").translateEscapes())
                .replaceAll(run -> run.group(1).repeat(Integer.parseInt(run.group(2))));
    }

    private static List<String> lines(String resource) {
        try (InputStream file = Grammar.class.getResourceAsStream(resource)) {
            return new String(file.readAllBytes(), ISO_8859_1)
                    .lines()
                    .filter(line -> !line.startsWith("#"))
                    .toList();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
