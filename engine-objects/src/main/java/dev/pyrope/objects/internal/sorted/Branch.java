package dev.pyrope.objects.internal.sorted;

import dev.pyrope.Slice;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ObjDoubleConsumer;

/**
 * An inner node. It keeps what a descent needs to know of each child in arrays of its own, so that only the chosen child
 * is touched. A child's first entry serves as the separator, so no member is copied here.
 *
 * <p>Neighbours merge when they fit in three quarters of a node. The last quarter keeps one entry that comes and goes
 * from causing a split and a merge each time.
 */
final class Branch implements Node {
    static final int FANOUT = 32;

    /** This object and its five arrays. */
    private static final int OVERHEAD = 48 + 5 * 16 + FANOUT * 28;

    private final Node[] children = new Node[FANOUT];
    private final Leaf[] firstLeaves = new Leaf[FANOUT];
    private final double[] firstScores = new double[FANOUT];
    private final int[] sizes = new int[FANOUT];
    private final long[] footprints = new long[FANOUT];
    private int width;
    private int size;
    private long footprint = OVERHEAD;

    /** A parent for up to {@link #FANOUT} nodes of one level. */
    Branch(List<? extends Node> nodes) {
        nodes.forEach(node -> add(width, node));
    }

    /** The first node from here down that is a leaf or has several children. */
    Node collapse() {
        if (width > 1) {
            return this;
        }
        return children[0] instanceof Branch only ? only.collapse() : children[0];
    }

    @Override
    public int size() {
        return size;
    }

    @Override
    public long footprint() {
        return footprint;
    }

    @Override
    public Leaf firstLeaf() {
        return firstLeaves[0];
    }

    @Override
    public int countBefore(Boundary boundary) {
        int low = 0;
        int high = width - 1;
        while (low < high) {
            int middle = (low + high + 1) >>> 1;
            if (boundary.follows(firstScores[middle], firstLeaves[middle], 0)) {
                low = middle;
            } else {
                high = middle - 1;
            }
        }
        int before = 0;
        for (int index = 0; index < low; index++) {
            before += sizes[index];
        }
        return before + children[low].countBefore(boundary);
    }

    @Override
    public boolean insert(int rank, double score, Slice member) {
        while (true) {
            int index = 0;
            int inner = rank;
            for (; inner > sizes[index]; index++) {
                inner -= sizes[index];
            }
            if (insertInto(index, inner, score, member)
                    || (inner == sizes[index] && index + 1 < width && insertInto(index + 1, 0, score, member))) {
                return true;
            }
            if (width == FANOUT) {
                return false;
            }
            if (children[index] instanceof Leaf && (inner == 0 || inner == sizes[index])) {
                // Leaves stay full when scores only rise or fall, and a long member is never copied for a neighbour's
                // sake.
                Leaf added = new Leaf();
                added.insert(0, score, member);
                add(inner == 0 ? index : index + 1, added);
                return true;
            }
            split(index, inner, member);
        }
    }

    @Override
    public void remove(int from, int to) {
        int index = 0;
        int inner = from;
        for (; inner >= sizes[index]; index++) {
            inner -= sizes[index];
        }
        int first = index;
        for (int left = to - from; left > 0; inner = 0) {
            int taken = Math.min(left, sizes[index] - inner);
            left -= taken;
            if (taken == sizes[index]) {
                drop(index);
            } else {
                children[index].remove(inner, inner + taken);
                refresh(index++);
            }
        }
        mergeAround(first, index);
    }

    @Override
    public boolean absorb(Node next) {
        Branch upper = (Branch) next;
        if (width + upper.width > FANOUT * 3 / 4) {
            return false;
        }
        int seam = width;
        for (int index = 0; index < upper.width; index++) {
            add(width, upper.children[index]);
        }
        mergeAround(seam, seam);
        return true;
    }

    @Override
    public void forEach(int from, int to, boolean descending, Slice shown, ObjDoubleConsumer<Slice> visitor) {
        int passed = 0;
        int limit = descending ? size - from : to;
        for (int step = 0; passed < limit; step++) {
            int index = descending ? width - 1 - step : step;
            int start = descending ? size - passed - sizes[index] : passed;
            int low = Math.max(0, from - start);
            int high = Math.min(sizes[index], to - start);
            if (low < high) {
                children[index].forEach(low, high, descending, shown, visitor);
            }
            passed += sizes[index];
        }
    }

    @Override
    public void forEachLeaf(Consumer<Leaf> visitor) {
        for (int index = 0; index < width; index++) {
            children[index].forEachLeaf(visitor);
        }
    }

    private boolean insertInto(int index, int rank, double score, Slice member) {
        try {
            return children[index].insert(rank, score, member);
        } finally {
            refresh(index); // even an insertion that failed may have split nodes
        }
    }

    /** Makes room in a child for a member at this rank. A leaf is halved if that is likely to be enough. */
    private void split(int index, int rank, Slice member) {
        Node upper = children[index] instanceof Leaf leaf
                ? leaf.split(member.length() > Leaf.CAPACITY / 4 ? rank : leaf.size() / 2)
                : ((Branch) children[index]).split();
        refresh(index);
        add(index + 1, upper);
    }

    private Branch split() {
        int half = width / 2;
        Branch upper = new Branch(Arrays.asList(children).subList(half, width));
        while (width > half) {
            drop(width - 1);
        }
        return upper;
    }

    /** Offers each child from one index to another, both included, to the one before it. */
    private void mergeAround(int first, int last) {
        try {
            for (int index = Math.min(last, width - 1); index >= Math.max(first, 1); index--) {
                if (children[index - 1].absorb(children[index])) {
                    drop(index);
                    refresh(index - 1);
                }
            }
        } catch (OutOfMemoryError e) {
            // Unmerged nodes serve as well.
        }
    }

    private void add(int index, Node child) {
        move(index, index + 1, width - index);
        width++;
        children[index] = child;
        sizes[index] = 0;
        footprints[index] = 0;
        refresh(index);
    }

    private void drop(int index) {
        size -= sizes[index];
        footprint -= footprints[index];
        width--;
        move(index + 1, index, width - index);
        Arrays.fill(children, width, width + 1, null);
        Arrays.fill(firstLeaves, width, width + 1, null);
    }

    private void move(int from, int to, int count) {
        System.arraycopy(children, from, children, to, count);
        System.arraycopy(firstLeaves, from, firstLeaves, to, count);
        System.arraycopy(firstScores, from, firstScores, to, count);
        System.arraycopy(sizes, from, sizes, to, count);
        System.arraycopy(footprints, from, footprints, to, count);
    }

    /** Takes note of a child's change. */
    private void refresh(int index) {
        Node child = children[index];
        size += child.size() - sizes[index];
        sizes[index] = child.size();
        footprint += child.footprint() - footprints[index];
        footprints[index] = child.footprint();
        firstLeaves[index] = child.firstLeaf();
        firstScores[index] = firstLeaves[index].score(0);
    }
}
