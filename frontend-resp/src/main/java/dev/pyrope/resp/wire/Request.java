package dev.pyrope.resp.wire;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.pyrope.Slice;
import dev.pyrope.resp.text.Decimal;
import java.util.Arrays;
import java.util.Locale;

/**
 * A view of one request's arguments where they lie. Argument 0 is the command's name. Text has one character for each
 * byte, so whatever a client sent comes back unchanged in a {@link Reply}.
 */
public final class Request {
    private byte[] array = {};

    /** As in {@link Arguments}. */
    private int[] bounds = {};

    private int first;
    private int count;

    /** Points this view at {@code count} arguments of the list. */
    public Request aim(Arguments arguments, int first, int count) {
        return aim(arguments.bytes(), arguments.bounds(), first, count);
    }

    /** Points this view at a whole list. */
    public Request aim(Arguments arguments) {
        return aim(arguments, 0, arguments.size());
    }

    /** Points this view where another points now. */
    public Request aim(Request other) {
        return aim(other.array, other.bounds, other.first, other.count);
    }

    private Request aim(byte[] array, int[] bounds, int first, int count) {
        if (this.array != array || this.bounds != bounds) { // storing a reference costs a collector barrier
            this.array = array;
            this.bounds = bounds;
        }
        this.first = first;
        this.count = count;
        return this;
    }

    /** A view of the request that starts at this argument. */
    public Request from(int index) {
        return new Request().aim(array, bounds, first + index, count - index);
    }

    public int count() {
        return count;
    }

    /** The array that holds every argument. */
    public byte[] array() {
        return array;
    }

    public int offset(int index) {
        return bounds[2 * (first + index)];
    }

    public int length(int index) {
        return bounds[2 * (first + index) + 1];
    }

    /** The sum of the arguments' lengths. */
    public int totalLength() {
        int total = 0;
        for (int index = 0; index < count; index++) {
            total += length(index);
        }
        return total;
    }

    /** Points the slice at an argument, and returns it. */
    public Slice slice(int index, Slice slice) {
        return slice.wrap(array(), offset(index), length(index));
    }

    public byte[] bytes(int index) {
        return Arrays.copyOfRange(array(), offset(index), offset(index) + length(index));
    }

    public String text(int index) {
        return new String(array(), offset(index), length(index), ISO_8859_1);
    }

    /** The argument as an option or a name. */
    public String lowerCase(int index) {
        return text(index).toLowerCase(Locale.ROOT);
    }

    /** The argument as Redis quotes it in an error: up to its first zero byte, and at most this long. */
    public String excerpt(int index, int limit) {
        String text = new String(array(), offset(index), Math.min(length(index), limit), ISO_8859_1);
        int zero = text.indexOf(0);
        return zero < 0 ? text : text.substring(0, zero);
    }

    public String excerpt(int index) {
        return excerpt(index, Integer.MAX_VALUE);
    }

    /** Whether the argument is this lower-case word, in any case. */
    public boolean is(int index, String word) {
        if (length(index) != word.length()) {
            return false;
        }
        byte[] bytes = array();
        int offset = offset(index);
        for (int at = 0; at < word.length(); at++) {
            int letter = bytes[offset + at];
            if ((letter >= 'A' && letter <= 'Z' ? letter | 0x20 : letter) != word.charAt(at)) {
                return false;
            }
        }
        return true;
    }

    /** Whether two arguments have the same bytes. */
    public boolean same(int one, int other) {
        byte[] bytes = array();
        return Arrays.equals(
                bytes, offset(one), offset(one) + length(one), bytes, offset(other), offset(other) + length(other));
    }

    public boolean isInteger(int index) {
        return Decimal.isValid(array(), offset(index), length(index));
    }

    /** The argument as an integer, or else an {@link ErrorReply}. */
    public long integer(int index) {
        if (!isInteger(index)) {
            throw ErrorReply.notAnInteger();
        }
        return Decimal.parse(array(), offset(index), length(index));
    }

    /** The argument as an integer, or else an {@link ErrorReply} with this line. */
    public long integer(int index, String error) {
        if (!isInteger(index)) {
            throw new ErrorReply(error);
        }
        return integer(index);
    }

    /** The argument as an integer that is not negative, which is what Redis calls positive. */
    public long positive(int index) {
        return positive(index, "ERR value is out of range, must be positive");
    }

    /** Like {@link #positive(int)}, with this line for any fault. */
    public long positive(int index, String error) {
        return integerBetween(index, 0, Long.MAX_VALUE, error);
    }

    /** The argument as an integer from {@code min} to {@code max}, or else an {@link ErrorReply}. */
    public long integerBetween(int index, long min, long max) {
        long value = integer(index);
        if (value < min || value > max) {
            throw new ErrorReply("ERR value is out of range, value must between " + min + " and " + max);
        }
        return value;
    }

    /** Like {@link #integerBetween(int, long, long)}, with this line for any fault. */
    public long integerBetween(int index, long min, long max, String error) {
        long value = integer(index, error);
        if (value < min || value > max) {
            throw new ErrorReply(error);
        }
        return value;
    }

    /** The argument as a double, which may be infinite, or else an {@link ErrorReply}. */
    public double number(int index) {
        return number(index, ErrorReply.NOT_A_FLOAT);
    }

    /** The argument as a double, or else an {@link ErrorReply} with this line. */
    public double number(int index, String error) {
        double value = Doubles.parse(array(), offset(index), length(index));
        if (Double.isNaN(value)) {
            throw new ErrorReply(error);
        }
        return value;
    }

    /** A copy that outlives the input. */
    public Arguments copy() {
        byte[] bytes = new byte[totalLength()];
        Arguments copy = new Arguments(count);
        copy.reset(bytes);
        int at = 0;
        for (int index = 0; index < count; index++) {
            System.arraycopy(array(), offset(index), bytes, at, length(index));
            copy.add(at, length(index));
            at += length(index);
        }
        return copy;
    }
}
