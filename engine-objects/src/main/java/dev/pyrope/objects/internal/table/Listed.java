package dev.pyrope.objects.internal.table;

import dev.pyrope.ByteSink;
import dev.pyrope.ByteSource;
import dev.pyrope.Slice;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;

/**
 * A handful of entries of any length, in the order in which they were added. Each has an array of its own, so a change
 * copies no other. This is the usual record with one long field, which is too short to repay hashing. A position is a rank.
 *
 * <p>Serialized: the number of entries, and for each its key's length as a number, then key and value as one slice.
 */
final class Listed implements Entries {
    static final int LIMIT = 32;
    private static final long OVERHEAD = 88L + Integer.BYTES * LIMIT;
    private static final int ENTRY_OVERHEAD = 52;

    private final List<Entry> entries = new ArrayList<>();
    private long bytes;

    @Override
    public int size() {
        return entries.size();
    }

    @Override
    public long find(Slice key) {
        int end = key.offset() + key.length();
        for (int rank = 0; rank < entries.size(); rank++) {
            Entry entry = entries.get(rank);
            if (entry.keyLength == key.length()
                    && Arrays.equals(entry.bytes, 0, entry.keyLength, key.array(), key.offset(), end)) {
                return rank;
            }
        }
        return NONE;
    }

    @Override
    public Slice key(long at, Slice into) {
        Entry entry = entries.get((int) at);
        return into.wrap(entry.bytes, 0, entry.keyLength);
    }

    @Override
    public Slice value(long at, Slice into) {
        Entry entry = entries.get((int) at);
        return into.wrap(entry.bytes, entry.keyLength, entry.bytes.length - entry.keyLength);
    }

    @Override
    public boolean accepts(Slice key, Slice value) {
        return entries.size() < LIMIT || find(key) != NONE;
    }

    @Override
    public boolean put(Slice key, Slice value) {
        byte[] joined = new byte[Math.addExact(key.length(), value.length())];
        System.arraycopy(key.array(), key.offset(), joined, 0, key.length());
        System.arraycopy(value.array(), value.offset(), joined, key.length(), value.length());
        Entry entry = new Entry(key.length(), joined);
        int rank = (int) find(key);
        if (rank == NONE) {
            entries.add(entry);
        } else {
            bytes -= entries.set(rank, entry).heapSize();
        }
        bytes += entry.heapSize();
        return rank == NONE;
    }

    @Override
    public boolean remove(Slice key) {
        int rank = (int) find(key);
        if (rank != NONE) {
            bytes -= entries.remove(rank).heapSize();
        }
        return rank != NONE;
    }

    @Override
    public long first() {
        return entries.isEmpty() ? NONE : 0;
    }

    @Override
    public long next(long at) {
        return at + 1 < entries.size() ? at + 1 : NONE;
    }

    @Override
    public long random(RandomGenerator random) {
        return random.nextInt(entries.size());
    }

    @Override
    public long heapSize() {
        return OVERHEAD + bytes;
    }

    @Override
    public void serialize(ByteSink target) {
        target.putNumber(entries.size());
        for (Entry entry : entries) {
            target.putNumber(entry.keyLength);
            target.putSlice(Slice.of(entry.bytes));
        }
    }

    static Listed deserialize(ByteSource source) {
        Listed listed = new Listed();
        for (long left = source.getNumber(); left > 0; left--) {
            Entry entry = new Entry((int) source.getNumber(), source.getSlice().array());
            listed.entries.add(entry);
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
