package dev.pyrope.objects.internal.bits;

import dev.pyrope.Value;

/**
 * Walks over a range of bits, a word of 64 at a time. The range must end within the value, and may be empty. Only the
 * first and the last word need a mask, so the loops between them do nothing but load and test.
 */
public final class BitScans {
    private BitScans() {}

    public static long count(Value value, long from, long to) {
        if (from >= to) {
            return 0;
        }
        int first = wordOf(from);
        int last = wordOf(to - 1);
        long ones = Long.bitCount(word(value, first) & mask(first, from, to));
        for (int index = first + 1; index < last; index++) {
            ones += Long.bitCount(value.getLong(index * Long.BYTES));
        }
        return first == last ? ones : ones + Long.bitCount(word(value, last) & mask(last, from, to));
    }

    public static long indexOf(Value value, boolean bit, long from, long to) {
        if (from >= to) {
            return -1;
        }
        long unwanted = bit ? 0 : -1;
        int last = wordOf(to - 1);
        for (int index = wordOf(from); index <= last; index++) {
            long wanted = (word(value, index) ^ unwanted) & mask(index, from, to);
            if (wanted != 0) {
                return (long) index * Long.SIZE + Long.numberOfLeadingZeros(wanted);
            }
            while (index + 1 < last && value.getLong((index + 1) * Long.BYTES) == unwanted) {
                index++;
            }
        }
        return -1;
    }

    private static int wordOf(long bit) {
        return (int) (bit / Long.SIZE);
    }

    /** A word with its first bit highest, padded with zeros if the value ends inside it. */
    private static long word(Value value, int index) {
        int start = index * Long.BYTES;
        int length = value.length() - start;
        if (length >= Long.BYTES) {
            return Long.reverseBytes(value.getLong(start));
        }
        long word = 0;
        for (int at = 0; at < length; at++) {
            word |= Byte.toUnsignedLong(value.getByte(start + at)) << (Long.SIZE - Byte.SIZE * (at + 1));
        }
        return word;
    }

    /** The bits of a word that lie in the range. */
    private static long mask(int index, long from, long to) {
        long start = (long) index * Long.SIZE;
        return (-1L >>> Math.max(0, from - start)) & (-1L << Math.max(0, start + Long.SIZE - to));
    }
}
