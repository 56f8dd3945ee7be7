package dev.pyrope.objects.internal.table;

import dev.pyrope.ByteSink;
import dev.pyrope.ByteSource;
import dev.pyrope.Slice;
import java.util.Arrays;
import java.util.random.RandomGenerator;

/**
 * A handful of entries of any length, in the order in which they were added. Each has an array of its own, so a change
 * copies no other. This is the usual record with one long field, which is too short to repay hashing. A position is a rank.
 *
 * <p>Serialized: the number of entries, and for each its key's length as a number, then key and value as one slice.
 */
final class Listed implements Entries {
    static final int LIMIT = 32;
    private static final long OVERHEAD = 48L + Integer.BYTES * LIMIT;
    private static final int ENTRY_OVERHEAD = 46;

    private final Entry[] entries = new Entry[LIMIT];
    private int size;
    private long bytes;

    @Override
    public int size() {
        return size;
    }

    @Override
    public long find(Slice key) {
        int end = key.offset() + key.length();
        for (int rank = 0; rank < size; rank++) {
            Entry entry = entries[rank];
            if (entry.keyLength == key.length()
                    && Arrays.equals(entry.bytes, 0, entry.keyLength, key.array(), key.offset(), end)) {
                return rank;
            }
        }
        return NONE;
    }

    @Override
    public Slice key(long at, Slice into) {
        Entry entry = entries[(int) at];
        return into.wrap(entry.bytes, 0, entry.keyLength);
    }

    @Override
    public Slice value(long at, Slice into) {
        Entry entry = entries[(int) at];
        return into.wrap(entry.bytes, entry.keyLength, entry.bytes.length - entry.keyLength);
    }

    @Override
    public boolean accepts(Slice key, Slice value) {
        return size < LIMIT || find(key) != NONE;
    }

    @Override
    public boolean put(Slice key, Slice value) {
        byte[] joined = new byte[Math.addExact(key.length(), value.length())];
        System.arraycopy(key.array(), key.offset(), joined, 0, key.length());
        System.arraycopy(value.array(), value.offset(), joined, key.length(), value.length());
        Entry entry = new Entry(key.length(), joined);
        int rank = (int) find(key);
        if (rank == NONE) {
            entries[size++] = entry;
        } else {
            bytes -= entries[rank].heapSize();
            entries[rank] = entry;
        }
        bytes += entry.heapSize();
        return rank == NONE;
    }

    @Override
    public boolean remove(Slice key) {
        int rank = (int) find(key);
        if (rank != NONE) {
            bytes -= entries[rank].heapSize();
            size--;
            System.arraycopy(entries, rank + 1, entries, rank, size - rank);
            Arrays.fill(entries, size, size + 1, null);
        }
        return rank != NONE;
    }

    @Override
    public long first() {
        return size == 0 ? NONE : 0;
    }

    @Override
    public long next(long at) {
        return at + 1 < size ? at + 1 : NONE;
    }

    @Override
    public long random(RandomGenerator random) {
        return random.nextInt(size);
    }

    @Override
    public long heapSize() {
        return OVERHEAD + bytes;
    }

    @Override
    public void serialize(ByteSink target) {
        target.putNumber(size);
        for (int rank = 0; rank < size; rank++) {
            Entry entry = entries[rank];
            target.putNumber(entry.keyLength);
            target.putSlice(Slice.of(entry.bytes));
        }
    }

    static Listed deserialize(ByteSource source) {
        Listed listed = new Listed();
        for (long left = source.getNumber(); left > 0; left--) {
            Entry entry = new Entry((int) source.getNumber(), source.getSlice().array());
            listed.entries[listed.size++] = entry;
            listed.bytes += entry.heapSize();
        }
        return listed;
    }

    private static final class Entry {
        private final int keyLength;
        private final byte[] bytes;

        Entry(int keyLength, byte[] bytes) {
            this.keyLength = keyLength;
            this.bytes = bytes;
        }

        long heapSize() {
            return (long) ENTRY_OVERHEAD + bytes.length;
        }
    }
}
