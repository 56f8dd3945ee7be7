package dev.pyrope.server;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Splits a line of redis.conf. A word may end in a part in double quotes, with escapes, or in single quotes. */
final class Words {
    private static final Pattern WORD = Pattern.compile(
            "([^\\s\\h\"']*+)(?:\"((?:[^\"\\\\]++|\\\\.)*+)\"|'((?:\\\\'|[^'])*+)')?(?:[\\s\\h]++|\\z)",
            Pattern.DOTALL);

    private static final Pattern ESCAPE = Pattern.compile("\\\\(x\\p{XDigit}{2}|.)", Pattern.DOTALL);

    private Words() {}

    /** Throws an {@link IllegalArgumentException} with the reason, if the quotes are wrong. */
    static List<String> split(String line) {
        List<String> words = new ArrayList<>();
        Matcher word = WORD.matcher(line);
        for (int at = 0; at < line.length(); at = word.end()) {
            if (!word.region(at, line.length()).lookingAt()) {
                throw new IllegalArgumentException("a quote is not closed, or has no space after it");
            }
            if (word.group(2) != null) {
                words.add(word.group(1) + unescape(word.group(2)));
            } else if (word.group(3) != null) {
                words.add(word.group(1) + word.group(3).replace("\\'", "'"));
            } else {
                words.add(word.group(1));
            }
        }
        return words;
    }

    /** The word as a line must have it for {@link #split} to give it back. */
    static String quote(String word) {
        if (word.matches("[\\p{Graph}&&[^\"'\\\\]]+")) {
            return word;
        }
        StringBuilder quoted = new StringBuilder("\"");
        word.codePoints().forEach(character -> {
            if (character == '"' || character == '\\') {
                quoted.append('\\').appendCodePoint(character);
            } else if (Character.isISOControl(character) || character == '\uFFFD') {
                quoted.append(HexFormat.of()
                        .withPrefix("\\x")
                        .formatHex(Character.toString(character).getBytes(UTF_8)));
            } else {
                quoted.appendCodePoint(character);
            }
        });
        return quoted.append('"').toString();
    }

    /** Works on bytes, held one to a character, because an escape may be one byte of a longer character. */
    private static String unescape(String text) {
        String bytes = ESCAPE.matcher(new String(text.getBytes(UTF_8), ISO_8859_1))
                .replaceAll(escape -> Matcher.quoteReplacement(meaning(escape)));
        return new String(bytes.getBytes(ISO_8859_1), UTF_8);
    }

    private static String meaning(MatchResult escape) {
        String code = escape.group(1);
        return switch (code) {
            case "n" -> "\n";
            case "r" -> "\r";
            case "t" -> "\t";
            case "b" -> "\b";
            case "a" -> "\u0007";
            default -> code.length() == 1 ? code : Character.toString(Integer.parseInt(code.substring(1), 16));
        };
    }
}
