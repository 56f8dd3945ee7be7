package dev.pyrope.resp.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.Locale;
import java.util.function.Predicate;

/**
 * A pattern of KEYS: {@code *}, {@code ?}, {@code [abc]}, {@code [^a-c]} and {@code \} to quote.
 *
 * <p>Everything but a star matches exactly one byte, so after a mismatch only the last star needs another try. The time
 * is therefore at most the product of the two lengths.
 */
public final class Glob {
    private static final int MISMATCH = -1;

    private final byte[] pattern;

    public Glob(byte[] pattern) {
        this.pattern = pattern;
    }

    /** A test of whether a name in lower case matches the pattern in any case. */
    public static Predicate<String> forNames(String pattern) {
        Glob glob = new Glob(pattern.toLowerCase(Locale.ROOT).getBytes(ISO_8859_1));
        return name -> glob.matches(name.getBytes(ISO_8859_1));
    }

    /** The most steps that {@link #matches} can take. */
    public long cost(byte[] text) {
        return (long) pattern.length * text.length;
    }

    public boolean matches(byte[] text) {
        return matches(text, 0, text.length);
    }

    public boolean matches(byte[] text, int offset, int length) {
        if (length == 0) { // Redis lets a lone star match the empty key, and no other run of stars
            return pattern.length == 0 || (pattern.length == 1 && pattern[0] == '*');
        }
        int at = 0;
        int afterStar = MISMATCH;
        int starEnd = 0;
        int index = offset;
        while (index < offset + length) {
            if (at < pattern.length && pattern[at] == '*') {
                afterStar = ++at;
                starEnd = index;
                if (at == pattern.length) {
                    return true;
                }
                continue;
            }
            at = at < pattern.length ? step(at, text[index]) : MISMATCH;
            if (at != MISMATCH) {
                index++;
            } else if (afterStar != MISMATCH) {
                at = afterStar;
                index = ++starEnd;
            } else {
                return false;
            }
        }
        while (at < pattern.length && pattern[at] == '*') {
            at++;
        }
        return at == pattern.length;
    }

    /** The index after the element at {@code at}, if it accepts the byte. */
    private int step(int at, byte value) {
        if (pattern[at] == '[') {
            return stepOverSet(at + 1, value);
        }
        int literal = isQuote(at) ? at + 1 : at;
        return pattern[at] == '?' || pattern[literal] == value ? literal + 1 : MISMATCH;
    }

    /** A set that is never closed takes the rest of the pattern. Ranges compare signed bytes, as Redis's do on x86. */
    private int stepOverSet(int start, byte value) {
        boolean negated = start < pattern.length && pattern[start] == '^';
        boolean member = false;
        int at = negated ? start + 1 : start;
        while (at < pattern.length && pattern[at] != ']') {
            boolean quoted = isQuote(at);
            boolean range = !quoted && at + 2 < pattern.length && pattern[at + 1] == '-';
            int first = quoted ? at + 1 : at;
            int last = range ? at + 2 : first;
            member |= value >= Math.min(pattern[first], pattern[last])
                    && value <= Math.max(pattern[first], pattern[last]);
            at = last + 1;
        }
        return member != negated ? Math.min(at + 1, pattern.length) : MISMATCH;
    }

    private boolean isQuote(int at) {
        return pattern[at] == '\\' && at + 1 < pattern.length;
    }
}
