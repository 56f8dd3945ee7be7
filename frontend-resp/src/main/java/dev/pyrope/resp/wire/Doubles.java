package dev.pyrope.resp.wire;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Doubles as text, in the notations of C's {@code strtod} and {@code %.17g}, which Redis's clients expect. */
public final class Doubles {
    private static final int PRECISION = 17;
    private static final MathContext SIGNIFICANT = new MathContext(PRECISION, RoundingMode.HALF_EVEN);

    /** Up to this many digits, a number and its power of ten are both exact, so one division rounds correctly. */
    private static final int EXACT_DIGITS = 15;

    /** The least number of {@link #PRECISION} digits. */
    private static final long LEAST_DIGITS = 10_000_000_000_000_000L;

    private static final int FRACTION_BITS = 52;
    private static final long[] POWERS_OF_FIVE =
            LongStream.iterate(1, power -> 5 * power).limit(PRECISION + 5).toArray();

    private static final Pattern DECIMAL = Pattern.compile("[+-]?+(\\d++\\.?+\\d*+|\\.\\d++)(e[+-]?+\\d++)?+");
    private static final Pattern HEXADECIMAL =
            Pattern.compile("[+-]?+0x([\\da-f]++\\.?+[\\da-f]*+|\\.[\\da-f]++)(p[+-]?+\\d++)?+");

    private Doubles() {}

    /** The number, or NaN if the range holds anything else, or a number too large or too small for a double. */
    public static double parse(byte[] bytes, int offset, int length) {
        double simple = parseSimple(bytes, offset, offset + length);
        return Double.isNaN(simple) ? parseAny(new String(bytes, offset, length, ISO_8859_1), true) : simple;
    }

    /**
     * Like {@link #parse}, as Redis reads the ends of a range of scores: the text stops at a zero byte and may start
     * with blanks, no text is 0, and a number out of range becomes infinite or 0.
     */
    public static double parseLeniently(byte[] bytes, int offset, int length) {
        int end = offset;
        while (end < offset + length && bytes[end] != 0) {
            end++;
        }
        if (end == offset) {
            return 0;
        }
        int start = offset;
        while (start < end && (bytes[start] == ' ' || (bytes[start] >= '\t' && bytes[start] <= '\r'))) {
            start++;
        }
        double simple = parseSimple(bytes, start, end);
        return Double.isNaN(simple) ? parseAny(new String(bytes, start, end - start, ISO_8859_1), false) : simple;
    }

    /** Seventeen significant digits, less the zeros at the end. */
    public static String format(double value) {
        if (isWhole(value)) {
            return Long.toString((long) value);
        }
        if (value == 0) {
            return "-0";
        }
        if (!Double.isFinite(value)) {
            return Double.isNaN(value) ? "nan" : value > 0 ? "inf" : "-inf";
        }
        String plain = formatModerate(Math.abs(value));
        if (plain != null) {
            return value < 0 ? "-" + plain : plain;
        }
        BigDecimal rounded = new BigDecimal(value).round(SIGNIFICANT).stripTrailingZeros();
        int exponent = rounded.precision() - rounded.scale() - 1;
        if (exponent >= -4 && exponent < PRECISION) {
            return rounded.toPlainString();
        }
        return rounded.movePointLeft(exponent).toPlainString()
                + (exponent < 0 ? "e-" : "e+")
                + (Math.abs(exponent) < 10 ? "0" : "")
                + Math.abs(exponent);
    }

    /** Whether the value is written as the long that it equals. */
    static boolean isWhole(double value) {
        return Math.abs(value) < 1e17 && Double.compare(value, (double) (long) value) == 0;
    }

    /**
     * Writes a fraction that needs no exponent, exactly, in 128-bit arithmetic: m * 2^e * 10^k is m * 5^k, shifted. Null
     * for other numbers, and for the few so near a power of ten that the logarithm misleads.
     */
    private static @Nullable String formatModerate(double value) {
        if (value < 1e-4 || value >= 1e15) {
            return null;
        }
        int decimals = PRECISION - 1 - (int) Math.floor(Math.log10(value));
        int shift = FRACTION_BITS - Math.getExponent(value) - decimals;
        long mantissa = (long) Math.scalb(value, FRACTION_BITS - Math.getExponent(value));
        long low = mantissa * POWERS_OF_FIVE[decimals];
        long digits = Math.multiplyHigh(mantissa, POWERS_OF_FIVE[decimals]) << (Long.SIZE - shift) | low >>> shift;
        if (digits < LEAST_DIGITS || digits >= 10 * LEAST_DIGITS - 1) {
            return null;
        }
        long rest = low & ((1L << shift) - 1);
        if (rest + (digits & 1) > 1L << (shift - 1)) { // a tie goes to the even digit
            digits++;
        }
        while (digits % 10 == 0 && decimals > 0) {
            digits /= 10;
            decimals--;
        }
        StringBuilder text = new StringBuilder(PRECISION + 6).append(digits);
        while (text.length() <= decimals) {
            text.insert(0, '0');
        }
        return (decimals == 0 ? text : text.insert(text.length() - decimals, '.')).toString();
    }

    /** Reads a few digits with an optional minus and point, without allocating. NaN for anything else. */
    private static double parseSimple(byte[] bytes, int start, int end) {
        boolean negative = start < end && bytes[start] == '-';
        long digits = 0;
        int count = 0;
        long divisor = 0;
        for (int at = negative ? start + 1 : start; at < end; at++) {
            if (bytes[at] >= '0' && bytes[at] <= '9' && count < EXACT_DIGITS) {
                digits = 10 * digits + (bytes[at] - '0');
                divisor *= 10;
                count++;
            } else if (bytes[at] == '.' && divisor == 0) {
                divisor = 1;
            } else {
                return Double.NaN;
            }
        }
        double value = count == 0 ? Double.NaN : (double) digits / (double) Math.max(1, divisor);
        return negative ? -value : value;
    }

    private static double parseAny(String written, boolean checksRange) {
        String text = written.toLowerCase(Locale.ROOT);
        String unsigned = text.startsWith("+") || text.startsWith("-") ? text.substring(1) : text;
        if (unsigned.equals("inf") || unsigned.equals("infinity")) {
            return text.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
        }
        boolean isHex = unsigned.startsWith("0x");
        Matcher parts = (isHex ? HEXADECIMAL : DECIMAL).matcher(text);
        if (!parts.matches()) {
            return Double.NaN;
        }
        double value = Double.parseDouble(isHex && parts.group(2) == null ? text + "p0" : text);
        boolean isLost = Double.isInfinite(value)
                || (value == 0 && parts.group(1).chars().anyMatch(digit -> digit > '0'));
        return checksRange && isLost ? Double.NaN : value;
    }
}
