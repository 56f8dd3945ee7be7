package dev.pyrope.objects.internal.stream;

import dev.pyrope.objects.StreamId;

/** Walks the entries of one {@link Block}, which must not change meanwhile. */
final class Cursor {
    private final Block block;
    private final byte[] data;
    private final int limit;
    private int start;
    private int body;
    private int end;
    private boolean ownNames;
    private long millis;
    private long sequence;

    Cursor(Block block, byte[] data, int first, int limit) {
        this.block = block;
        this.data = data;
        this.limit = limit;
        end = first;
    }

    /** Steps to the next entry, or stays and returns false if there is none. */
    boolean next() {
        if (end == limit) {
            return false;
        }
        moveTo(end);
        return true;
    }

    /** Steps on to the first entry that is not before the ID, or else to the last and returns false. */
    boolean seek(StreamId id) {
        while (next()) {
            if (compareTo(id) >= 0) {
                return true;
            }
        }
        return false;
    }

    /** Goes to the entry with this {@link #start}. */
    void moveTo(int index) {
        start = index;
        long elapsed = Packing.number(data, index);
        int at = index + Packing.sizeOf(elapsed);
        millis = block.base.millis() + elapsed;
        sequence = Packing.number(data, at);
        at += Packing.sizeOf(sequence);
        long tag = Packing.number(data, at);
        ownNames = (tag & 1) != 0;
        body = at + Packing.sizeOf(tag);
        end = body + (int) (tag >>> 1);
    }

    int start() {
        return start;
    }

    int end() {
        return end;
    }

    StreamId id() {
        return new StreamId(millis, sequence);
    }

    int compareTo(StreamId id) {
        return millis == id.millis()
                ? Long.compareUnsigned(sequence, id.sequence())
                : Long.compareUnsigned(millis, id.millis());
    }

    /** Fills the list with the entry's fields and values, and returns it. */
    Fields read(Fields fields) {
        fields.reset();
        int name = 0;
        int at = body;
        while (at < end) {
            if (!ownNames) {
                name = Packing.string(block.names, name, fields.extend());
            }
            at = Packing.string(data, at, fields.extend());
        }
        return fields;
    }
}
