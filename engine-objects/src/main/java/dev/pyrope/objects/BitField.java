package dev.pyrope.objects;

import dev.pyrope.MutableValue;
import dev.pyrope.Value;
import java.util.Objects;
import java.util.OptionalLong;

/**
 * An integer that lies anywhere in a {@linkplain Bitmaps bitmap}, with its most significant bit first.
 *
 * @param signed whether it is in two's complement
 * @param width from 1 to 64 bits, or to 63 if it is unsigned
 * @param offset the index of its first bit
 */
public record BitField(boolean signed, int width, long offset) {
    /** What becomes of a sum that the field can't hold. */
    public enum Overflow {
        /** Its low bits are kept. */
        WRAP,
        /** It becomes the least or the greatest number that fits. */
        SATURATE,
        /** There is no result. */
        FAIL
    }

    /** Checks the width, and that the field starts within {@link Value#MAX_LENGTH} bytes. */
    public BitField {
        if (width < 1 || width > (signed ? Long.SIZE : Long.SIZE - 1)) {
            throw new IllegalArgumentException("A field has 1 to 64 bits, or to 63 if it is unsigned, not " + width);
        }
        if (offset < 0 || offset >= (long) Value.MAX_LENGTH * Byte.SIZE) {
            throw new IllegalArgumentException("No value has a bit at offset " + offset);
        }
    }

    /** The length of the shortest value that holds the whole field. */
    public int bytesNeeded() {
        return (int) ((offset + width + Byte.SIZE - 1) / Byte.SIZE);
    }

    /** The greatest number that fits. */
    public long max() {
        return (1L << (signed ? width - 1 : width)) - 1;
    }

    /** The least number that fits. */
    public long min() {
        return signed ? ~max() : 0;
    }

    /** Reads the field. Bits beyond the value's end are zero. */
    public long get(Value value) {
        int length = value.length();
        long number = 0;
        for (long at = offset, end = offset + width; at < end; ) {
            int index = (int) (at / Byte.SIZE);
            int left = Byte.SIZE - (int) (at % Byte.SIZE);
            int taken = (int) Math.min(left, end - at);
            int bits = index < length ? value.getByte(index) : 0;
            number = (number << taken) | ((bits >> (left - taken)) & ((1 << taken) - 1));
            at += taken;
        }
        return wrap(number);
    }

    /**
     * Writes the number's low bits, and touches only the bytes that change.
     *
     * @throws IndexOutOfBoundsException if the value is shorter than {@link #bytesNeeded}; nothing is then written
     */
    public void set(MutableValue value, long number) {
        Objects.checkIndex(bytesNeeded() - 1, value.length());
        for (long at = offset, end = offset + width; at < end; ) {
            int index = (int) (at / Byte.SIZE);
            int left = Byte.SIZE - (int) (at % Byte.SIZE);
            int taken = (int) Math.min(left, end - at);
            at += taken;
            int mask = ((1 << taken) - 1) << (left - taken);
            int bits = (int) (number >> (end - at)) << (left - taken);
            byte old = value.getByte(index);
            byte updated = (byte) ((old & ~mask) | (bits & mask));
            if (updated != old) {
                value.putByte(index, updated);
            }
        }
    }

    /** The sum of two numbers as this field would hold it. Empty only for {@link Overflow#FAIL}. */
    public OptionalLong sum(long number, long increment, Overflow overflow) {
        long sum = number + increment;
        boolean exceedsLong = ((number ^ sum) & (increment ^ sum)) < 0;
        if (!exceedsLong && sum >= min() && sum <= max()) {
            return OptionalLong.of(sum);
        }
        return switch (overflow) {
            case WRAP -> OptionalLong.of(wrap(sum));
            case SATURATE -> OptionalLong.of((exceedsLong ? increment > 0 : sum > max()) ? max() : min());
            case FAIL -> OptionalLong.empty();
        };
    }

    private long wrap(long number) {
        int unused = Long.SIZE - width;
        return signed ? (number << unused) >> unused : (number << unused) >>> unused;
    }
}
