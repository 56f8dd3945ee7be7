package dev.pyrope.resp.text;

/** 64-bit integers as text, in the one spelling that Redis accepts: no plus sign, no leading zero, no blank. */
public final class Decimal {
    /** The length of the longest integer, with its sign. */
    public static final int MAX_LENGTH = 20;

    private Decimal() {}

    /** Whether the range is an integer that fits in a long. */
    public static boolean isValid(byte[] bytes, int offset, int length) {
        if (length == 0 || length > MAX_LENGTH) {
            return false;
        }
        boolean negative = bytes[offset] == '-';
        int first = negative ? offset + 1 : offset;
        int digits = offset + length - first;
        if (digits == 0 || digits >= MAX_LENGTH || (bytes[first] == '0' && length > 1)) {
            return false;
        }
        for (int at = first; at < first + digits; at++) {
            if (bytes[at] < '0' || bytes[at] > '9') {
                return false;
            }
        }
        // Nineteen digits stay below 2^64, so a number that is out of range wraps to the other sign.
        return (parse(bytes, offset, length) < 0) == negative;
    }

    /** The value of a range that {@linkplain #isValid is valid}. */
    public static long parse(byte[] bytes, int offset, int length) {
        boolean negative = bytes[offset] == '-';
        long value = 0;
        for (int at = negative ? offset + 1 : offset; at < offset + length; at++) {
            value = value * 10 + (bytes[at] - '0');
        }
        return negative ? -value : value;
    }

    /** Writes the value, for which there must be room, and returns the index after it. */
    public static int write(long value, byte[] target, int offset) {
        int first = offset;
        if (value < 0) {
            target[first++] = '-';
        }
        long rest = value < 0 ? value : -value; // every long has a negative counterpart
        int end = first + 1;
        for (long higher = rest / 10; higher != 0; higher /= 10) {
            end++;
        }
        for (int at = end - 1; at >= first; at--, rest /= 10) {
            target[at] = (byte) ('0' - rest % 10);
        }
        return end;
    }
}
