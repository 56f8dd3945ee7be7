package dev.pyrope.objects.internal.sorted;

import dev.pyrope.ByteSink;
import dev.pyrope.ByteSource;
import dev.pyrope.Slice;
import dev.pyrope.objects.SortedSetValue;
import dev.pyrope.objects.internal.table.Entries;
import dev.pyrope.objects.internal.table.Table;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ObjDoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A sorted set's data; {@link SortedSetValue} says what the methods do. It starts as one {@link Leaf}, which is searched
 * for members. Once that overflows it is a tree, and a table maps each member to its score. The table then stays until
 * the set is empty, because scans go by its order.
 *
 * <pre>
 * | 1 | leaf |
 * | 2 | count of leaves: number | leaf ... | table, whose values are scores: 8, IEEE 754, little-endian |
 * </pre>
 */
public final class SortedMembers {
    private static final int PACKED = 1;
    private static final int INDEXED = 2;
    private static final int OVERHEAD = 24;

    /** A scan shows a set of up to this size in order and in one step, as Redis's does. */
    private static final int SCANNED_WHOLE = 128;

    private static final VarHandle SCORES =
            MethodHandles.byteArrayViewVarHandle(double[].class, ByteOrder.LITTLE_ENDIAN);

    private Node root;
    private @Nullable Table scores;

    public SortedMembers() {
        this(new Leaf(), null);
    }

    private SortedMembers(Node root, @Nullable Table scores) {
        this.root = root;
        this.scores = scores;
    }

    public static SortedMembers read(ByteSource source) {
        int layout = source.getByte();
        return switch (layout) {
            case PACKED -> new SortedMembers(Leaf.read(source), null);
            case INDEXED -> new SortedMembers(readTree(source), Table.deserialize(source));
            default -> throw new IllegalArgumentException("Unknown layout " + layout + " of a sorted set");
        };
    }

    /** Writes bytes whose end {@link #read} can tell. */
    public void write(ByteSink target) {
        if (scores == null) {
            target.putByte(PACKED);
            root.firstLeaf().write(target);
            return;
        }
        List<Leaf> leaves = new ArrayList<>();
        root.forEachLeaf(leaves::add);
        target.putByte(INDEXED);
        target.putNumber(leaves.size());
        leaves.forEach(leaf -> leaf.write(target));
        scores.serialize(target);
    }

    public int size() {
        return root.size();
    }

    /** Bytes of the heap. */
    public long footprint() {
        return OVERHEAD + root.footprint() + (scores == null ? 0 : scores.heapSize());
    }

    public double score(Slice member) {
        if (scores == null) {
            int index = root.firstLeaf().indexOf(member);
            return index < 0 ? Double.NaN : root.firstLeaf().score(index);
        }
        long at = scores.find(member);
        return at == Entries.NONE ? Double.NaN : scoreAt(scores, at);
    }

    public int rank(Slice member) {
        if (scores == null) {
            return root.firstLeaf().indexOf(member);
        }
        double score = score(member);
        return Double.isNaN(score) ? -1 : rank(score, member);
    }

    public int countBelow(double score, boolean orEqual) {
        return root.countBefore(new Boundary(score, null, orEqual));
    }

    public int countBelow(Slice member, boolean orEqual) {
        return root.countBefore(new Boundary(Double.NaN, member, orEqual));
    }

    /** Aims the slice at each member in turn. */
    public void forEach(int from, int to, boolean descending, Slice shown, ObjDoubleConsumer<Slice> visitor) {
        root.forEach(from, to, descending, shown, visitor);
    }

    long scan(long cursor, int count, Slice shown, ObjDoubleConsumer<Slice> visitor) {
        Table table = scores;
        if (table == null || size() <= SCANNED_WHOLE) {
            forEach(0, size(), false, shown, visitor);
            return 0;
        }
        return table.scan(cursor, count, at -> visitor.accept(table.key(at, shown), scoreAt(table, at)));
    }

    /** Returns the old score, or NaN. Adds the new entry before it removes the old one, because only adding can run out of memory. */
    public double put(Slice member, double score) {
        double old = score(member);
        if (Double.compare(old, score) == 0) {
            return old;
        }
        if (scores == null && !root.firstLeaf().hasRoomFor(member)) {
            scores = index();
        }
        int rank = rank(score, member);
        int oldRank = Double.isNaN(old) ? -1 : rank(old, member);
        while (!root.insert(rank, score, member)) {
            root = new Branch(List.of(root));
        }
        int surplus = rank;
        try {
            if (scores != null) {
                scores.put(member, encode(score));
            }
            surplus = oldRank < rank ? oldRank : oldRank + 1;
        } finally {
            if (surplus >= 0) {
                cut(surplus, surplus + 1);
            }
        }
        return old;
    }

    public boolean remove(Slice member) {
        int rank = rank(member);
        if (rank < 0) {
            return false;
        }
        if (scores != null) {
            scores.remove(member);
        }
        cut(rank, rank + 1);
        return true;
    }

    /** If this runs out of memory, it has removed a first part of the range. */
    public void removeRange(int from, int to) {
        Table table = scores;
        if (table == null || to - from == size()) {
            cut(from, to);
            return;
        }
        try {
            forEach(from, to, false, new Slice(), (member, score) -> table.remove(member));
        } finally {
            cut(from, from + size() - table.size());
        }
    }

    private int rank(double score, Slice member) {
        return root.countBefore(new Boundary(score, member, false));
    }

    /** Removes a range from the tree alone. */
    private void cut(int from, int to) {
        if (to - from == size()) {
            root = new Leaf();
            scores = null;
        } else if (from < to) {
            root.remove(from, to);
            root = root instanceof Branch branch ? branch.collapse() : root;
        }
    }

    private Table index() {
        Table table = new Table(Table.freshSeed());
        forEach(0, size(), false, new Slice(), (member, score) -> table.put(member, encode(score)));
        return table;
    }

    private static Node readTree(ByteSource source) {
        List<Node> level = new ArrayList<>();
        for (long left = source.getNumber(); left > 0; left--) {
            level.add(Leaf.read(source));
        }
        while (level.size() > 1) {
            List<Node> parents = new ArrayList<>();
            for (int first = 0; first < level.size(); first += Branch.FANOUT) {
                parents.add(new Branch(level.subList(first, Math.min(level.size(), first + Branch.FANOUT))));
            }
            level = parents;
        }
        return level.get(0);
    }

    private static Slice encode(double score) {
        byte[] bytes = new byte[Double.BYTES];
        SCORES.set(bytes, 0, score);
        return Slice.of(bytes);
    }

    private static double scoreAt(Table table, long at) {
        Slice value = table.value(at, new Slice());
        return (double) SCORES.get(value.array(), value.offset());
    }
}
