package dev.pyrope.objects.internal.stream;

import dev.pyrope.ByteSink;
import dev.pyrope.ByteSource;
import dev.pyrope.Slice;
import dev.pyrope.objects.StreamId;

/** Numbers and strings in an array, as {@link ByteSink} writes them, and IDs in a sink. */
final class Packing {
    private Packing() {}

    static int sizeOf(long number) {
        return (70 - Long.numberOfLeadingZeros(number | 1)) / 7;
    }

    static int sizeOf(Slice string) {
        return sizeOf(string.length()) + string.length();
    }

    /** Returns the index after the number. */
    static int put(byte[] array, int index, long number) {
        int at = index;
        long rest = number;
        for (; (rest >>> 7) != 0; rest >>>= 7) {
            array[at++] = (byte) (rest | 0x80);
        }
        array[at] = (byte) rest;
        return at + 1;
    }

    /** Returns the index after the string. */
    static int put(byte[] array, int index, Slice string) {
        int at = put(array, index, string.length());
        System.arraycopy(string.array(), string.offset(), array, at, string.length());
        return at + string.length();
    }

    static long number(byte[] array, int index) {
        long number = 0;
        for (int at = index, shift = 0; ; at++, shift += 7) {
            number |= (long) (array[at] & 0x7f) << shift;
            if (array[at] >= 0) {
                return number;
            }
        }
    }

    /** Points the slice at the string, and returns the index after it. */
    static int string(byte[] array, int index, Slice string) {
        int length = (int) number(array, index);
        int at = index + sizeOf(length);
        string.wrap(array, at, length);
        return at + length;
    }

    static void putId(ByteSink sink, StreamId id) {
        sink.putNumber(id.millis());
        sink.putNumber(id.sequence());
    }

    static StreamId getId(ByteSource source) {
        return new StreamId(source.getNumber(), source.getNumber());
    }

    static void putBytes(ByteSink sink, byte[] bytes) {
        sink.putSlice(Slice.of(bytes));
    }

    static byte[] getBytes(ByteSource source) {
        return source.getSlice().array();
    }
}
