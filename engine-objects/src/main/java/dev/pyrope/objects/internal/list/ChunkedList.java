package dev.pyrope.objects.internal.list;

import dev.pyrope.ByteSink;
import dev.pyrope.ByteSource;
import dev.pyrope.Slice;
import dev.pyrope.objects.ListValue;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A list's elements. The chunk at either end changes in place. Any other change builds new chunks first and then swaps
 * them in, so one that runs out of memory changes nothing. Callers check the indexes.
 */
final class ChunkedList {
    private static final int OVERHEAD = 16;

    private final ChunkDeque chunks = new ChunkDeque();

    static ChunkedList readFrom(ByteSource source) {
        ChunkedList list = new ChunkedList();
        for (long left = source.getNumber(); left > 0; left--) {
            int count = list.chunks.count();
            list.chunks.replace(count, count, List.of(Chunk.readFrom(source)));
        }
        return list;
    }

    void writeTo(ByteSink target) {
        target.putNumber(chunks.count());
        for (int number = 0; number < chunks.count(); number++) {
            chunks.get(number).writeTo(target);
        }
    }

    int size() {
        return chunks.elements();
    }

    long footprint() {
        return OVERHEAD + chunks.footprint();
    }

    /** Aims the slice at an element. */
    void show(int index, Slice element) {
        int number = chunks.numberOf(index);
        Chunk chunk = chunks.get(number);
        chunk.show(chunk.offsetOf(index - chunks.firstIndexOf(number)), element);
    }

    /** The range is not empty, and the slice is aimed at each element in turn. */
    void visit(int from, int to, Slice element, ListValue.Visitor visitor) {
        int number = chunks.numberOf(from);
        Chunk chunk = chunks.get(number);
        int offset = chunk.offsetOf(from - chunks.firstIndexOf(number));
        for (int index = from; index < to; index++) {
            if (offset == chunk.end()) {
                chunk = chunks.get(++number);
                offset = chunk.start();
            }
            offset = chunk.show(offset, element);
            if (!visitor.visit(index, element)) {
                return;
            }
        }
    }

    void visitBackward(int from, int to, Slice element, ListValue.Visitor visitor) {
        int number = chunks.numberOf(to - 1);
        Chunk chunk = chunks.get(number);
        int offset = chunk.offsetOf(to - chunks.firstIndexOf(number));
        for (int index = to - 1; index >= from; index--) {
            if (offset == chunk.start()) {
                chunk = chunks.get(--number);
                offset = chunk.end();
            }
            offset = chunk.previous(offset);
            chunk.show(offset, element);
            if (!visitor.visit(index, element)) {
                return;
            }
        }
    }

    void add(int index, Slice element) {
        if (index > 0 && index < size()) {
            splice(index, index, Chunk.of(element));
            return;
        }
        boolean inFront = index == 0;
        if (size() == 0 || !tryAddInPlace(inFront, element)) {
            int place = inFront ? 0 : chunks.count();
            chunks.replace(place, place, List.of(Chunk.of(element)));
        }
    }

    void set(int index, Slice element) {
        splice(index, index + 1, Chunk.of(element));
    }

    /** The range is not empty. */
    void removeRange(int from, int to) {
        boolean inFront = from == 0;
        Chunk end = end(inFront);
        int removed = to - from;
        if ((inFront || to == size()) && removed < end.count()) {
            long before = end.footprint();
            end.retain(inFront ? removed : 0, inFront ? end.count() : end.count() - removed);
            chunks.endChanged(inFront, -removed, end.footprint() - before);
        } else {
            splice(from, to, null);
        }
    }

    /** The range is not empty. */
    int removeEqual(int from, int to, Slice unwanted) {
        int first = Math.max(chunks.numberOf(from) - 1, 0);
        int last = Math.min(chunks.numberOf(to - 1) + 1, chunks.count() - 1);
        Packer packer = new Packer();
        int removed = 0;
        for (int number = first; number <= last; number++) {
            int firstIndex = chunks.firstIndexOf(number);
            removed += packOthers(chunks.get(number), from - firstIndex, to - firstIndex, unwanted, packer);
        }
        if (removed > 0) {
            chunks.replace(first, last + 1, packer.finish());
        }
        return removed;
    }

    /** Packs a chunk but for the unwanted elements of a range, which may reach beyond it, and counts those. */
    private static int packOthers(Chunk chunk, int from, int to, Slice unwanted, Packer packer) {
        Slice element = new Slice();
        int removed = 0;
        int runIndex = 0;
        int runOffset = chunk.start();
        int index = Math.min(Math.max(from, 0), chunk.count());
        for (int offset = chunk.offsetOf(index); index < Math.min(to, chunk.count()); index++) {
            int next = chunk.show(offset, element);
            if (haveSameBytes(element, unwanted)) {
                packer.addRun(chunk, runOffset, offset, index - runIndex);
                runIndex = index + 1;
                runOffset = next;
                removed++;
            }
            offset = next;
        }
        packer.addRun(chunk, runOffset, chunk.end(), chunk.count() - runIndex);
        return removed;
    }

    private boolean tryAddInPlace(boolean inFront, Slice element) {
        Chunk end = end(inFront);
        long before = end.footprint();
        boolean added = inFront ? end.tryAddFirst(element) : end.tryAddLast(element);
        chunks.endChanged(inFront, added ? 1 : 0, end.footprint() - before);
        return added;
    }

    private Chunk end(boolean inFront) {
        return chunks.get(inFront ? 0 : chunks.count() - 1);
    }

    /** The chunks on both sides are packed too, since what is left of the range's own may now fit in them. */
    private void splice(int from, int to, @Nullable Chunk inserted) {
        int first = chunks.numberOf(from);
        int last = chunks.numberOf(Math.max(from, to - 1));
        Packer packer = new Packer();
        if (first > 0) {
            packer.add(chunks.get(first - 1));
        }
        packer.add(chunks.get(first), 0, from - chunks.firstIndexOf(first));
        if (inserted != null) {
            packer.add(inserted);
        }
        packer.add(
                chunks.get(last),
                to - chunks.firstIndexOf(last),
                chunks.get(last).count());
        if (last + 1 < chunks.count()) {
            packer.add(chunks.get(last + 1));
        }
        chunks.replace(Math.max(first - 1, 0), Math.min(last + 2, chunks.count()), packer.finish());
    }

    private static boolean haveSameBytes(Slice one, Slice other) {
        return one.length() == other.length()
                && Arrays.equals(
                        one.array(),
                        one.offset(),
                        one.offset() + one.length(),
                        other.array(),
                        other.offset(),
                        other.offset() + other.length());
    }
}
