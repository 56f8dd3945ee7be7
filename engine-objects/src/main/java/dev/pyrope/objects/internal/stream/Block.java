package dev.pyrope.objects.internal.stream;

import dev.pyrope.ByteSink;
import dev.pyrope.ByteSource;
import dev.pyrope.Slice;
import dev.pyrope.objects.StreamId;
import java.util.Arrays;
import java.util.List;

/**
 * Consecutive entries of a stream, at least one, in one array. Those with the same field names as the block's first
 * hold only their values. Numbers and strings are as {@link Packing} writes them.
 *
 * <pre>
 * block  base ID | newest ID | entries | entries ever appended | weight | names, as a string | entries, as a string
 * names  field...
 * entry  millis - base's millis | sequence | 2 * length of the rest, + 1 with own names | value... or (field value)...
 * </pre>
 */
final class Block {
    /** Whatever the caller's limits, this bounds the time to find or remove an entry. In bytes. */
    private static final int MAX_LENGTH = 256 << 10;

    private static final int OVERHEAD = 56 + Footprint.NODE + 2 * Footprint.ID + 2 * Footprint.ARRAY;

    /** The ID of the first entry that was appended, which may be gone. */
    final StreamId base;

    final byte[] names;

    /** The ID of the last entry that was appended, which may be gone. */
    private StreamId newest;

    private byte[] data;
    private int start;
    private int end;
    private int size;
    private int appended;

    /** See {@link Weight}. Removing an entry doesn't lessen it. */
    private long weight;

    Block(StreamId id, List<Slice> entry) {
        base = id;
        newest = id;
        names = new byte[lengthOf(entry, 0, 2)];
        put(names, 0, entry, 0, 2);
        data = new byte[0];
        weight = Weight.ofNames(entry);
        append(id, entry);
    }

    Block(ByteSource source) {
        base = Packing.getId(source);
        newest = Packing.getId(source);
        size = (int) source.getNumber();
        appended = (int) source.getNumber();
        weight = source.getNumber();
        names = Packing.getBytes(source);
        data = Packing.getBytes(source);
        end = data.length;
    }

    void serialize(ByteSink sink) {
        Packing.putId(sink, base);
        Packing.putId(sink, newest);
        sink.putNumber(size);
        sink.putNumber(appended);
        sink.putNumber(weight);
        Packing.putBytes(sink, names);
        sink.putNumber(end - start);
        sink.putBytes(data, start, end - start);
    }

    int size() {
        return size;
    }

    StreamId newest() {
        return newest;
    }

    StreamId firstId() {
        Cursor cursor = cursor();
        cursor.next();
        return cursor.id();
    }

    StreamId lastId() {
        Cursor cursor = cursor();
        cursor.seek(StreamId.MAX);
        return cursor.id();
    }

    long footprint() {
        return (long) OVERHEAD + names.length + data.length;
    }

    /** Stands before the first entry. */
    Cursor cursor() {
        return new Cursor(this, data, start, end);
    }

    /** Whether an entry with this many bytes of fields and values belongs in another block. A limit of 0 is none. */
    boolean isFull(long length, long maxEntries, long maxBytes) {
        return (maxEntries > 0 && appended >= maxEntries)
                || (maxBytes > 0 && weight + Weight.of(size) + Weight.of(appended - size) + length >= maxBytes)
                || end - start > Math.max(MAX_LENGTH, names.length) // long names aren't repeated for few entries
                || appended == Integer.MAX_VALUE;
    }

    void append(StreamId id, List<Slice> entry) {
        boolean shares = hasNamesOf(entry);
        int first = shares ? 1 : 0;
        int step = shares ? 2 : 1;
        int length = lengthOf(entry, first, step);
        long millis = id.millis() - base.millis();
        long tag = 2L * length + (shares ? 0 : 1);
        int needed = Packing.sizeOf(millis) + Packing.sizeOf(id.sequence()) + Packing.sizeOf(tag) + length;
        if (needed > data.length - end) {
            resize(Math.addExact(end - start, Math.max(needed, Math.min(end - start, MAX_LENGTH))));
        }
        int at = Packing.put(data, end, millis);
        at = Packing.put(data, at, id.sequence());
        at = Packing.put(data, at, tag);
        end = put(data, at, entry, first, step);
        weight += Weight.ofEntry(base, id, entry, shares);
        newest = id;
        size++;
        appended++;
    }

    /** Gives up the room for more entries. */
    void seal() {
        if (data.length > end - start) {
            resize(end - start);
        }
    }

    /** Removes fewer entries than there are. */
    void removeFirst(int count) {
        Cursor cursor = cursor();
        for (int left = count; left > 0; left--) {
            cursor.next();
        }
        cut(start, cursor.end(), count);
    }

    /** Removes the entry that the cursor is at, which is not the only one. */
    void remove(Cursor cursor) {
        cut(cursor.start(), cursor.end(), 1);
    }

    private void cut(int from, int to, int entries) {
        int gap = to - from;
        int left = end - start - gap;
        if (left < data.length / 3) {
            byte[] smaller = new byte[left];
            System.arraycopy(data, start, smaller, 0, from - start);
            System.arraycopy(data, to, smaller, from - start, end - to);
            data = smaller;
            start = 0;
            end = left;
        } else {
            System.arraycopy(data, start, data, start + gap, from - start);
            start += gap;
        }
        size -= entries;
    }

    private void resize(int capacity) {
        byte[] resized = new byte[capacity];
        System.arraycopy(data, start, resized, 0, end - start);
        data = resized;
        end -= start;
        start = 0;
    }

    private boolean hasNamesOf(List<Slice> entry) {
        int at = 0;
        for (int index = 0; index < entry.size(); index += 2) {
            Slice name = entry.get(index);
            int length = name.length();
            if (at == names.length || Packing.number(names, at) != length) {
                return false;
            }
            at += Packing.sizeOf(name);
            if (!Arrays.equals(names, at - length, at, name.array(), name.offset(), name.offset() + length)) {
                return false;
            }
        }
        return at == names.length;
    }

    private static int lengthOf(List<Slice> strings, int first, int step) {
        int length = 0;
        for (int index = first; index < strings.size(); index += step) {
            length = Math.addExact(length, Packing.sizeOf(strings.get(index)));
        }
        return length;
    }

    private static int put(byte[] array, int start, List<Slice> strings, int first, int step) {
        int at = start;
        for (int index = first; index < strings.size(); index += step) {
            at = Packing.put(array, at, strings.get(index));
        }
        return at;
    }
}
