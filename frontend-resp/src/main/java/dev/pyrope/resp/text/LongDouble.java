package dev.pyrope.resp.text;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The 80-bit floating point of x86, in which Redis computes INCRBYFLOAT. Its 64 bits of precision, printed to 17
 * decimals, are why 0.1 plus 0.2 is 0.3 there. A value is {@code significand * 2^exponent}; each operation is done
 * exactly, then rounded to nearest, ties to even.
 */
public final class LongDouble {
    /** The longest text that is read as a number. */
    public static final int MAX_LENGTH = 5 * 1024 - 1;

    public static final LongDouble ZERO = new LongDouble(BigInteger.ZERO, 0);

    private static final int PRECISION = 64;

    /** The exponent of the smallest subnormal number. */
    private static final int MIN_EXPONENT = -16445;

    /** Finite numbers are below two to this power. */
    private static final int MAX_MAGNITUDE = 16384;

    /** No significand of {@link #MAX_LENGTH} digits brings these written exponents back into range. */
    private static final BigInteger DECIMAL_EXPONENT_CAP = BigInteger.valueOf(11_000);

    private static final BigInteger BINARY_EXPONENT_CAP = BigInteger.valueOf(40_000);
    private static final int DECIMALS = 17;

    /** Stands for either infinity and for NaN, which are never stored. */
    private static final LongDouble NOT_FINITE = new LongDouble(BigInteger.ONE, MAX_MAGNITUDE);

    private static final Pattern INFINITY = Pattern.compile("(?i)[+-]?inf(inity)?");
    private static final Pattern DECIMAL = Pattern.compile("(?i)([+-]?)(?=\\.?\\d)(\\d*+)\\.?(\\d*+)(?:e([+-]?\\d+))?");
    private static final Pattern HEXADECIMAL =
            Pattern.compile("(?i)([+-]?)0x(?=\\.?\\p{XDigit})(\\p{XDigit}*+)\\.?(\\p{XDigit}*+)(?:p([+-]?\\d+))?");

    private final BigInteger significand;
    private final int exponent;

    private LongDouble(BigInteger significand, int exponent) {
        this.significand = significand;
        this.exponent = exponent;
    }

    /** Reads C's notations. Null for anything else, for NaN, and for a number too large or too small to hold. */
    public static @Nullable LongDouble parse(String text) {
        if (text.length() > MAX_LENGTH) {
            return null;
        }
        Matcher decimal = DECIMAL.matcher(text);
        if (decimal.matches()) {
            int power = writtenExponent(decimal, DECIMAL_EXPONENT_CAP)
                    - decimal.group(3).length();
            BigInteger digits = digits(decimal, 10);
            BigInteger scale = BigInteger.TEN.pow(Math.abs(power));
            return inRange(digits, power >= 0 ? round(digits.multiply(scale), 0) : quotient(digits, scale));
        }
        Matcher hexadecimal = HEXADECIMAL.matcher(text);
        if (hexadecimal.matches()) {
            int power = writtenExponent(hexadecimal, BINARY_EXPONENT_CAP)
                    - 4 * hexadecimal.group(3).length();
            BigInteger digits = digits(hexadecimal, 16);
            return inRange(digits, round(digits, power));
        }
        return INFINITY.matcher(text).matches() ? NOT_FINITE : null;
    }

    public boolean isFinite() {
        return significand.abs().bitLength() + exponent <= MAX_MAGNITUDE;
    }

    public LongDouble plus(LongDouble other) {
        if (!isFinite() || !other.isFinite()) {
            return NOT_FINITE;
        }
        int lower = Math.min(exponent, other.exponent);
        BigInteger aligned = significand.shiftLeft(exponent - lower);
        return round(aligned.add(other.significand.shiftLeft(other.exponent - lower)), lower);
    }

    /** A finite value with at most 17 decimals, no trailing zero and no exponent. */
    @Override
    public String toString() {
        BigDecimal numerator = new BigDecimal(significand.shiftLeft(Math.max(exponent, 0)));
        BigDecimal denominator = new BigDecimal(BigInteger.ONE.shiftLeft(Math.max(-exponent, 0)));
        String text =
                numerator.divide(denominator, DECIMALS, RoundingMode.HALF_EVEN).toPlainString();
        int end = text.length();
        while (text.charAt(end - 1) == '0') {
            end--;
        }
        return text.substring(0, text.charAt(end - 1) == '.' ? end - 1 : end);
    }

    private static BigInteger digits(Matcher number, int radix) {
        return new BigInteger(number.group(1) + number.group(2) + number.group(3), radix);
    }

    private static int writtenExponent(Matcher number, BigInteger cap) {
        return new BigInteger(Objects.requireNonNullElse(number.group(4), "0"))
                .min(cap)
                .max(cap.negate())
                .intValue();
    }

    private static @Nullable LongDouble inRange(BigInteger digits, LongDouble rounded) {
        return rounded.isFinite() && rounded.significand.signum() == digits.signum() ? rounded : null;
    }

    /** Divides to more bits than are kept. A remainder sets the lowest of them, so that it is not taken for a tie. */
    private static LongDouble quotient(BigInteger dividend, BigInteger divisor) {
        int shift = Math.max(0, PRECISION + 3 + divisor.bitLength() - dividend.bitLength());
        BigInteger[] division = dividend.abs().shiftLeft(shift).divideAndRemainder(divisor);
        BigInteger magnitude = division[1].signum() == 0 ? division[0] : division[0].setBit(0);
        return round(dividend.signum() < 0 ? magnitude.negate() : magnitude, -shift);
    }

    private static LongDouble round(BigInteger exact, int exponent) {
        if (exact.signum() == 0) {
            return ZERO;
        }
        BigInteger magnitude = exact.abs();
        int excess = Math.max(magnitude.bitLength() - PRECISION, MIN_EXPONENT - exponent);
        if (excess <= 0) {
            return new LongDouble(exact, exponent);
        }
        BigInteger kept = magnitude.shiftRight(excess);
        boolean tie = magnitude.getLowestSetBit() == excess - 1;
        if (magnitude.testBit(excess - 1) && (!tie || kept.testBit(0))) {
            kept = kept.add(BigInteger.ONE);
        }
        return new LongDouble(exact.signum() < 0 ? kept.negate() : kept, exponent + excess);
    }
}
