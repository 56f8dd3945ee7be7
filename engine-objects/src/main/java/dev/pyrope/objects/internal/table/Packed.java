package dev.pyrope.objects.internal.table;

import dev.pyrope.ByteSink;
import dev.pyrope.ByteSource;
import dev.pyrope.Slice;
import java.util.Arrays;
import java.util.random.RandomGenerator;

/**
 * A few short entries in one array, in the order in which they were added. A position is where an entry starts:
 *
 * <pre>
 * key's length (1) | value's length (1) | key | value
 * </pre>
 *
 * <p>Serialized: the number of entries, the number of their bytes, and those bytes.
 */
final class Packed implements Entries {
    static final int LONGEST = 64;
    private static final int HEADER = 2;
    private static final long OVERHEAD = 56;

    private final int limit;
    private byte[] bytes;
    private int used;
    private int size;

    /** @param limit the most entries that it accepts */
    Packed(int limit) {
        this(limit, 0, new byte[0]);
    }

    private Packed(int limit, int size, byte[] bytes) {
        this.limit = limit;
        this.size = size;
        this.bytes = bytes;
        used = bytes.length;
    }

    @Override
    public int size() {
        return size;
    }

    @Override
    public long find(Slice key) {
        byte[] wanted = key.array();
        int length = key.length();
        int end = key.offset() + length;
        for (int at = 0; at < used; at += length(at)) {
            int from = at + HEADER;
            // Keys tend to share their start, so the last byte tells most of them apart.
            if (bytes[at] == length
                    && (length == 0 || bytes[from + length - 1] == wanted[end - 1])
                    && Arrays.equals(bytes, from, from + length, wanted, key.offset(), end)) {
                return at;
            }
        }
        return NONE;
    }

    @Override
    public Slice key(long at, Slice into) {
        return into.wrap(bytes, (int) at + HEADER, bytes[(int) at]);
    }

    @Override
    public Slice value(long at, Slice into) {
        return into.wrap(bytes, (int) at + HEADER + bytes[(int) at], bytes[(int) at + 1]);
    }

    @Override
    public boolean accepts(Slice key, Slice value) {
        return key.length() <= LONGEST && value.length() <= LONGEST && (size < limit || find(key) != NONE);
    }

    @Override
    public boolean put(Slice key, Slice value) {
        long found = find(key);
        int at = found == NONE ? used : (int) found;
        resize(at, found == NONE ? 0 : length(at), HEADER + key.length() + value.length());
        bytes[at] = (byte) key.length();
        bytes[at + 1] = (byte) value.length();
        System.arraycopy(key.array(), key.offset(), bytes, at + HEADER, key.length());
        System.arraycopy(value.array(), value.offset(), bytes, at + HEADER + key.length(), value.length());
        size += found == NONE ? 1 : 0;
        return found == NONE;
    }

    @Override
    public boolean remove(Slice key) {
        long found = find(key);
        if (found != NONE) {
            resize((int) found, length((int) found), 0);
            size--;
        }
        return found != NONE;
    }

    @Override
    public long first() {
        return used == 0 ? NONE : 0;
    }

    @Override
    public long next(long at) {
        long next = at + length((int) at);
        return next == used ? NONE : next;
    }

    @Override
    public long random(RandomGenerator random) {
        int at = 0;
        for (int steps = random.nextInt(size); steps > 0; steps--) {
            at += length(at);
        }
        return at;
    }

    @Override
    public long heapSize() {
        return OVERHEAD + bytes.length;
    }

    @Override
    public void serialize(ByteSink target) {
        target.putNumber(size);
        target.putNumber(used);
        target.putBytes(bytes, 0, used);
    }

    static Packed deserialize(int limit, ByteSource source) {
        int size = (int) source.getNumber();
        return new Packed(limit, size, source.getSlice().array());
    }

    private int length(int at) {
        return HEADER + bytes[at] + bytes[at + 1];
    }

    private void resize(int at, int oldLength, int newLength) {
        int needed = used - oldLength + newLength;
        byte[] old = bytes;
        if (!Capacity.suits(old.length, needed)) {
            bytes = Arrays.copyOf(old, Capacity.of(needed));
        }
        System.arraycopy(old, at + oldLength, bytes, at + newLength, used - at - oldLength);
        used = needed;
    }
}
