package dev.pyrope.objects.internal.table;

import dev.pyrope.ByteSink;
import dev.pyrope.ByteSource;
import dev.pyrope.Slice;
import java.util.Arrays;
import java.util.random.RandomGenerator;

/**
 * A few keys that are integers and have no values, in ascending order. Each takes as many little-endian bytes as the
 * widest has needed. A position is a rank.
 *
 * <p>Serialized: that width as a byte, the number of bytes, and the bytes.
 */
final class Integers implements Entries {
    private static final int LIMIT = 512;
    private static final int MOST_DIGITS = 19;
    private static final long OVERHEAD = 48;

    private byte[] bytes;
    private int width;

    Integers() {
        this(1, new byte[0]);
    }

    private Integers(int width, byte[] bytes) {
        this.width = width;
        this.bytes = bytes;
    }

    @Override
    public int size() {
        return bytes.length / width;
    }

    @Override
    public long find(Slice key) {
        return isInteger(key) ? Math.max(NONE, search(parse(key))) : NONE;
    }

    @Override
    public Slice key(long at, Slice into) {
        long number = get((int) at);
        byte[] text = new byte[1 + MOST_DIGITS];
        int start = text.length;
        long rest = number;
        do {
            text[--start] = (byte) ('0' + Math.abs(rest % 10));
            rest /= 10;
        } while (rest != 0);
        if (number < 0) {
            text[--start] = '-';
        }
        return into.wrap(text, start, text.length - start);
    }

    @Override
    public Slice value(long at, Slice into) {
        return into.wrap(bytes, 0, 0);
    }

    @Override
    public boolean accepts(Slice key, Slice value) {
        return value.length() == 0 && isInteger(key) && (size() < LIMIT || find(key) != NONE);
    }

    @Override
    public boolean put(Slice key, Slice value) {
        long number = parse(key);
        int rank = ~search(number);
        if (rank < 0) {
            return false;
        }
        widen((Long.SIZE - Long.numberOfLeadingZeros(number < 0 ? ~number : number)) / Byte.SIZE + 1);
        byte[] grown = Arrays.copyOf(bytes, bytes.length + width);
        System.arraycopy(bytes, rank * width, grown, (rank + 1) * width, bytes.length - rank * width);
        set(grown, width, rank, number);
        bytes = grown;
        return true;
    }

    @Override
    public boolean remove(Slice key) {
        int rank = (int) find(key);
        if (rank != NONE) {
            byte[] shrunk = Arrays.copyOf(bytes, bytes.length - width);
            System.arraycopy(bytes, (rank + 1) * width, shrunk, rank * width, shrunk.length - rank * width);
            bytes = shrunk;
        }
        return rank != NONE;
    }

    @Override
    public long first() {
        return bytes.length == 0 ? NONE : 0;
    }

    @Override
    public long next(long at) {
        return (at + 1) * width < bytes.length ? at + 1 : NONE;
    }

    @Override
    public long random(RandomGenerator random) {
        return random.nextInt(size());
    }

    @Override
    public long heapSize() {
        return OVERHEAD + bytes.length;
    }

    @Override
    public void serialize(ByteSink target) {
        target.putByte(width);
        target.putSlice(Slice.of(bytes));
    }

    static Integers deserialize(ByteSource source) {
        int width = source.getByte();
        return new Integers(width, source.getSlice().array());
    }

    /** Whether the text is the one spelling of a long, so that {@link #key} gives it back unchanged. */
    private static boolean isInteger(Slice text) {
        byte[] array = text.array();
        int end = text.offset() + text.length();
        boolean negative = text.length() > 0 && array[text.offset()] == '-';
        int first = text.offset() + (negative ? 1 : 0);
        if (first == end || end - first > MOST_DIGITS || (array[first] == '0' && text.length() > 1)) {
            return false;
        }
        for (int at = first; at < end; at++) {
            if (array[at] < '0' || array[at] > '9') {
                return false;
            }
        }
        return (parse(text) < 0) == negative; // with so few digits, an overflow changes the sign
    }

    private static long parse(Slice text) {
        byte[] array = text.array();
        boolean negative = array[text.offset()] == '-';
        long number = 0;
        for (int at = negative ? 1 : 0; at < text.length(); at++) {
            number = number * 10 + (array[text.offset() + at] - '0');
        }
        return negative ? -number : number;
    }

    /** The number's rank, or the complement of the one that it would take. */
    private int search(long number) {
        int low = 0;
        int high = size();
        while (low < high) {
            int middle = (low + high) >>> 1;
            long present = get(middle);
            if (present == number) {
                return middle;
            } else if (present < number) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return ~low;
    }

    private void widen(int needed) {
        if (needed > width) {
            byte[] wider = new byte[size() * needed];
            for (int rank = size() - 1; rank >= 0; rank--) {
                set(wider, needed, rank, get(rank));
            }
            bytes = wider;
            width = needed;
        }
    }

    private long get(int rank) {
        int start = rank * width;
        long number = bytes[start + width - 1];
        for (int at = start + width - 2; at >= start; at--) {
            number = (number << Byte.SIZE) | (bytes[at] & 0xff);
        }
        return number;
    }

    private static void set(byte[] target, int width, int rank, long number) {
        for (int at = 0; at < width; at++) {
            target[rank * width + at] = (byte) (number >> (at * Byte.SIZE));
        }
    }
}
