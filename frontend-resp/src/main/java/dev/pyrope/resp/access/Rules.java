package dev.pyrope.resp.access;

import dev.pyrope.resp.wire.ErrorReply;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** The words in which rights are written. */
final class Rules {
    static final String MASK = "(redacted)";

    private static final Pattern BLANKS = Pattern.compile("\\s+");
    private static final Pattern FORBIDDEN = Pattern.compile("[\\s\\x00]");
    private static final Pattern PASSWORD = Pattern.compile("(?s)(^|[\\s(])([<>]).*");

    private Rules() {}

    static List<String> split(String text) {
        return BLANKS.splitAsStream(text).filter(word -> !word.isEmpty()).toList();
    }

    /** Whether a name or a pattern could stand in a line of the ACL file. */
    static boolean isWord(String text) {
        return !FORBIDDEN.matcher(text).find();
    }

    /** Changes ASCII only, as other bytes are parts of characters. */
    static String lowerCase(String text) {
        char[] letters = text.toCharArray();
        for (int index = 0; index < letters.length; index++) {
            if (letters[index] < 128) {
                letters[index] = Character.toLowerCase(letters[index]);
            }
        }
        return new String(letters);
    }

    /** A rule as an error may repeat it. */
    static String redacted(String rule) {
        return PASSWORD.matcher(rule).replaceFirst("$1$2" + MASK);
    }

    /** Makes one rule of each selector that is spread over several words. */
    static List<String> joinSelectors(List<String> words) {
        List<String> rules = new ArrayList<>();
        int next = 0;
        while (next < words.size()) {
            int first = next++;
            while (words.get(first).startsWith("(") && !words.get(next - 1).endsWith(")")) {
                if (next++ == words.size()) {
                    throw new ErrorReply("ERR Unmatched parenthesis in acl selector starting at '"
                            + redacted(words.get(first)) + "'.");
                }
            }
            rules.add(String.join(" ", words.subList(first, next)));
        }
        return rules;
    }
}
