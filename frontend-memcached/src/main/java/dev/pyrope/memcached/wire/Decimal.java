package dev.pyrope.memcached.wire;

/**
 * Decimal numbers. They are read as leniently as memcached reads them: white space and a sign may come first, and
 * anything may follow white space or NUL at the end.
 */
public final class Decimal {
    /** Of an unsigned 64-bit number. */
    public static final int MAX_DIGITS = 20;

    private static final long LARGEST_TENTH = Long.divideUnsigned(-1L, 10);

    private long value;
    private boolean isNegated;

    /** The number that was last read. */
    public long value() {
        return value;
    }

    public boolean readUnsigned(byte[] bytes, int from, int to) {
        return read(bytes, from, to) && !(isNegated && value < 0);
    }

    public boolean readSigned(byte[] bytes, int from, int to) {
        return read(bytes, from, to) && (isNegated ? value <= 0 : value >= 0);
    }

    /** Reads the length of a data block, of which only the low 32 bits count, or returns -1. */
    public int readDataLength(byte[] bytes, int from, int to) {
        int length = readSigned(bytes, from, to) ? (int) value : -1;
        return length < 0 || length > Integer.MAX_VALUE - 2 ? -1 : length;
    }

    /** Writes an unsigned number, and returns the index after it. */
    public static int write(byte[] target, int at, long number) {
        if (number >= 0 && number < 10) {
            target[at] = (byte) ('0' + number);
            return at + 1;
        }
        if (number >= 0 && number < 100) {
            int small = (int) number;
            target[at] = (byte) ('0' + small / 10);
            target[at + 1] = (byte) ('0' + small % 10);
            return at + 2;
        }
        return writeLong(target, at, number);
    }

    private static int writeLong(byte[] target, int at, long number) {
        long tens = (number >>> 1) / 5;
        int last = at;
        for (long rest = tens; rest > 0; rest /= 10) {
            last++;
        }
        target[last] = (byte) ('0' + (number - tens * 10));
        for (int index = last - 1; index >= at; index--) {
            target[index] = (byte) ('0' + tens % 10);
            tens /= 10;
        }
        return last + 1;
    }

    private boolean read(byte[] bytes, int from, int to) {
        int at = from;
        while (at < to && isSpace(bytes[at])) {
            at++;
        }
        isNegated = at < to && bytes[at] == '-';
        if (isNegated || (at < to && bytes[at] == '+')) {
            at++;
        }
        int firstDigit = at;
        long magnitude = 0;
        for (; at < to && bytes[at] >= '0' && bytes[at] <= '9'; at++) {
            int digit = bytes[at] - '0';
            if (magnitude < 0 || magnitude > LARGEST_TENTH || (magnitude == LARGEST_TENTH && digit > 5)) {
                return false;
            }
            magnitude = magnitude * 10 + digit;
        }
        value = isNegated ? -magnitude : magnitude;
        return at > firstDigit && (at == to || bytes[at] == 0 || isSpace(bytes[at]));
    }

    private static boolean isSpace(byte character) {
        return character == ' ' || (character >= '\t' && character <= '\r');
    }
}
