package dev.pyrope.objects.internal.sorted;

import dev.pyrope.ByteSink;
import dev.pyrope.ByteSource;
import dev.pyrope.ObjectType;
import dev.pyrope.Slice;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.ObjDoubleConsumer;

/**
 * Entries in order, in one array that is also their stored form. Slots have a fixed size so that they can be bisected.
 *
 * <pre>
 * stored:  | count: number | length: number | length bytes of the array |
 * array:   | slot 0 | slot 1 | ... | member 0 | member 1 | ... | spare |
 * slot:    | score: 8, IEEE 754 | end of its member, counted from the first member: 4 |     little-endian
 * </pre>
 */
final class Leaf implements Node {
    /** Only a leaf of one entry takes more bytes than this. A set of one such leaf is just small enough to be packed. */
    static final int CAPACITY = ObjectType.PACKED_SIZE - 64;

    /** This object and its array's header. */
    private static final int OVERHEAD = 40;

    private static final int SLOT = Double.BYTES + Integer.BYTES;
    private static final VarHandle SCORES =
            MethodHandles.byteArrayViewVarHandle(double[].class, ByteOrder.LITTLE_ENDIAN);
    private static final VarHandle ENDS = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);
    private static final byte[] EMPTY = {};

    private byte[] bytes;
    private int count;

    Leaf() {
        this(EMPTY, 0);
    }

    private Leaf(byte[] bytes, int count) {
        this.bytes = bytes;
        this.count = count;
    }

    static Leaf read(ByteSource source) {
        long count = source.getNumber();
        byte[] bytes = source.getSlice().array();
        return new Leaf(bytes, (int) Objects.checkIndex(count, bytes.length / SLOT + 1L));
    }

    void write(ByteSink target) {
        target.putNumber(count);
        target.putNumber(used());
        target.putBytes(bytes, 0, used());
    }

    double score(int index) {
        return (double) SCORES.get(bytes, index * SLOT);
    }

    int compare(int index, Slice member) {
        int base = count * SLOT;
        return Arrays.compareUnsigned(
                bytes,
                base + start(index),
                base + end(index),
                member.array(),
                member.offset(),
                member.offset() + member.length());
    }

    /** The member's index, or -1. */
    int indexOf(Slice member) {
        int length = member.length();
        int base = count * SLOT;
        int start = 0;
        // Members tend to share a prefix, so the last byte tells most of them apart.
        byte last = length == 0 ? 0 : member.array()[member.offset() + length - 1];
        for (int index = 0; index < count; index++) {
            int end = end(index);
            if (end - start == length
                    && (length == 0 || (bytes[base + end - 1] == last && compare(index, member) == 0))) {
                return index;
            }
            start = end;
        }
        return -1;
    }

    boolean hasRoomFor(Slice member) {
        return count == 0 || member.length() <= CAPACITY - SLOT - used();
    }

    /** Moves the entries from this index on to a new leaf. */
    Leaf split(int index) {
        Leaf upper = copy(index, count);
        bytes = copy(0, index).bytes;
        count = index;
        return upper;
    }

    @Override
    public int size() {
        return count;
    }

    @Override
    public long footprint() {
        return (long) OVERHEAD + bytes.length;
    }

    @Override
    public Leaf firstLeaf() {
        return this;
    }

    @Override
    public int countBefore(Boundary boundary) {
        int low = 0;
        int high = count;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (boundary.follows(this, middle)) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    @Override
    public boolean insert(int rank, double score, Slice member) {
        if (!hasRoomFor(member)) {
            return false;
        }
        int length = member.length();
        int used = used();
        int needed = used + SLOT + length;
        if (needed > bytes.length) {
            bytes = Arrays.copyOf(bytes, withSpare(needed));
        }
        int start = start(rank);
        int gap = count * SLOT + start;
        System.arraycopy(bytes, gap, bytes, gap + SLOT + length, used - gap);
        System.arraycopy(bytes, rank * SLOT, bytes, (rank + 1) * SLOT, gap - rank * SLOT);
        System.arraycopy(member.array(), member.offset(), bytes, gap + SLOT, length);
        SCORES.set(bytes, rank * SLOT, score);
        setEnd(rank, start);
        count++;
        shiftEnds(rank, length);
        return true;
    }

    @Override
    public void remove(int from, int to) {
        int used = used();
        int slots = (to - from) * SLOT;
        int gap = count * SLOT + start(from);
        int length = start(to) - start(from);
        System.arraycopy(bytes, to * SLOT, bytes, from * SLOT, gap - to * SLOT);
        System.arraycopy(bytes, gap + length, bytes, gap - slots, used - gap - length);
        count -= to - from;
        shiftEnds(from, -length);
        trim();
    }

    @Override
    public boolean absorb(Node next) {
        Leaf upper = (Leaf) next;
        if (used() + upper.used() > CAPACITY * 3 / 4) {
            return false;
        }
        Leaf both = new Leaf(new byte[used() + upper.used()], count + upper.count);
        both.fill(0, this, 0, count);
        both.fill(count, upper, 0, upper.count);
        bytes = both.bytes;
        count = both.count;
        return true;
    }

    @Override
    public void forEach(int from, int to, boolean descending, Slice shown, ObjDoubleConsumer<Slice> visitor) {
        for (int step = 0; step < to - from; step++) {
            int index = descending ? to - 1 - step : from + step;
            int start = start(index);
            visitor.accept(shown.wrap(bytes, count * SLOT + start, end(index) - start), score(index));
        }
    }

    @Override
    public void forEachLeaf(Consumer<Leaf> visitor) {
        visitor.accept(this);
    }

    private Leaf copy(int from, int to) {
        Leaf part = new Leaf(new byte[withSpare((to - from) * SLOT + start(to) - start(from))], to - from);
        part.fill(0, this, from, to);
        return part;
    }

    /** Writes a range of another leaf at this index, in a leaf that has its final count and all earlier entries. */
    private void fill(int index, Leaf source, int from, int to) {
        int start = start(index);
        int sourceStart = source.start(from);
        System.arraycopy(source.bytes, from * SLOT, bytes, index * SLOT, (to - from) * SLOT);
        System.arraycopy(
                source.bytes,
                source.count * SLOT + sourceStart,
                bytes,
                count * SLOT + start,
                source.start(to) - sourceStart);
        shiftEnds(index, start - sourceStart);
    }

    private void trim() {
        int used = used();
        try {
            if (bytes.length > used + used / 2) {
                bytes = Arrays.copyOf(bytes, withSpare(used));
            }
        } catch (OutOfMemoryError e) {
            // The longer array serves as well.
        }
    }

    private static int withSpare(int length) {
        return length >= CAPACITY ? length : Math.min(CAPACITY, length + length / 8);
    }

    private int used() {
        return count * SLOT + start(count);
    }

    private int start(int index) {
        return index == 0 ? 0 : end(index - 1);
    }

    private int end(int index) {
        return (int) ENDS.get(bytes, index * SLOT + Double.BYTES);
    }

    private void setEnd(int index, int end) {
        ENDS.set(bytes, index * SLOT + Double.BYTES, end);
    }

    private void shiftEnds(int from, int distance) {
        for (int index = from; index < count; index++) {
            setEnd(index, end(index) + distance);
        }
    }
}
