package dev.pyrope.lua.codec;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

/** Reads the longest number that C's {@code strtod} would: decimal, hexadecimal, infinite or NaN. */
final class JsonNumber {
    /** Integers of this many digits are exact doubles, so one division by a power of ten rounds correctly. */
    private static final int EXACT_DIGITS = 15;

    private static final double[] POWERS_OF_TEN = {
        1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15
    };
    private static final int LOWER_CASE = 0x20;

    private final byte[] bytes;
    private final int end;
    private double value;

    JsonNumber(byte[] bytes, int end) {
        this.bytes = bytes;
        this.end = end;
    }

    static double powerOfTen(int exponent) {
        return POWERS_OF_TEN[exponent];
    }

    double value() {
        return value;
    }

    /** Returns the index after the number, which is the start if there is none. */
    int read(int start) {
        boolean negative = peek(start) == '-';
        int first = negative || peek(start) == '+' ? start + 1 : start;
        int after = readUnsigned(first);
        value = Math.copySign(value, negative ? -1 : 1);
        return after == first ? start : after;
    }

    /** Whether what starts here is a plus sign, a leading zero, a hexadecimal number or a word. */
    boolean isExtension(int start) {
        int first = peek(start) == '-' ? start + 1 : start;
        return peek(start) == '+'
                || isWord(first, "inf")
                || isWord(first, "nan")
                || isWord(first, "0x")
                || (peek(first) == '0' && isDigit(first + 1, 10));
    }

    private int readUnsigned(int first) {
        if (isWord(first, "inf")) {
            value = Double.POSITIVE_INFINITY;
            return first + (isWord(first, "infinity") ? "infinity" : "inf").length();
        }
        if (isWord(first, "nan")) {
            value = Double.NaN;
            return afterPayload(first + "nan".length());
        }
        if (isWord(first, "0x")) {
            int digits = afterMantissa(first + 2, 16);
            if (digits > first + 2) {
                int after = afterExponent(digits, "p");
                value = Double.parseDouble(text(first, after) + (after == digits ? "p0" : ""));
                return after;
            }
        }
        int digits = afterMantissa(first, 10);
        if (digits == first) {
            return first;
        }
        int after = afterExponent(digits, "e");
        value = after == digits && after - first <= EXACT_DIGITS
                ? shortDecimal(first, after)
                : Double.parseDouble(text(first, after));
        return after;
    }

    private double shortDecimal(int from, int to) {
        long digits = 0;
        int scale = 0;
        for (int at = from; at < to; at++) {
            if (bytes[at] == '.') {
                scale = to - at - 1;
            } else {
                digits = 10 * digits + (bytes[at] - '0');
            }
        }
        return (double) digits / POWERS_OF_TEN[scale];
    }

    private int afterMantissa(int first, int radix) {
        int whole = afterDigits(first, radix);
        if (peek(whole) != '.') {
            return whole;
        }
        int after = afterDigits(whole + 1, radix);
        return after == first + 1 ? first : after;
    }

    private int afterExponent(int at, String letter) {
        if (!isWord(at, letter)) {
            return at;
        }
        int first = peek(at + 1) == '+' || peek(at + 1) == '-' ? at + 2 : at + 1;
        return isDigit(first, 10) ? afterDigits(first, 10) : at;
    }

    /** A NaN may go on with a word in parentheses. */
    private int afterPayload(int at) {
        if (peek(at) != '(') {
            return at;
        }
        int close = at + 1;
        while (isDigit(close, Character.MAX_RADIX) || peek(close) == '_') {
            close++;
        }
        return peek(close) == ')' ? close + 1 : at;
    }

    private int afterDigits(int first, int radix) {
        int at = first;
        while (isDigit(at, radix)) {
            at++;
        }
        return at;
    }

    private boolean isDigit(int at, int radix) {
        return Character.digit(peek(at), radix) >= 0;
    }

    /** The word is in lower case, and its letters match in either. */
    private boolean isWord(int at, String word) {
        for (int index = 0; index < word.length(); index++) {
            char wanted = word.charAt(index);
            if ((peek(at + index) | (wanted >= 'a' ? LOWER_CASE : 0)) != wanted) {
                return false;
            }
        }
        return true;
    }

    private int peek(int at) {
        return at < end ? bytes[at] & 0xff : 0;
    }

    private String text(int from, int to) {
        return new String(bytes, from, to - from, ISO_8859_1);
    }
}
