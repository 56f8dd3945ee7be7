package dev.pyrope.server.startup;

import java.math.BigInteger;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * How a value is written. The reasons for rejecting one are Redis's, where it has them, because CONFIG SET shows them.
 *
 * @param placeholder stands for the value in the help
 * @param parse throws an {@link IllegalArgumentException} with the reason
 * @param isList whether a directive may give any number of words, which are then parsed as one text
 */
public record Syntax<T>(String placeholder, Function<String, T> parse, Function<T, String> format, boolean isList) {
    private static final Pattern INTEGER = Pattern.compile("0|-?[1-9][0-9]{0,18}");
    private static final Pattern SIZE = Pattern.compile("([0-9]{1,20})([kmgt]?)(b?)", Pattern.CASE_INSENSITIVE);

    public static Syntax<Integer> integer(String placeholder, int min, int max) {
        return word(placeholder, text -> (int) within(whole(text), min, max));
    }

    public static Syntax<Long> number(String placeholder, long min, long max) {
        return word(placeholder, text -> within(whole(text), min, max));
    }

    /** Redis's sizes, in which 1k is 1000 and 1kb is 1024. */
    public static Syntax<Long> size(long min) {
        return word("SIZE", text -> within(bytes(text, 1000), min, Long.MAX_VALUE));
    }

    /** The engine's sizes, in which 1k and 1kb are both 1024. */
    public static Syntax<Long> binarySize() {
        return word("SIZE", text -> within(bytes(text, 1024), 0, Long.MAX_VALUE));
    }

    public static Syntax<Integer> permissions() {
        Function<String, Integer> parse = text -> {
            require(text.matches("0*[0-7]{1,3}"), "argument must be an octal number between 0 and 777");
            return Integer.parseInt(text, 8);
        };
        return new Syntax<>("MODE", parse, Integer::toOctalString, false);
    }

    public static Syntax<Boolean> yesOrNo() {
        Function<String, Boolean> parse = text -> {
            require(text.matches("(?i)yes|no"), "argument must be 'yes' or 'no'");
            return text.equalsIgnoreCase("yes");
        };
        return new Syntax<>("yes|no", parse, yes -> yes ? "yes" : "no", false);
    }

    /** One of these, named by its {@code toString}. */
    public static <T> Syntax<T> oneOf(String placeholder, List<T> choices) {
        String names = choices.stream().map(String::valueOf).collect(Collectors.joining(", "));
        return word(
                placeholder,
                text -> choices.stream()
                        .filter(choice -> String.valueOf(choice).equalsIgnoreCase(text))
                        .findFirst()
                        .orElseThrow(() ->
                                new IllegalArgumentException("argument(s) must be one of the following: " + names)));
    }

    public static Syntax<String> path() {
        return word("PATH", text -> {
            try {
                return Path.of(text).toString();
            } catch (InvalidPathException invalid) {
                throw new IllegalArgumentException(invalid.getReason(), invalid);
            }
        });
    }

    public static Syntax<List<String>> list(String placeholder) {
        Function<String, List<String>> parse =
                text -> text.isBlank() ? List.of() : List.of(text.strip().split("\\s+"));
        return new Syntax<>(placeholder, parse, words -> String.join(" ", words), true);
    }

    /** This syntax, less the values that fail a test. */
    public Syntax<T> requiring(Predicate<T> test, String reason) {
        return then(value -> {
            require(test.test(value), reason);
            return value;
        });
    }

    /** This syntax, with a last step that may adjust a value or throw. */
    public Syntax<T> then(UnaryOperator<T> step) {
        return new Syntax<>(placeholder, parse.andThen(step), format, isList);
    }

    /** One word, which the function parses. */
    public static <T> Syntax<T> word(String placeholder, Function<String, T> parse) {
        return new Syntax<>(placeholder, parse, String::valueOf, false);
    }

    private static BigInteger whole(String text) {
        require(INTEGER.matcher(text).matches(), "argument couldn't be parsed into an integer");
        return new BigInteger(text);
    }

    private static BigInteger bytes(String text, int baseWithoutB) {
        Matcher size = SIZE.matcher(text);
        require(size.matches(), "argument must be a memory value");
        String unit = size.group(2).toLowerCase(Locale.ROOT);
        int power = unit.isEmpty() ? 0 : "kmgt".indexOf(unit) + 1;
        BigInteger base = BigInteger.valueOf(size.group(3).isEmpty() ? baseWithoutB : 1024);
        return new BigInteger(size.group(1)).multiply(base.pow(power));
    }

    private static long within(BigInteger number, long min, long max) {
        require(
                number.bitLength() < Long.SIZE && number.longValue() >= min && number.longValue() <= max,
                "argument must be between " + min + " and " + max + " inclusive");
        return number.longValue();
    }

    private static void require(boolean condition, String reason) {
        if (!condition) {
            throw new IllegalArgumentException(reason);
        }
    }
}
