package dev.pyrope.objects.internal.list;

import java.util.Arrays;
import java.util.List;

/**
 * A list's chunks in order, none of them empty. Each knows the position of its first element, so an index is found by
 * bisection. Positions count from nowhere in particular and may wrap around: only their differences matter, and so a
 * change renumbers the chunks on its shorter side alone.
 */
final class ChunkDeque {
    private static final Chunk[] NONE = {};

    /** This object, and its array's header and padding. */
    private static final int OVERHEAD = 40 + 16 + 4;

    private Chunk[] slots = NONE;
    private int head;
    private int count;
    private int elements;
    private long chunkBytes;

    int count() {
        return count;
    }

    int elements() {
        return elements;
    }

    long footprint() {
        return OVERHEAD + (long) Integer.BYTES * slots.length + chunkBytes;
    }

    Chunk get(int number) {
        return slots[head + number];
    }

    /** The index in the list of a chunk's first element. */
    int firstIndexOf(int number) {
        return get(number).position - get(0).position;
    }

    /** The number of the chunk that holds an index. The list's size belongs to the last chunk. */
    int numberOf(int index) {
        if (index < get(0).count()) {
            return 0;
        }
        int high = count - 1;
        int low = index >= firstIndexOf(high) ? high : 0;
        while (low < high) {
            int middle = (low + high + 1) >>> 1;
            if (firstIndexOf(middle) <= index) {
                low = middle;
            } else {
                high = middle - 1;
            }
        }
        return low;
    }

    /** Accounts for a change in place, at the very front or back of the list. */
    void endChanged(boolean inFront, int addedElements, long addedBytes) {
        if (inFront) {
            get(0).position -= addedElements;
        }
        elements += addedElements;
        chunkBytes += addedBytes;
    }

    /** Puts chunks in the place of a range of them. They may include some of that range. */
    void replace(int from, int to, List<Chunk> fresh) {
        int addedElements = 0;
        long addedBytes = 0;
        for (int number = from; number < to; number++) {
            addedElements -= get(number).count();
            addedBytes -= get(number).footprint();
        }
        for (int number = 0; number < fresh.size(); number++) {
            addedElements += fresh.get(number).count();
            addedBytes += fresh.get(number).footprint();
        }
        boolean frontGivesWay = from < count - to;
        int position = count == 0 ? 0 : from < count ? get(from).position : get(0).position + elements;

        resizeGap(from, to, fresh.size(), frontGivesWay);
        if (frontGivesWay) {
            position -= addedElements;
            shift(0, from, -addedElements);
        } else {
            shift(from + fresh.size(), count, addedElements);
        }
        for (int number = 0; number < fresh.size(); number++) {
            Chunk chunk = fresh.get(number);
            slots[head + from + number] = chunk;
            chunk.position = position;
            position += chunk.count();
        }
        elements += addedElements;
        chunkBytes += addedBytes;
    }

    private void shift(int from, int to, int distance) {
        for (int number = from; distance != 0 && number < to; number++) {
            get(number).position += distance;
        }
    }

    private void resizeGap(int from, int to, int gap, boolean frontGivesWay) {
        int newCount = count - (to - from) + gap;
        int newHead = frontGivesWay ? head + count - newCount : head;
        if (newHead < 0 || newHead + newCount > slots.length || newCount < slots.length / 4) {
            int room = newCount / 2;
            Chunk[] resized = new Chunk[room + newCount + room];
            System.arraycopy(slots, head, resized, room, from);
            System.arraycopy(slots, head + to, resized, room + from + gap, count - to);
            slots = resized;
            newHead = room;
        } else if (newHead != head) {
            System.arraycopy(slots, head, slots, newHead, from);
            Arrays.fill(slots, head, Math.max(head, newHead), null);
        } else if (newCount != count) {
            System.arraycopy(slots, head + to, slots, head + from + gap, count - to);
            Arrays.fill(slots, head + Math.min(count, newCount), head + count, null);
        }
        head = newHead;
        count = newCount;
    }
}
