package dev.pyrope.objects.internal.list;

import dev.pyrope.ByteSink;
import dev.pyrope.ByteSource;
import dev.pyrope.Slice;

/**
 * Neighbouring elements in one array, with room before and after them. An entry can be crossed in either direction:
 *
 * <pre>
 * | length | the element's bytes | length, its bytes in reverse order |
 * </pre>
 *
 * <p>A length is written as by {@link ByteSink#putNumber}. An <i>offset</i> is a place in the array between two entries.
 */
final class Chunk {
    /** The most bytes of entries that a chunk holds, unless it holds only one. */
    static final int CAPACITY = 4096;

    /** This object, and its array's header and padding. */
    private static final int OVERHEAD = 32 + 16 + 7;

    /** See {@link ChunkDeque}, which alone uses it. */
    int position;

    private byte[] bytes;
    private int start;
    private int end;
    private int count;

    /** A chunk of the entries that fill the array. */
    Chunk(byte[] entries, int count) {
        this.bytes = entries;
        this.end = entries.length;
        this.count = count;
    }

    static Chunk of(Slice element) {
        Chunk chunk = new Chunk(new byte[entryLength(element.length())], 1);
        chunk.write(0, element);
        return chunk;
    }

    static Chunk readFrom(ByteSource source) {
        int count = (int) source.getNumber();
        return new Chunk(source.getSlice().array(), count);
    }

    void writeTo(ByteSink target) {
        target.putNumber(count);
        target.putNumber(length());
        target.putBytes(bytes, start, length());
    }

    int count() {
        return count;
    }

    int start() {
        return start;
    }

    int end() {
        return end;
    }

    /** In bytes. */
    int length() {
        return end - start;
    }

    long footprint() {
        return (long) OVERHEAD + bytes.length;
    }

    /** The offset before an element, or the end for {@link #count}. */
    int offsetOf(int index) {
        int offset;
        if (index <= count / 2) {
            offset = start;
            for (int passed = 0; passed < index; passed++) {
                offset += entryLength(lengthAt(offset, 1));
            }
        } else {
            offset = end;
            for (int passed = count; passed > index; passed--) {
                offset = previous(offset);
            }
        }
        return offset;
    }

    int previous(int offset) {
        return offset - entryLength(lengthAt(offset - 1, -1));
    }

    /** Aims the slice at the element after the offset, and returns the next offset. */
    int show(int offset, Slice element) {
        int length = lengthAt(offset, 1);
        element.wrap(bytes, offset + widthOf(length), length);
        return offset + entryLength(length);
    }

    void copyEntries(int fromOffset, int toOffset, byte[] target, int targetOffset) {
        System.arraycopy(bytes, fromOffset, target, targetOffset, toOffset - fromOffset);
    }

    /** Returns false if the element should start a chunk of its own. */
    boolean tryAddFirst(Slice element) {
        int needed = entryLength(element.length());
        if (start < needed && !tryGrow(needed, true)) {
            return false;
        }
        start -= needed;
        write(start, element);
        count++;
        return true;
    }

    /** Returns false if the element should start a chunk of its own. */
    boolean tryAddLast(Slice element) {
        int needed = entryLength(element.length());
        if (bytes.length - end < needed && !tryGrow(needed, false)) {
            return false;
        }
        write(end, element);
        end += needed;
        count++;
        return true;
    }

    /** Drops the elements outside a range, which is not empty. */
    void retain(int from, int to) {
        int fromOffset = offsetOf(from);
        int toOffset = offsetOf(to);
        if (toOffset - fromOffset < bytes.length / 4) {
            move(fromOffset, toOffset, 0, 0);
        } else {
            start = fromOffset;
            end = toOffset;
        }
        count = to - from;
    }

    /** A chunk is copied only to gain room for many elements, so that a queue doesn't copy it for each one. */
    private boolean tryGrow(int needed, boolean inFront) {
        int wanted = length() + needed;
        if (wanted > CAPACITY * 3 / 4) {
            if (bytes.length - length() > CAPACITY / 8) {
                move(start, end, 0, 0); // it is about to have a neighbour, and won't use its room
            }
            return false;
        }
        int spare = Math.min(wanted / 2, CAPACITY - wanted);
        int otherSide = Math.min(spare / 2, inFront ? bytes.length - end : start);
        int thisSide = needed + spare - otherSide;
        move(start, end, inFront ? thisSide : otherSide, inFront ? otherSide : thisSide);
        return true;
    }

    private void move(int fromOffset, int toOffset, int roomBefore, int roomAfter) {
        byte[] moved = new byte[roomBefore + toOffset - fromOffset + roomAfter];
        copyEntries(fromOffset, toOffset, moved, roomBefore);
        bytes = moved;
        start = roomBefore;
        end = moved.length - roomAfter;
    }

    private void write(int offset, Slice element) {
        int length = element.length();
        int width = widthOf(length);
        int last = offset + entryLength(length) - 1;
        for (int digit = 0; digit < width; digit++) {
            byte value = (byte) ((length >>> (7 * digit) & 0x7f) | (digit < width - 1 ? 0x80 : 0));
            bytes[offset + digit] = value;
            bytes[last - digit] = value;
        }
        System.arraycopy(element.array(), element.offset(), bytes, offset + width, length);
    }

    private int lengthAt(int first, int direction) {
        int length = 0;
        for (int at = first, shift = 0; ; at += direction, shift += 7) {
            length |= (bytes[at] & 0x7f) << shift;
            if (bytes[at] >= 0) {
                return length;
            }
        }
    }

    private static int entryLength(int length) {
        return length + 2 * widthOf(length);
    }

    private static int widthOf(int length) {
        return length < 0x80 ? 1 : (Integer.SIZE + 6 - Integer.numberOfLeadingZeros(length)) / 7;
    }
}
